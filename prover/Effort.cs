using System.Diagnostics;

namespace FlightMonitor.Prover;

/// <summary>
/// A stopwatch for sharing out work. It counts the processor time of this process, where that is less than the time that has passed,
/// so that a busy machine makes a proof slower without making it give up sooner.
/// </summary>
/// <param name="isElsewhere">Whether the work is done by another process, so that only the wall clock can tell.</param>
internal sealed class Effort(bool isElsewhere)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly TimeSpan used = Environment.CpuUsage.TotalTime;

    public double Seconds =>
        Math.Min(
            Stopwatch.GetElapsedTime(started).TotalSeconds,
            isElsewhere ? double.MaxValue : (Environment.CpuUsage.TotalTime - used).TotalSeconds
        );
}
