using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>A trigger's verdict about a whole run.</summary>
internal enum Outcome
{
    NoData,
    Clear,

    /// <summary>Nothing fired, and some step has no verdict.</summary>
    Undecided,
    Fired,
}

/// <summary>A value of any type: its scalars, in the order of <see cref="DataType.Leaves"/>.</summary>
internal sealed record Datum(DataType Type, IReadOnlyList<Scalar> Leaves)
{
    public override string ToString() => Leaves is [var only] && Type is ScalarType ? only.ToString() : $"[{string.Join(", ", Leaves)}]";
}

/// <summary>An unbroken run of steps with the same verdict.</summary>
internal record StepSpan(long FirstStep, long LastStep, long StartUs, long EndUs);

/// <param name="DecidedStep">The step at which the firing about its first step was delivered.</param>
/// <param name="Arguments">At its first step; null where one had not started.</param>
internal sealed record Episode(
    long FirstStep,
    long LastStep,
    long StartUs,
    long EndUs,
    long DecidedStep,
    IReadOnlyList<(string Name, Datum? Value)> Arguments
) : StepSpan(FirstStep, LastStep, StartUs, EndUs);

/// <summary>The counts are whole. The lists stop at <see cref="MostListed"/> entries.</summary>
/// <param name="FirstStep">The step at which it started, if it did.</param>
internal sealed record TriggerResult(
    Trigger Trigger,
    Outcome Outcome,
    long? FirstStep,
    long FiredSteps,
    long UndecidedSteps,
    long EpisodeCount,
    IReadOnlyList<Episode> Episodes,
    IReadOnlyList<StepSpan> UndecidedSpans
)
{
    public const int MostListed = 10_000;

    /// <summary>Without data, the inputs that it reads and never got.</summary>
    public IReadOnlyList<Input> Lacks { get; init; } = [];
}

/// <param name="LastUpdateUs">For a fleet's input, that of the slot that was updated longest ago.</param>
internal sealed record InputResult(Input Input, long Updates, long? LastUpdateUs);

internal sealed record FaultResult(FaultSite Site, long Count, long FirstStep, long FirstUs);

/// <param name="Code">As results name it.</param>
internal sealed record RunWarning(string Code, long Count, string Message);

/// <param name="Warnings">One for each place that faulted, and each queue that would have been too short in flight.</param>
internal sealed record RunResult(
    long Steps,
    long DurationUs,
    IReadOnlyList<InputResult> Inputs,
    IReadOnlyList<TriggerResult> Triggers,
    IReadOnlyList<FaultResult> Faults,
    IReadOnlyList<RunWarning> Warnings
);
