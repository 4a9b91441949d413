using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Smt;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>What every search of one spec shares.</summary>
/// <param name="Depth">The most steps in a counterexample or an induction.</param>
internal sealed record Problem(SpecModel Model, Portfolio Portfolio, int Depth, CancellationToken Stop)
{
    public Confirmer Confirmer { get; } = new(Model);

    /// <summary>What has been proved to hold at every step. The thread that refutes never reads it.</summary>
    public List<Term> Proved { get; } = [];

    /// <summary>The results of calls whose guarantees are among <see cref="Proved"/>.</summary>
    public HashSet<Term> Guaranteed { get; } = [];

    /// <summary>A first step that meets the assumptions, which a random search may never hit on.</summary>
    public Valuation? Seed { get; set; }

    public TransitionSystem System => Model.System;

    public TermPool Pool => System.Pool;

    /// <summary>Whether any of some conditions can be false, and in a model which.</summary>
    /// <param name="isLocal">Whether the model need not be a whole run.</param>
    public Answer CanBreak(
        string label,
        IReadOnlyList<Term> given,
        IReadOnlyList<Term> goals,
        Patience patience,
        Func<bool> isWanted,
        bool isLocal
    ) =>
        Portfolio.Ask(
            Pool,
            new(label, given, Pool.Not(Pool.All(goals)), patience, () => !Stop.IsCancellationRequested && isWanted())
            {
                Watched = goals,
                IsLocal = isLocal,
            }
        );
}
