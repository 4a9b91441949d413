using System.Buffers.Binary;
using System.Runtime.InteropServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Ccsds;

/// <summary>
/// Reads space packets end to end, or a file of cFS's Data Storage app. Time is kept as the flight app keeps it with <c>clock: packet</c>.
/// With no topics to look for, each id is a message whose fields are its packets' length and sequence count.
/// </summary>
internal sealed class CcsdsReader : LogReader
{
    public static readonly LogFormat Ccsds = new(
        "ccsds",
        SourceKind.Cfs,
        Judge,
        (source, options, sink) => new CcsdsReader(source, options, sink)
    );

    private const int StorageSubtype = 0x2710;
    private const int StorageHeaders = 64 + 76;
    private const long EpochUs = 315_532_800_000_000;

    private readonly LogCatalog catalog = new();
    private readonly PacketFraming framing = new();
    private readonly Topic?[] topics = new Topic?[PacketFraming.Ids];
    private readonly LogOptions options;
    private readonly bool littleEndianTime;
    private bool lost;
    private bool hasPackets;

    private CcsdsReader(ByteSource source, LogOptions options, ILogSink sink)
        : base(source, sink)
    {
        this.options = options;
        foreach (var layout in options.Topics.Where(layout => layout.Id < PacketFraming.Ids))
        {
            catalog.Define(layout);
            topics[layout.Id] = new(layout);
            framing.Learn((int)layout.Id, layout.Payload.WireSize);
        }

        var seen = TimeIsLittleEndian(source.Peek(LogFormats.HeadSize));
        littleEndianTime = IsSurvey ? seen == true : options is { OldCfsHeaders: true, BigEndianTarget: false };
        Timeline.JumpsAtOnce = !IsSurvey;
        if (seen == !littleEndianTime)
        {
            Warnings.Add(
                "byte-order",
                littleEndianTime
                    ? "The packets' times look big-endian. Under cfs, the spec needs 'api: 7' or 'endian: big'."
                    : "The packets' times look little-endian, as cFE 6.7 writes them. Under cfs, the spec needs 'api: 6.7' and 'endian: little'.",
                isDamage: true
            );
        }
    }

    public override IMessageCatalog Catalog => catalog;

    /// <summary>Whether the stamps that were read are little-endian, as only cFE 6.7 writes them.</summary>
    public bool HasOldHeaders => littleEndianTime;

    private bool IsSurvey => options.Topics.Count == 0;

    protected override bool ReadBatch()
    {
        var bytes = Source.Peek(PacketFraming.Lookahead * 3);
        var isLast = bytes.Length < PacketFraming.Lookahead * 3;
        var limit = isLast ? bytes.Length : bytes.Length - PacketFraming.Lookahead;
        var at = 0;
        while (at < limit)
        {
            var rest = bytes[at..];
            if (rest.Length >= StorageHeaders && rest.StartsWith(PacketFraming.FileMark) && ReadFileHeader(rest, Source.Position + at))
            {
                (at, lost) = (at + StorageHeaders, false);
            }
            else if (framing.IsPacket(rest, lost))
            {
                var packet = rest[..PacketFraming.LengthOf(rest)];
                (at, lost, hasPackets) = (at + packet.Length, false, true);
                ReadPacket(packet);
            }
            else
            {
                var isCut =
                    isLast
                    && (rest.Length < PacketFraming.Header || PacketFraming.IsUsual(rest) && PacketFraming.LengthOf(rest) > rest.Length);
                Skipped(Source.Position + at++, 1, isCut ? "the last packet is cut short" : "they are not space packets");
                lost = true;
            }
        }

        Source.Advance(at);
        return isLast && !hasPackets
            ? throw new UserErrorException($"{Source.Path}: not a usable recording: it has no whole space packet.")
            : !isLast;
    }

    private static Likeness Judge(ReadOnlySpan<byte> head, LogOptions options)
    {
        if (head.StartsWith(PacketFraming.FileMark))
        {
            return Likeness.Certain;
        }

        if (PacketFraming.CountChain(head, 4) == 4 || head.Length < LogFormats.HeadSize && PacketFraming.CountChain(head, 2) == 2)
        {
            return Likeness.Likely;
        }

        // A recording may start in the middle of a packet.
        for (var at = 1; at < Math.Min(head.Length / 2, 4096); at++)
        {
            if (
                PacketFraming.IsUsual(head[at..])
                && PacketFraming.LengthOf(head[at..]) < head.Length / 8
                && PacketFraming.CountChain(head[at..], 8) == 8
            )
            {
                return Likeness.Possible;
            }
        }

        return Likeness.None;
    }

    private static long StampOf(ReadOnlySpan<byte> packet, bool littleEndian)
    {
        var (seconds, fraction) = littleEndian
            ? (BinaryPrimitives.ReadUInt32LittleEndian(packet[6..]), BinaryPrimitives.ReadUInt16LittleEndian(packet[10..]))
            : (BinaryPrimitives.ReadUInt32BigEndian(packet[6..]), BinaryPrimitives.ReadUInt16BigEndian(packet[10..]));
        return (seconds * 1_000_000L) + (fraction * 1_000_000L >> 16);
    }

