using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.ULog;

/// <summary>Reads a PX4 ULog: its topics, and its parameters and texts as the messages <c>parameter</c> and <c>logged</c>.</summary>
internal sealed class ULogReader : LogReader
{
    public static readonly LogFormat ULog = new("ulog", SourceKind.ULog, Judge, (source, _, sink) => new ULogReader(source, sink));

    private const int FileHeader = 16;
    private const int Header = ULogFraming.Header;
    private const long UnixTimeUs = 1_000_000_000_000_000;

    private readonly ULogCatalog catalog = new();
    private readonly ULogFraming framing;
    private readonly ULogClock clock;
    private readonly ULogTopic parameter = new(ULogCatalog.Parameter, 0, 0);
    private readonly ULogTopic logged = new(ULogCatalog.Logged, 0, 0);
    private readonly Dictionary<MessageLayout, IRecordReceiver?> receivers = [];
    private readonly Queue<long> appended = [];
    private readonly byte[] made = new byte[ULogCatalog.Logged.Payload.WireSize];
    private (long Count, long Ms) dropouts;
    private bool lost;
    private bool hasMessages;

    private ULogReader(ByteSource source, ILogSink sink)
        : base(source, sink)
    {
        framing = new(catalog);
        clock = new(framing, Warnings);
        Timeline.JumpsAtOnce = true;
        if (source.Peek(FileHeader) is { Length: >= FileHeader } head && head.StartsWith(Mark))
        {
            source.Advance(FileHeader);
        }
        else if (source.Peek(FileHeader).StartsWith("ULogEnc"u8))
        {
            throw new UserErrorException($"{source.Path}: this ULog is encrypted. Decrypt it with the vehicle's key first.");
        }
    }

    public override IMessageCatalog Catalog => catalog;

    private static ReadOnlySpan<byte> Mark => [0x55, 0x4C, 0x6F, 0x67, 0x01, 0x12, 0x35];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool ReadBatch()
    {
        var bytes = Source.Peek(ULogFraming.Lookahead * 4);
        var isLast = bytes.Length < ULogFraming.Lookahead * 4;
        var limit = isLast ? bytes.Length : bytes.Length - ULogFraming.Lookahead;

        // Data was appended where the log broke off, perhaps in the middle of a message.
        if (appended.TryPeek(out var next) && next - Source.Position <= bytes.Length)
        {
            bytes = bytes[..(int)Math.Max(0, appended.Dequeue() - Source.Position)];
            (limit, isLast) = (bytes.Length, false);
        }

        var at = 0;
        while (at < limit)
        {
            var rest = bytes[at..];
            if (
                !lost
                && framing.SampleAt(rest) is { } topic
                && ULogFraming.LengthAt(rest) is var length
                && (framing.SampleAt(rest[length..]) is not null || framing.IsMessage(rest, afterDamage: false))
            )
            {
                ReadSample(topic, rest, length);
                at += length;
            }
            else if (framing.IsMessage(rest, lost))
            {
                (lost, hasMessages) = (false, hasMessages || rest[2] is (byte)'F' or (byte)'P' or (byte)'L');
                ReadMessage(rest, Source.Position + at);
                at += ULogFraming.LengthAt(rest);
                if (rest[2] == 'B')
                {
                    Source.Advance(at);
                    return true;
                }
            }
            else
            {
                var isCut = limit == bytes.Length && (rest.Length < Header || ULogFraming.LengthAt(rest) > rest.Length && rest[2] == 'D');
                Skipped(Source.Position + at++, 1, isCut ? "the last message is cut short" : "they are not ULog messages");
                lost = true;
            }
        }

        Source.Advance(at);
        lost &= at < bytes.Length;
        return !isLast || End();
    }

    private static Likeness Judge(ReadOnlySpan<byte> head, LogOptions options) =>
        head.StartsWith(Mark) || head.StartsWith("ULogEnc"u8) ? Likeness.Certain
        : head.Count(":uint64_t timestamp;"u8) >= 3 && head.Contains((byte)0) ? Likeness.Likely
        : Likeness.None;

