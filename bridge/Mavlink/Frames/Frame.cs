using System.Buffers.Binary;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;

namespace FlightMonitor.Bridge.Mavlink.Frames;

/// <summary>What some bytes start with.</summary>
internal enum FrameState
{
    NoFrame,

    /// <summary>The start of what may be a frame.</summary>
    Partial,

    /// <summary>A frame's shape, with an id that the dialect lacks, so that its checksum cannot be tested.</summary>
    Unknown,
    BadChecksum,
    Good,

    /// <summary>Good once the payload's trailing zeros are put back: they were cut after the checksum was computed.</summary>
    Trimmed,
}

/// <summary>A view of the MAVLink 1 or 2 frame that some bytes may start with.</summary>
internal readonly ref struct Frame
{
    public const byte Mark1 = 0xFE;
    public const byte Mark2 = 0xFD;
    public const int Header1 = 6;
    public const int Header2 = 10;
    public const int SignatureSize = 13;
    public const int Longest = Header2 + MessageDefinition.LongestPayload + 2 + SignatureSize;

    private readonly ReadOnlySpan<byte> bytes;

    public Frame(ReadOnlySpan<byte> bytes, Dialect dialect)
    {
        this.bytes = bytes;

        // Signing is the only incompatibility flag there is, and a frame with another must be dropped.
        if (bytes is not ([Mark1, ..] or [Mark2] or [Mark2, _] or [Mark2, _, 0 or 1, ..]))
        {
            return;
        }

        State = FrameState.Partial;
        if (bytes.Length < HeaderSize || bytes.Length < Size)
        {
            return;
        }

        Message = dialect.Find(Id);
        var sum = BinaryPrimitives.ReadUInt16LittleEndian(bytes[(HeaderSize + bytes[1])..]);
        State =
            Message is null ? FrameState.Unknown
            : Checksum.OfFrame(bytes[1..], HeaderSize - 1 + bytes[1], Message.ChecksumSeed) == sum ? FrameState.Good
            : IsVersion2 && HoldsWithZeros(Message, sum) ? FrameState.Trimmed
            : FrameState.BadChecksum;
    }

    public FrameState State { get; }

    public MessageDefinition? Message { get; }

    public bool IsGood => State >= FrameState.Good;

    public bool IsWhole => State >= FrameState.Unknown;

    public bool IsVersion2 => bytes[0] == Mark2;

    public int Size => HeaderSize + bytes[1] + 2 + (IsVersion2 ? bytes[2] * SignatureSize : 0);

    public uint Id => IsVersion2 ? BinaryPrimitives.ReadUInt32LittleEndian(bytes[6..]) >> 8 : bytes[5];

    public Origin Origin => IsVersion2 ? new(bytes[5], bytes[6]) : new(bytes[3], bytes[4]);

    public ReadOnlySpan<byte> Payload => bytes.Slice(HeaderSize, bytes[1]);

    private int HeaderSize => IsVersion2 ? Header2 : Header1;

    /// <summary>
    /// The first offset from <paramref name="from"/> and before <paramref name="to"/> at which a good frame starts, or -1.
    /// </summary>
    public static int FindGood(ReadOnlySpan<byte> bytes, int from, int to, Dialect dialect)
    {
        while (from < to && bytes[from..to].IndexOfAny(Mark1, Mark2) is >= 0 and var ahead)
        {
            from += ahead;
            if (new Frame(bytes[from..], dialect).IsGood)
            {
                return from;
            }

            from++;
        }

        return -1;
    }

    // The sender's dialect may have had fewer extensions, so its payload may have ended after any of them.
    private bool HoldsWithZeros(MessageDefinition message, ushort sum)
    {
        Span<byte> whole = stackalloc byte[Longest + Checksum.Overreach];
        bytes[..(Header2 + bytes[1])].CopyTo(whole);
        for (var i = 0; i < message.Wire.Fields.Count; i++)
        {
            var length = message.Wire.Fields[i].Offset + message.Wire.Fields[i].Type.WireSize;
            whole[1] = (byte)length;
            if (
                length > bytes[1]
                && length >= message.BaseLength
                && Checksum.OfFrame(whole[1..], Header2 - 1 + length, message.ChecksumSeed) == sum
            )
            {
                return true;
            }
        }

        return false;
    }
}
