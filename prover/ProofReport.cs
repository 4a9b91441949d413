using FlightMonitor.Dsl.Source;
using FlightMonitor.Prover.Counterexamples;

namespace FlightMonitor.Prover;

internal sealed record ProofOptions
{
    public const int DefaultDepth = 64;
    public const int MostDepth = 10_000;

    public bool OverReals { get; init; }

    public bool WithFaults { get; init; }

    /// <summary>The most steps in a counterexample or an induction.</summary>
    public int Depth { get; init; } = DefaultDepth;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>A program to run in place of the Z3 library.</summary>
    public string? Solver { get; init; }

    public string? QueryFolder { get; init; }
}

internal enum ObligationKind
{
    Prove,
    Rely,
    Guarantee,
    Refinement,
    Fault,
}

internal enum ProofStatus
{
    Unknown,
    Proved,
    Refuted,
}

/// <summary>Something that <c>prove</c> must show.</summary>
/// <param name="Name">Unique among those of its kind.</param>
internal sealed record Obligation(string Name, ObligationKind Kind, SourceSpan Span, string Formula, string? Text = null)
{
    public string Label =>
        (Kind == ObligationKind.Prove ? "" : $"{Kind.ToString().ToLowerInvariant()}-")
        + string.Concat(Name.Take(120).Select(c => char.IsAsciiLetterOrDigit(c) || c == '.' ? c : '_'));
}

/// <param name="Detail">How it was proved, where it fails, or why it is unknown and what to add.</param>
/// <param name="Table">The counterexample, or the steps at which induction failed.</param>
internal sealed record Conclusion(
    Obligation Obligation,
    ProofStatus Status,
    bool OverReals,
    string Detail,
    RunTable? Table = null,
    Counterexample? Counterexample = null
)
{
    /// <summary>Whether it is about a node alone, and so rests on none of the spec's assumptions.</summary>
    public bool IsAboutNode { get; init; }
}

internal sealed record Advice(string Code, string Message);

/// <param name="IsWatched">Whether replay and flight watch it as a trigger of this name.</param>
internal sealed record Premise(string Name, string? Formula, string? Text, bool IsWatched);

internal sealed record ProofReport(
    IReadOnlyList<Conclusion> Conclusions,
    IReadOnlyList<Premise> Premises,
    IReadOnlyList<Advice> Advice,
    string Solver
);
