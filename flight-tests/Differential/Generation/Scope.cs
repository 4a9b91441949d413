using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>What a term may use where it stands.</summary>
/// <param name="Now">Leaves that make no cycle.</param>
/// <param name="Delayed">Further leaves, for behind a delay.</param>
internal sealed record Scope(IReadOnlyList<Term> Now, IReadOnlyList<Term> Delayed)
{
    /// <summary>Integer streams that never decrease.</summary>
    public IReadOnlyList<Term> Clocks { get; init; } = [];

    public IReadOnlyList<InputTerm> Inputs { get; init; } = [];

    public IReadOnlyList<Loop> Loops { get; init; } = [];

    /// <summary>Named streams that depend on the future.</summary>
    public IReadOnlyList<Term> Futures { get; init; } = [];

    /// <summary>Whether it advances at every step and never restarts.</summary>
    public bool IsSteady { get; init; }

    public Scope Behind => this with { Now = [.. Now, .. Delayed, .. Delayed], Delayed = [] };

    public Scope Unsteady => this with { IsSteady = false };

    public Scope With(IEnumerable<Term> leaves) => this with { Now = [.. Now, .. leaves] };
}