    // The byte order in which the first packets' seconds creep, if they leap in the other.
    private static bool? TimeIsLittleEndian(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.StartsWith(PacketFraming.FileMark) ? bytes[Math.Min(bytes.Length, StorageHeaders)..] : bytes;
        var (votes, little, big) = (0, -1L, -1L);
        static int Leaps(long from, long to) => from >= 0 && Math.Abs(to - from) > Timeline.LongestGapUs ? 1 : 0;
        while (PacketFraming.IsUsual(bytes) && PacketFraming.LengthOf(bytes) <= bytes.Length)
        {
            if (PacketFraming.IsStamped(bytes))
            {
                var (asLittle, asBig) = (StampOf(bytes, true), StampOf(bytes, false));
                votes += Leaps(big, asBig) - Leaps(little, asLittle);
                (little, big) = (asLittle, asBig);
            }

            bytes = bytes[PacketFraming.LengthOf(bytes)..];
        }

        return votes == 0 ? null : votes > 0;
    }

    private bool ReadFileHeader(ReadOnlySpan<byte> header, long position)
    {
        var subtype = BinaryPrimitives.ReadUInt32BigEndian(header[4..]);
        if (subtype != StorageSubtype)
        {
            return position > 0
                ? false
                : throw new UserErrorException(
                    $"{Source.Path}: not a recording: it is a cFE file of subtype {subtype} ('{Payloads.Text(header[32..64])}'), not one of Data Storage."
                );
        }

        // The kind of the file's name is 1 or 2, in the target's byte order.
        if (!IsSurvey && header[(options.BigEndianTarget ? 74 : 75)] is 1 or 2)
        {
            var order = options.BigEndianTarget ? "little" : "big";
            Warnings.Add(
                "byte-order",
                $"A {order}-endian target wrote this file. Under cfs, the spec needs 'endian: {order}'.",
                isDamage: true
            );
        }

        return true;
    }

    private void ReadPacket(ReadOnlySpan<byte> packet)
    {
        var id = PacketFraming.IdOf(packet);
        var topic = IsSurvey ? topics[id] ??= Discover(id) : topics[id];
        if (topic is null || IsSurvey)
        {
            framing.Learn(id, packet.Length);
        }

        if (topic is null)
        {
            return;
        }

        if (!topic.IsSubscribed)
        {
            (topic.IsSubscribed, topic.Receiver) = (true, Sink.Subscribe(topic.Layout));
        }

        CountLosses(topic, packet);
        if (!IsSurvey && packet.Length != topic.Layout.Payload.WireSize)
        {
            Warnings.Add(
                "wrong-length",
                $"A packet of {topic.Layout.Name} (0x{id:X4}) has {packet.Length} bytes, but its type has {topic.Layout.Payload.WireSize}. "
                    + "Such packets were not read.",
                isDamage: true
            );
            return;
        }

        // A clock that was never set counts from the epoch, and says nothing of the date.
        var stamp = PacketFraming.IsStamped(packet) ? StampOf(packet, littleEndianTime) : Timeline.NoStamp;
        UtcOffsetUs ??= stamp > EpochUs ? EpochUs : null;
        Span<int> header = [packet.Length, PacketFraming.SequenceOf(packet)];
        if (topic.Receiver is { } receiver)
        {
            Timeline.Record(stamp, receiver, IsSurvey ? MemoryMarshal.AsBytes(header) : packet);
        }
        else
        {
            Timeline.Pass(stamp);
        }
    }

    private Topic Discover(int id)
    {
        var name = $"0x{id:X4}";
        StructField[] fields = [new("length", ScalarType.UInt32, 0) { Unit = "B" }, new("sequence", ScalarType.UInt16, 4)];
        var layout = new MessageLayout(name, (uint)id, new(name, fields, 8));
        catalog.Define(layout);
        return new(layout);
    }

    // The software bus counts telemetry only. A count that stands still is not kept, and one that falls has started again.
    private void CountLosses(Topic topic, ReadOnlySpan<byte> packet)
    {
        var sequence = PacketFraming.SequenceOf(packet);
        var step = (sequence - topic.Sequence) & 0x3FFF;
        if (topic.Sequence >= 0 && step is > 1 and < 0x2000 && !PacketFraming.IsCommand(packet))
        {
            Warnings.Add(
                "sequence-gap",
                $"Packets are missing by their sequence counts, first of {topic.Layout.Name} between {topic.Sequence} and {sequence}.",
                step - 1,
                isDamage: true
            );
        }

        topic.Sequence = sequence;
    }

    private sealed class Topic(MessageLayout layout)
    {
        public MessageLayout Layout => layout;

        public bool IsSubscribed { get; set; }

        public IRecordReceiver? Receiver { get; set; }

        public int Sequence { get; set; } = -1;
    }
}
