using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Proofs;

/// <summary>All that <c>monitor prove</c> found. It is plain data, so that saved results can be read back into it and rendered again.</summary>
/// <param name="Assumptions">Everything that the proofs take for granted, the prover's own assumptions too.</param>
internal sealed record ProofResults(
    SpecIdentity Spec,
    IReadOnlyList<ObligationOutcome> Obligations,
    IReadOnlyList<ProofAssumption> Assumptions,
    IReadOnlyList<ProofWarning> Warnings
)
{
    /// <summary>The solver's name and version.</summary>
    public string? Solver { get; init; }

    public Provenance? Provenance { get; init; }
}

/// <summary>The words of proof results, as JSON spells them.</summary>
internal static class ProofWords
{
    public const string Proved = "proved";
    public const string Refuted = "refuted";
    public const string Unknown = "unknown";
    public const string Exact = "exact";
    public const string Reals = "reals";
}

/// <param name="Kind"><c>prove</c>, <c>rely</c>, <c>guarantee</c>, <c>refinement</c> or <c>fault</c>.</param>
/// <param name="Status"><c>proved</c>, <c>refuted</c> or <c>unknown</c>.</param>
/// <param name="Arithmetic"><c>exact</c> or <c>reals</c>.</param>
/// <param name="Formula">The claim as the spec writes it.</param>
/// <param name="Place">Its file and line.</param>
/// <param name="Text">The spec's sentence about it.</param>
/// <param name="Detail">How it was proved, where it fails, or why it is unknown and what to add.</param>
/// <param name="Assumptions">The names of those that its proof may rest on. Null stands for all of them.</param>
/// <param name="Counterexample">The path of a CSV that <c>replay</c> accepts.</param>
/// <param name="Trace">The counterexample, or the steps at which induction failed.</param>
internal sealed record ObligationOutcome(
    string Name,
    string Kind,
    string Status,
    string Arithmetic,
    string? Formula = null,
    string? Place = null,
    string? Text = null,
    string? Detail = null,
    IReadOnlyList<string>? Assumptions = null,
    string? Counterexample = null,
    StepTable? Trace = null
);

/// <summary>A row for each step, with cells as the trace spells them.</summary>
internal sealed record StepTable(IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<string>> Rows);

/// <param name="Watched">Whether replay and flight watch it as a trigger of this name.</param>
internal sealed record ProofAssumption(string Name, string? Formula = null, string? Text = null, bool Watched = false);

/// <summary>Such as a trigger that can never fire.</summary>
internal sealed record ProofWarning(string Code, string Message);
