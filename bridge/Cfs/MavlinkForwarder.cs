using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>Wraps the MAVLink messages that an app reads in space packets, between the marks of each run.</summary>
/// <param name="wanted">The id of each message that the app reads, and whether it hears every sender of it.</param>
/// <param name="system">The one vehicle to send, or null for all.</param>
internal sealed class MavlinkForwarder(Uplink uplink, int mid, IReadOnlyDictionary<uint, bool> wanted, VehicleSurvey survey, int? system)
    : ILogSink
{
    private const long MarkEveryUs = 1_000_000;

    private readonly HashSet<int> vehicles = [];
    private long earlierRunsUs;
    private long? lastSentUs;
    private int sequence;

    /// <summary>A link sets its own pace.</summary>
    public bool IsLive { get; init; }

    public long Messages { get; private set; }

    /// <summary>Told the system of each vehicle, before its first message is sent.</summary>
    public required Action<int> HeardVehicle { get; init; }

    public IRecordReceiver? Subscribe(MessageLayout layout) =>
        wanted.ContainsKey(layout.Id) || layout.Id == Heartbeat.Id ? new Receiver(this, layout) : null;

    /// <summary>Starts the run if need be, and marks each second up to this time in which nothing was sent, so that the app notices silence.</summary>
    public void PassTime(long timeUs)
    {
        // At a set rate nobody is watching the clock, so marks need only keep a long gap from looking like a jump.
        var everyUs = uplink.Pacer.KeepsLogPace ? MarkEveryUs : Timeline.LongestGapUs;
        var going = lastSentUs is not null || Send(new(MavlinkPacketKind.RunStart, 0));
        while (going && lastSentUs + everyUs is { } markUs && markUs < timeUs)
        {
            going = Send(new(MavlinkPacketKind.Time, markUs));
        }
    }

    public void EndRun(long firstStampUs, long durationUs)
    {
        PassTime(durationUs);
        if (!Send(new(MavlinkPacketKind.RunEnd, durationUs)))
        {
            Interrupt();
        }

        (earlierRunsUs, lastSentUs) = (earlierRunsUs + durationUs, null);
    }

    /// <summary>Ends the run at the last packet that was sent.</summary>
    public void Interrupt()
    {
        if (lastSentUs is { } timeUs)
        {
            uplink.Send(new MavlinkPacket(MavlinkPacketKind.RunEnd, timeUs).ToBytes(mid, sequence++, []), null, evenIfInterrupted: true);
            lastSentUs = null;
        }
    }

    private void Forward(MessageLayout layout, long timeUs, ReadOnlySpan<byte> payload, Origin origin)
    {
        if (layout.Id == Heartbeat.Id)
        {
            survey.Receive(timeUs, payload, origin);
        }

        var fromVehicle = survey.IsVehicle(origin) && (system ?? origin.System) == origin.System;
        if (!wanted.TryGetValue(layout.Id, out var hearsEveryone) || !fromVehicle && !hearsEveryone)
        {
            return;
        }

        if (fromVehicle && vehicles.Add(origin.System))
        {
            HeardVehicle(origin.System);
        }

        PassTime(timeUs);
        var packet = new MavlinkPacket(MavlinkPacketKind.Message, timeUs)
        {
            System = origin.System,
            Component = origin.Component,
            FromVehicle = fromVehicle,
            MessageId = layout.Id,
        };
        Messages += Send(packet, payload[..layout.Payload.WireSize]) ? 1 : 0;
    }

    private bool Send(MavlinkPacket packet, ReadOnlySpan<byte> data = default)
    {
        if (!uplink.Send(packet.ToBytes(mid, sequence, data), IsLive ? null : earlierRunsUs + packet.TimeUs))
        {
            return false;
        }

        (sequence, lastSentUs) = (sequence + 1, packet.TimeUs);
        return true;
    }

    private sealed class Receiver(MavlinkForwarder forwarder, MessageLayout layout) : IRecordReceiver
    {
        public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin) => forwarder.Forward(layout, timeUs, payload, origin);
    }
}
