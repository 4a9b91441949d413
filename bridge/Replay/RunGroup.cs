using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>Whoever takes a log's bound records: one run, a run for each vehicle, or a queue for merging.</summary>
internal abstract class RunGroup
{
    /// <summary>The inputs that this log cannot feed. They are known before its first record.</summary>
    public IReadOnlyList<Input> Unbound { get; set; } = [];

    public abstract void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin);

    /// <param name="leaves">What each column updates, if anything.</param>
    public virtual void Row(long timeUs, ReadOnlySpan<Cell> cells, InputLeaf?[] leaves) { }

    /// <summary>A heartbeat shows its sender to be a vehicle.</summary>
    public virtual void HeardVehicle(Origin vehicle) { }

    public virtual void Text(VehicleText text) { }

    /// <summary>A stretch of the log is over, at a jump in time or at its end.</summary>
    public abstract void EndSegment(long durationUs, DateTime? startUtc);
}
