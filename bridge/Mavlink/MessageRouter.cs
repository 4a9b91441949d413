using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>What is done with each frame of one message.</summary>
internal sealed class Route(MessageDefinition message, IRecordReceiver? receiver)
{
    public readonly uint Id = message.Id;
    public readonly byte ChecksumSeed = message.ChecksumSeed;
    public readonly int Size = message.Wire.WireSize;
    public readonly int BootTimeOffset = BootClock.OffsetIn(message);
    public readonly bool IsText = message.Wire != message.Layout.Payload;
    public readonly IRecordReceiver? Receiver = receiver;

    /// <summary>Its frames only pass time.</summary>
    public bool IsIgnored { get; init; }
}

/// <summary>Takes good frames, from a log or a link, to the timeline: picks their clock, restores cut zeros, and joins texts.</summary>
internal sealed class MessageRouter(Timeline timeline, ILogSink sink, LogWarnings warnings)
{
    /// <summary>The size of <see cref="Recent"/>, a power of two.</summary>
    public const int RecentCount = 1024;

    private const uint SystemTimeId = 2;

    private readonly Dictionary<uint, Route> routes = [];
    private readonly BootClock?[] clocks = new BootClock[256];
    private readonly StatusTextJoiner texts = new(timeline, sink.WantsChunks);
    private readonly byte[] restored = new byte[MessageDefinition.LongestPayload];
    private bool heardClock;

    /// <summary>A cache of routes, by the low bits of their ids.</summary>
    public Route?[] Recent { get; } = new Route[RecentCount];

    /// <summary>Whether time comes from <see cref="ClockSender"/>'s boot clock instead of the stamps.</summary>
    public bool UsesVehicleClock { get; init; }

    /// <summary>
    /// Whose clock to follow. Until it is known, it is the first sender of one, in <see cref="ClockSystem"/> if that is set.
    /// </summary>
    public Origin? ClockSender { get; set; }

    public int? ClockSystem { get; init; }

    /// <summary>Unix time less the vehicle's clock, when that is in use and a message has tied the two.</summary>
    public long? VehicleUtcOffsetUs { get; private set; }

    /// <summary>Whether a stamp can be a Unix time, which the stamps of a ground station with no calendar are not.</summary>
    public static bool IsUtc(long stampUs) => stampUs is > 946_684_800_000_000 and < 4_102_444_800_000_000;

    public bool HasHeard(uint id) => routes.ContainsKey(id);

    public Route RouteOf(MessageDefinition message)
    {
        if (!routes.TryGetValue(message.Id, out var route))
        {
            var receiver = sink.Subscribe(message.Layout);
            routes[message.Id] = route = new(message, receiver)
            {
                IsIgnored =
                    receiver is null
                    && !UsesVehicleClock
                    && BootClock.OffsetIn(message) < 0
                    && message.Id is not (Heartbeat.Id or StatusTextJoiner.Id),
            };
            texts.Receiver = route.IsText ? receiver : texts.Receiver;
        }

        return Recent[message.Id % RecentCount] = route;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Deliver(Route route, long stampUs, ReadOnlySpan<byte> payload, Origin origin)
    {
        if (payload.Length < route.Size || route.IsText)
        {
            payload.CopyTo(restored);
            restored.AsSpan(payload.Length, Math.Max(0, (route.IsText ? restored.Length : route.Size) - payload.Length)).Clear();
            payload = restored;
        }

        var bootMs = route.BootTimeOffset < 0 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(payload[route.BootTimeOffset..]);
        if (UsesVehicleClock)
        {
            stampUs = VehicleStamp(route, stampUs, bootMs, payload, origin);
        }
        else if (bootMs != 0 && clocks[origin.System] is { } clock && clock.Vehicle.Component == origin.Component)
        {
            clock.Note(bootMs, stampUs);
        }

        if (route.IsText)
        {
            texts.Add(stampUs, payload, origin);
            return;
        }

        if (route.Id == Heartbeat.Id)
        {
            NoteHeartbeat(payload, origin);
        }

        if (route.Receiver is { } receiver)
        {
            timeline.Record(stampUs, receiver, payload, origin);
        }
        else
        {
            timeline.Pass(stampUs);
        }
    }

    public void Finish()
    {
        texts.Flush(all: true);
        var vehicles = 0;
        foreach (var clock in clocks)
        {
            clock?.WarnIfClocksDisagree();
            vehicles += clock is null ? 0 : 1;
        }

        if (UsesVehicleClock && !heardClock && routes.Count > 0)
        {
            warnings.Add("no-clock", "No message gives the vehicle's time since boot, so time stands still at 0 and no duration passes.");
        }
        else if (UsesVehicleClock && vehicles > 1 && ClockSystem is null)
        {
            warnings.Add(
                "shared-clock",
                $"Every vehicle is timed by the clock of system {ClockSender?.System}. Use --system to follow another's."
            );
        }
    }

    private void NoteHeartbeat(ReadOnlySpan<byte> payload, Origin origin)
    {
        texts.Flush(all: false);
        if (clocks[origin.System] is null && Heartbeat.IsFromVehicle(payload))
        {
            clocks[origin.System] = new(origin, timeline, warnings);
        }
    }

    private long VehicleStamp(Route route, long logStampUs, long bootMs, ReadOnlySpan<byte> payload, Origin origin)
    {
        if (bootMs == 0 || (ClockSystem ?? origin.System) != origin.System || (ClockSender ??= origin) != origin)
        {
            return Timeline.NoStamp;
        }

        heardClock = true;
        var bootUs = bootMs * 1000;
        var utcUs = route.Id == SystemTimeId && payload.Length >= sizeof(long) ? BinaryPrimitives.ReadInt64LittleEndian(payload) : 0;
        utcUs = IsUtc(logStampUs) ? logStampUs : utcUs;

        // Just after a reboot the old run has yet to end, and keeps its own offset.
        if (IsUtc(utcUs) && Math.Abs(bootUs - timeline.FirstStampUs - timeline.NowUs) <= Timeline.LongestStepBackUs)
        {
            VehicleUtcOffsetUs = utcUs - bootUs;
        }

        return bootUs;
    }
}
