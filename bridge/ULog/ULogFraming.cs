using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.ULog;

/// <summary>
/// Tells a ULog's messages from damage. Each is a 16-bit size, a letter for its kind, and a body. There is no checksum, but a sample's
/// size must be its topic's, so reading resumes at the first good message instead of at the next sync marker.
/// </summary>
internal sealed class ULogFraming(ULogCatalog catalog)
{
    public const int Header = 3;

    /// <summary>Enough to see the longest message, one that starts inside it, and the header after that.</summary>
    public const int Lookahead = (2 * (Header + ushort.MaxValue)) + Header;

    private ULogTopic?[] topics = new ULogTopic?[256];

    public static int LengthAt(ReadOnlySpan<byte> bytes) => Header + BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    /// <summary>Takes the body of a subscription message. False if its topic has no usable format.</summary>
    public bool Subscribe(ReadOnlySpan<byte> body, bool mayReplace)
    {
        var (instance, id, name) = (body[0], BinaryPrimitives.ReadUInt16LittleEndian(body[1..]), Payloads.Text(body[3..]));
        if (id >= topics.Length)
        {
            Array.Resize(ref topics, Math.Max(id + 1, topics.Length * 2));
        }

        var layout = catalog.FindMessage(name);
        if (topics[id] is not { } known || mayReplace && (known.Layout != layout || known.Origin.Instance != instance))
        {
            topics[id] = layout is null ? null : new(layout, instance, catalog.PaddedSize(name));
        }

        return layout is not null;
    }

    /// <summary>The topic of the whole, well-sized sample that starts here; otherwise null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ULogTopic? SampleAt(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Header + 2 || bytes[2] != 'D')
        {
            return null;
        }

        var (id, size) = (BinaryPrimitives.ReadUInt16LittleEndian(bytes[Header..]), LengthAt(bytes) - Header - 2);
        return
            id < topics.Length
            && topics[id] is { } topic
            && size >= topic.LeastSize
            && size <= topic.PaddedSize
            && size + Header + 2 <= bytes.Length
            ? topic
            : null;
    }

    /// <summary>Whether a good message starts here. After damage, the next header has to bear it out.</summary>
    public bool IsMessage(ReadOnlySpan<byte> bytes, bool afterDamage)
    {
        if (bytes.Length < Header || LengthAt(bytes) > bytes.Length)
        {
            return false;
        }

        var (length, isKnown) = (LengthAt(bytes), IsKind(bytes[2]));
        if (isKnown ? !IsWellFormed(bytes) : afterDamage || bytes[2] == 0 || !IsFollowed(bytes))
        {
            return false;
        }

        if (afterDamage && !IsFollowed(bytes))
        {
            return false;
        }

        // A message that was cut short, or whose size is damaged, has the start of another inside it.
        for (var i = Header; i < length; i++)
        {
            if (SampleAt(bytes[i..]) is not null && IsFollowed(bytes[i..]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The topics and stamps of the samples after the message that starts here, leaving out those stamped 0.</summary>
    public void LookAhead(ReadOnlySpan<byte> bytes, long nowUs, List<(ULogTopic Topic, long StampUs)> found, int most)
    {
        found.Clear();
        for (var seen = 0; found.Count < most && seen < most * 8 && bytes.Length >= Header && LengthAt(bytes) <= bytes.Length; seen++)
        {
            bytes = bytes[LengthAt(bytes)..];
            for (var skipped = 0; skipped < 4096 && !bytes.IsEmpty && !IsWellFormed(bytes); skipped++)
            {
                bytes = bytes[1..];
            }

            if (SampleAt(bytes) is { } topic && topic.StampOf(bytes[(Header + 2)..], nowUs) is > 0 and var stamp)
            {
                found.Add((topic, stamp));
            }
            else if (!IsWellFormed(bytes))
            {
                return;
            }
            else if (bytes[2] == 'A')
            {
                Subscribe(bytes[Header..LengthAt(bytes)], mayReplace: false);
            }
        }
    }

    private static bool IsKind(byte kind) => "DSLCPQIMFAROB"u8.Contains(kind);

    private static bool IsFollowed(ReadOnlySpan<byte> bytes) =>
        bytes.Length < LengthAt(bytes) + Header || IsKind(bytes[LengthAt(bytes) + 2]);

    private static bool IsPrintable(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)' ', (byte)'~');

    private static bool IsKeyed(ReadOnlySpan<byte> body) =>
        body.Length > 1 && body[0] < body.Length && body.Slice(1, body[0]).Contains((byte)' ') && IsPrintable(body.Slice(1, body[0]));

    private bool IsWellFormed(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Header || LengthAt(bytes) > bytes.Length)
        {
            return false;
        }

        var body = bytes[Header..LengthAt(bytes)];
        return (char)bytes[2] switch
        {
            'D' => SampleAt(bytes) is not null,
            'S' => body is [0x2F, 0x73, 0x13, 0x20, 0x25, 0x0C, 0xBB, 0x12],
            'L' => body.Length >= 9 && body[0] is <= 7 or >= (byte)'0' and <= (byte)'7',
            'C' => body.Length >= 11 && body[0] is <= 7 or >= (byte)'0' and <= (byte)'7',
            'I' or 'P' => IsKeyed(body),
            'M' or 'Q' => body.Length > 1 && IsKeyed(body[1..]),
            'F' => IsPrintable(Payloads.UpToZero(body)) && body.Contains((byte)':'),
            'A' => body.Length > 3 && IsPrintable(Payloads.UpToZero(body[3..])),
            'R' or 'O' => body.Length == 2,
            'B' => body.Length >= 40,
            _ => false,
        };
    }
}
