using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>What a fleet's replay must know of a log before it starts: its vehicles, and when each of its segments was.</summary>
internal sealed class Census : RunGroup
{
    public List<Origin> Vehicles { get; } = [];

    public List<(DateTime? StartUtc, long DurationUs)> Segments { get; } = [];

    /// <summary>The systems that sent a bound message.</summary>
    public HashSet<int> Senders { get; } = [];

    /// <summary>The vehicles' systems or, in a log with no vehicle's heartbeat, the senders'.</summary>
    public IReadOnlyList<int> Systems => Vehicles.Count > 0 ? [.. Vehicles.Select(vehicle => (int)vehicle.System)] : [.. Senders];

    public override void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin) => Senders.Add(origin.System);

    public override void HeardVehicle(Origin vehicle)
    {
        if (!Vehicles.Exists(known => known.System == vehicle.System))
        {
            Vehicles.Add(vehicle);
        }
    }

    public override void EndSegment(long durationUs, DateTime? startUtc) => Segments.Add((startUtc, durationUs));

    /// <summary>A warning about the fleet's systems that are not among those heard, if there are any.</summary>
    public static IEnumerable<LogWarning> WarnOfAbsent(IReadOnlyList<int> fleet, IReadOnlyList<int> heard)
    {
        var absent = fleet.Except(heard).ToList();
        var present = heard.Count == 0 ? "none" : string.Join(", ", heard.Distinct().Order());
        var message = $"No vehicle has system id {string.Join(", ", absent)}. Heard: {present}.";
        return absent.Count == 0 ? [] : [new("fleet-incomplete", absent.Count, message)];
    }
}
