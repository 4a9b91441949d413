using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Tests.Differential.Engines;

/// <summary>A verdict about a step.</summary>
/// <param name="GivenAt">The step after which it was taken; the last, for one taken at the end of the run.</param>
/// <param name="Arguments">If it fired, the bits of each argument's scalars, or null for one that had no value.</param>
internal sealed record Report(long Step, long TimeUs, Verdict Verdict, int GivenAt, IReadOnlyList<long[]?> Arguments);

/// <summary>A step, and the faults counted so far: those of queues that were full, and the others.</summary>
internal sealed record StepSeen(long TimeUs, long Faults, long RoomFaults);

/// <summary>All that one engine did with one sample.</summary>
internal sealed class Observation(int triggers)
{
    public List<StepSeen> Steps { get; } = [];

    public IReadOnlyList<List<Report>> Reports { get; } = [.. Enumerable.Range(0, triggers).Select(_ => new List<Report>())];

    /// <summary>Faults of full queues, with any at the end of the run.</summary>
    public long RoomFaults { get; set; }
}
