using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>
/// Reads a tlog, which has a stamp before each frame, or a raw stream of frames. After damage it finds the next good checksum.
/// </summary>
internal sealed class MavlinkReader : LogReader
{
    // Room for a record, a frame that starts inside it, and the checksum's reach.
    private const int Lookahead = 1024;
    private const string BadChecksum = "a frame fails its checksum";

    private readonly Dialect dialect;
    private readonly MessageRouter router;
    private readonly UnreadFrames unread = new();
    private readonly int stampSize;
    private readonly bool littleEndian;
    private bool foundFrame;
    private long junkEnd = -1;

    private MavlinkReader(ByteSource source, LogOptions options, ILogSink sink, bool stamped)
        : base(source, sink)
    {
        if (!stamped && options.Clock == LogClock.Log)
        {
            throw new UserErrorException($"{source.Path}: a raw MAVLink stream has no stamps, so --clock log cannot be used with it.");
        }

        var vehicleClock = !stamped || options.Clock == LogClock.Vehicle;
        var head = source.Peek(LogFormats.HeadSize);
        var survey = new LogSurvey(head[..Math.Min(head.Length, LogFormats.HeadSize)], options, findsVehicle: vehicleClock);
        dialect = DialectOf(options);
        router = new(Timeline, sink, Warnings)
        {
            UsesVehicleClock = vehicleClock,
            ClockSender = survey.Vehicle,
            ClockSystem = options.System,
        };
        (stampSize, littleEndian) = (stamped ? sizeof(long) : 0, survey.StampsAreLittleEndian);

        // A vehicle stamps a sample when it is measured, which is not quite the order in which it sends them.
        Timeline.QuietStepBackUs = vehicleClock ? 1_000_000 : 0;
    }

    public static LogFormat Tlog { get; } = Describe("tlog", stamped: true);

    public static LogFormat Raw { get; } = Describe("mavlink", stamped: false);

    public override IMessageCatalog Catalog => dialect;

    public override long? UtcOffsetUs =>
        router.UsesVehicleClock ? router.VehicleUtcOffsetUs
        : MessageRouter.IsUtc(Timeline.FirstStampUs) ? 0
        : null;

    public static Dialect DialectOf(LogOptions options) => options.Dialect as Dialect ?? Dialect.BuiltIn;

    protected override bool ReadBatch()
    {
        var bytes = Source.Peek(2 * Lookahead);
        var ends = bytes.Length < 2 * Lookahead;
        var limit = ends ? bytes.Length : bytes.Length - Lookahead;
        var at = 0;
        while (at < limit)
        {
            at = ends ? at : ReadPlainRecords(bytes, at, limit);
            at = at < limit ? ReadAnything(bytes, at, limit) : at;
        }

        Source.Advance(at);
        if (ends)
        {
            Finish();
        }

        return !ends;
    }

    private static LogFormat Describe(string name, bool stamped) =>
        new(
            name,
            SourceKind.Mavlink,
            (head, options) => new LogSurvey(head, options) is var survey && survey.HasStamps == stamped ? survey.Likeness : Likeness.None,
            (source, options, sink) => new MavlinkReader(source, options, sink, stamped)
        );

