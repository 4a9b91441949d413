using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>
/// One run for each segment of a log: that of a fleet, of a vehicle that is known beforehand, or of a log with no senders.
/// </summary>
/// <param name="slots">Null where every record is the vehicle's.</param>
internal sealed class SingleRun(CompiledMonitor monitor, Slots? slots) : MonitorGroup
{
    private MonitorRun? run;

    /// <summary>The observer for a segment. If this is set and gives none, the segment is passed over.</summary>
    public Func<int, IRunObserver?>? Observe { get; init; }

    public override IEnumerable<(Origin? Vehicle, MonitorRun Run)> Current => run is null ? [] : [(null, run)];

    public int SegmentsEnded => Segment;

    private bool IsPassedOver { get; set; }

    public override void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin) =>
        Feed(timeUs, decoder, payload, new Sender(slots?.Of(origin) ?? 0, origin.System, origin.Component, (byte)origin.Instance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Sender sender)
    {
        if ((run ?? Start()) is { } current)
        {
            current.AdvanceTo(timeUs);
            current.Feed(decoder, payload, sender);
        }
    }

    public override void Row(long timeUs, ReadOnlySpan<Cell> cells, InputLeaf?[] leaves)
    {
        if ((run ?? Start()) is not { } current)
        {
            return;
        }

        current.AdvanceTo(timeUs);
        foreach (var cell in cells)
        {
            if (leaves[cell.Column] is { } leaf)
            {
                current.Write(leaf, cell.Value);
            }
        }

        current.Commit();
    }

    public override void HeardVehicle(Origin vehicle) => slots?.Heard(vehicle);

    public override void AdvanceTo(long timeUs) => (run ?? Start())?.AdvanceTo(timeUs);

    protected override IEnumerable<(Origin? Vehicle, MonitorRun Run)> TakeRuns()
    {
        var last = run ?? Start();
        (run, IsPassedOver) = (null, false);
        return last is null ? [] : [(null, last)];
    }

    private MonitorRun? Start()
    {
        var observer = IsPassedOver ? null : Observe?.Invoke(Segment);
        IsPassedOver = Observe is not null && observer is null;
        return run = IsPassedOver ? null : monitor.Start(Unbound, observer);
    }
}
