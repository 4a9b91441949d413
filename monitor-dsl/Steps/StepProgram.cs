using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Steps;

/// <summary>What a watch says about one step. The numbers are those of the generated C.</summary>
internal enum Verdict : byte
{
    /// <summary>It has not started, or has nothing more to say yet.</summary>
    None,
    Clear,
    Fired,
    Undecided,
}

internal enum FaultKind
{
    Overflow,

    /// <summary>By zero, or of the least value by -1.</summary>
    Division,
    Index,

    /// <summary>A <c>by</c> clock went back.</summary>
    Clock,

    /// <summary>A queue was full.</summary>
    Room,

    /// <summary>Any arithmetic fault in an input's binding.</summary>
    Binding,
}

/// <summary>A place in the spec that can fault. Each has its own counter.</summary>
internal sealed record FaultSite(int Index, FaultKind Kind, SourceSpan Span)
{
    /// <summary>The index of a site outside any run, which has no state to count in.</summary>
    public const int Uncounted = -1;

    public string Description =>
        Kind switch
        {
            FaultKind.Overflow => "signed overflow",
            FaultKind.Division => "division by zero, or its overflow",
            FaultKind.Index => "index out of range",
            FaultKind.Clock => "the clock went back",
            FaultKind.Room => "out of room",
            _ => "arithmetic fault in the binding",
        };
}

/// <summary>Where a watch leaves its verdicts.</summary>
/// <param name="Report">A record of <c>verdict</c>, <c>step</c>, <c>time_us</c> and, with arguments, <c>args</c> and <c>has</c>.</param>
/// <param name="Take">Moves the next verdict into the report, and returns whether there was one.</param>
/// <param name="Verdict">Unless it depends on the future, its verdict about the latest step. Its arguments are in the report when it fires.</param>
/// <param name="Queue">Otherwise, the record of the steps that wait.</param>
internal sealed record WatchCode(Watch Watch, Place Report, Procedure Take, Place? Verdict, Place? Queue = null);

/// <summary>
/// The one lowering of a spec: assignments, conditions and bounded loops over memory of a fixed size. The interpreter runs
/// it, the C generator prints it, and the prover encodes it.
/// </summary>
internal sealed record StepProgram
{
    public required CheckedSpec Spec { get; init; }

    public required LoweringOptions Options { get; init; }

    public required EquationSystem System { get; init; }

    public required Storage Storage { get; init; }

    /// <summary>Puts the state and the inputs at their beginning.</summary>
    public required Procedure Reset { get; init; }

    /// <summary>Takes the time, makes one step, and returns true; or returns false while <c>wait_for_all</c> waits.</summary>
    public required Procedure Advance { get; init; }

    /// <summary>Ends a run: every step that still waits gets its verdict, which may be undecided.</summary>
    public required Procedure Finish { get; init; }

    /// <summary>Returns whether a candidate set of tunables meets their refined types.</summary>
    public required Procedure CheckTunables { get; init; }

    /// <summary>The triggers first, in the spec's order.</summary>
    public required IReadOnlyList<WatchCode> Watches { get; init; }
}