    // The path that nearly every byte takes: unsigned, good frames of messages already heard. The lookahead stands in for bounds checks.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int ReadPlainRecords(ReadOnlySpan<byte> bytes, int at, int limit)
    {
        var tables = Checksum.Shared;
        var (timeline, stampSize) = (Timeline, this.stampSize);
        ref var recent = ref MemoryMarshal.GetArrayDataReference(router.Recent);
        while (at < limit)
        {
            ref var record = ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), at);
            ref var frame = ref Unsafe.Add(ref record, stampSize);
            int length = Unsafe.Add(ref frame, 1),
                header,
                sender;
            uint id;
            if (frame == Frame.Mark2 && Unsafe.Add(ref frame, 2) == 0)
            {
                (header, sender, id) = (Frame.Header2, 5, Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref frame, 6)) >> 8);
            }
            else if (frame == Frame.Mark1)
            {
                (header, sender, id) = (Frame.Header1, 3, Unsafe.Add(ref frame, 5));
            }
            else
            {
                break;
            }

            var route = Unsafe.Add(ref recent, id % MessageRouter.RecentCount);
            var sum = Unsafe.ReadUnaligned<ushort>(ref Unsafe.Add(ref frame, header + length));
            if (
                route is null
                || route.Id != id
                || Checksum.OfFrame(ref Unsafe.Add(ref frame, 1), header - 1 + length, route.ChecksumSeed, tables) != sum
            )
            {
                break;
            }

            var stamp = StampAt(ref record);
            if (route.IsIgnored)
            {
                timeline.Pass(stamp);
            }
            else
            {
                var origin = new Origin(Unsafe.Add(ref frame, sender), Unsafe.Add(ref frame, sender + 1));
                router.Deliver(route, stamp, MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref frame, header), length), origin);
            }

            at += stampSize + header + length + 2;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long StampAt(ref byte record)
    {
        var stamp = Unsafe.ReadUnaligned<long>(ref record);
        return stampSize == 0 ? Timeline.NoStamp
            : littleEndian ? stamp
            : BinaryPrimitives.ReverseEndianness(stamp);
    }

    // Reads one record of any kind, or skips damage, and says where to go on.
    private int ReadAnything(ReadOnlySpan<byte> bytes, int at, int limit)
    {
        var start = Math.Min(at + stampSize, bytes.Length);
        var frame = new Frame(bytes[start..], dialect);
        var stamp = start < bytes.Length ? StampAt(ref Unsafe.AsRef(in bytes[at])) : Timeline.NoStamp;
        if (frame.IsGood)
        {
            return start + Accept(frame, stamp);
        }

        // A length that no checksum vouches for is believed only if no good frame lies inside it, and another record follows.
        var end = frame.IsWhole ? start + frame.Size : 0;
        var good = Frame.FindGood(bytes, at, Math.Max(limit, end), dialect);
        var foreign = frame.State == FrameState.Unknown || frame.State == FrameState.BadChecksum && !router.HasHeard(frame.Id);
        if (
            foreign
            && (good < 0 || good >= end + stampSize)
            && Source.Position + at != junkEnd
            && (end == bytes.Length || end + stampSize < bytes.Length && bytes[end + stampSize] is Frame.Mark1 or Frame.Mark2)
        )
        {
            unread.Add(frame, Source.Position + at, end - at);
            return end;
        }

        if (good >= 0 && good < start)
        {
            // A frame whose stamp is missing.
            Skip(at, good, "a record has no stamp");
            return good + Accept(new(bytes[good..], dialect), Timeline.NoStamp);
        }

        var next =
            good >= 0 ? good - stampSize
            : limit == bytes.Length ? limit
            : Math.Max(at + 1, limit - stampSize);
        Skip(
            at,
            next,
            frame.State switch
            {
                FrameState.BadChecksum => BadChecksum,
                _ when good < 0 && (frame.State == FrameState.Partial || start == bytes.Length) => "the last record is cut short",
                _ => bytes[at..next].ContainsAnyExcept((byte)0) ? "they are no MAVLink frames" : "they are zeros",
            }
        );
        return next;
    }

    private int Accept(Frame frame, long stamp)
    {
        foundFrame = true;
        unread.Trimmed += frame.State == FrameState.Trimmed ? 1 : 0;
        router.Deliver(router.RouteOf(frame.Message!), stamp, frame.Payload, frame.Origin);
        return frame.Size;
    }

    private void Skip(int from, int to, string cause)
    {
        Skipped(Source.Position + from, to - from, cause);
        junkEnd = Source.Position + to;
    }

    private void Finish()
    {
        if (!foundFrame)
        {
            throw new UserErrorException($"{Source.Path}: not a MAVLink log: it has no frame whose checksum holds.");
        }

        router.Finish();
        unread.Report(Warnings, SkippedBytes > 0, (position, size) => Skipped(position, size, BadChecksum));
    }
}