    private bool End()
    {
        if (dropouts.Count > 0)
        {
            Warnings.Add(
                "dropouts",
                $"The vehicle's logger fell behind, and lost {dropouts.Ms} ms of data in all.",
                dropouts.Count,
                isDamage: true
            );
        }

        return hasMessages ? false : throw new UserErrorException($"{Source.Path}: not a usable ULog: it defines no topic.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadSample(ULogTopic topic, ReadOnlySpan<byte> rest, int length)
    {
        var payload = rest[(Header + 2)..length];
        var stamp = topic.StampOf(payload, clock.NowUs);
        Deliver(topic, clock.Place(topic, stamp, rest), payload);
        if (UtcOffsetUs is null && (topic.UtcOffset >= 0 || clock.NowUs > UnixTimeUs))
        {
            var utc = clock.NowUs > UnixTimeUs ? stamp : BinaryPrimitives.ReadInt64LittleEndian(payload[topic.UtcOffset..]);
            UtcOffsetUs = utc is > UnixTimeUs and < 4 * UnixTimeUs && stamp > 0 ? utc - stamp : null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(ULogTopic topic, long stamp, ReadOnlySpan<byte> payload)
    {
        if (!topic.IsSubscribed)
        {
            Subscribe(topic);
        }

        if (topic.Receiver is { } receiver)
        {
            Timeline.Record(stamp, receiver, payload, topic.Origin);
        }
        else
        {
            Timeline.Pass(stamp);
        }
    }

    private void Subscribe(ULogTopic topic)
    {
        if (!receivers.TryGetValue(topic.Layout, out var receiver))
        {
            receivers[topic.Layout] = receiver = Sink.Subscribe(topic.Layout);
        }

        (topic.IsSubscribed, topic.Receiver) = (true, receiver);
    }

    // Information, default parameters, sync markers and kinds that are not known say nothing that a rule can read.
    private void ReadMessage(ReadOnlySpan<byte> rest, long position)
    {
        var body = rest[Header..ULogFraming.LengthAt(rest)];
        switch ((char)rest[2])
        {
            case 'D':
                ReadSample(framing.SampleAt(rest)!, rest, Header + body.Length);
                break;
            case 'B' when position == FileHeader:
                ReadFlags(body);
                break;
            case 'F':
                catalog.Define(Payloads.Text(body));
                break;
            case 'A' when !framing.Subscribe(body, mayReplace: true):
                Warnings.Add(
                    "bad-definition",
                    $"The topic {Payloads.Text(body[3..])} has no usable format, so its samples were skipped.",
                    isDamage: true
                );
                break;
            case 'P':
                ReadParameter(body.Slice(1, body[0]), body[(1 + body[0])..]);
                break;
            case 'L':
                ReadText(body[0], 0, body[1..], rest);
                break;
            case 'C':
                ReadText(body[0], BinaryPrimitives.ReadUInt16LittleEndian(body[1..]), body[3..], rest);
                break;
            case 'O':
                dropouts = (dropouts.Count + 1, dropouts.Ms + BinaryPrimitives.ReadUInt16LittleEndian(body));
                break;
        }
    }

    private void ReadFlags(ReadOnlySpan<byte> body)
    {
        var incompatible = BinaryPrimitives.ReadUInt64LittleEndian(body[8..]);
        if (incompatible > 1)
        {
            throw new UserErrorException(
                $"{Source.Path}: this ULog uses a feature that this version cannot read (incompatible flags 0x{incompatible:X})."
            );
        }

        for (var i = 16; incompatible == 1 && i < 40; i += 8)
        {
            if (BinaryPrimitives.ReadInt64LittleEndian(body[i..]) is > 0 and var offset)
            {
                appended.Enqueue(offset);
            }
        }
    }

    private void ReadParameter(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value)
    {
        var space = key.IndexOf((byte)' ');
        if (ULogCatalog.ScalarNamed(Payloads.Text(key[..space])) is { } type && value.Length >= type.WireSize)
        {
            var payload = made.AsSpan(0, parameter.LeastSize);
            BinaryPrimitives.WriteDoubleLittleEndian(payload, Scalar.Read(type, value).Real);
            Payloads.WriteText(key[(space + 1)..], payload[8..]);
            Deliver(parameter, Timeline.NoStamp, payload);
        }
    }

    // The file spells the level as a digit.
    private void ReadText(byte digit, ushort tag, ReadOnlySpan<byte> stamped, ReadOnlySpan<byte> rest)
    {
        made[0] = (byte)(digit & 7);
        BinaryPrimitives.WriteUInt16LittleEndian(made.AsSpan(2), tag);
        Payloads.WriteText(stamped[8..], made.AsSpan(4));
        var stamp = (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(stamped), long.MaxValue / 4);
        Deliver(logged, clock.Place(logged, stamp, rest), made);
        Timeline.Text(digit & 7, Payloads.Text(stamped[8..]).TrimEnd());
    }
}
