using System.Collections.Concurrent;
using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>A condition that should hold at every step, and what is known of it so far. Two threads work on it at once.</summary>
/// <param name="target">What a counterexample must fire. Without one it is only a guess, which any doubt disposes of.</param>
internal sealed class Claim(Term holds, Target? target = null)
{
    // How long to go on looking for a shorter or plainer counterexample than one in hand.
    private const double GraceSeconds = 3;

    private readonly ConcurrentDictionary<int, bool> clearSteps = [];
    private Effort? sinceRefuted;
    private volatile bool isSettled;
    private volatile bool isBroken;

    public Term Holds => holds;

    public Target? Target => target;

    /// <summary>How many earlier steps its proof by induction assumes, once it has one.</summary>
    public int? ProvedWith { get; private set; }

    /// <summary>The solver has a run that breaks it, so it cannot be proved, whether or not the interpreter confirms that run.</summary>
    public bool IsBroken => isBroken;

    public Counterexample? Counterexample { get; private set; }

    /// <summary>Two steps, from a state that may be out of reach, at the first of which it holds and at the second of which it does not.</summary>
    public Valuation? FailedInduction { get; set; }

    public bool IsOpen => !isSettled && !(sinceRefuted?.Seconds > GraceSeconds);

    public bool IsProvable => IsOpen && !isBroken;

    /// <summary>No run breaks it within this many steps.</summary>
    public int ClearSteps => Enumerable.Range(0, int.MaxValue).First(step => !IsClearAt(step));

    public bool IsClearAt(int step) => clearSteps.ContainsKey(step);

    public void ClearAt(int step) => clearSteps[step] = true;

    public void Prove(int depth) => (ProvedWith, isSettled) = (depth, true);

    public void Break() => (isBroken, isSettled) = (true, isSettled || target is null);

    /// <summary>Keeps the better of two counterexamples.</summary>
    /// <param name="isShortest">Whether every earlier step has been searched.</param>
    public void Refute(Counterexample found, bool isShortest)
    {
        lock (clearSteps)
        {
            sinceRefuted ??= new(isElsewhere: false);
            if (Counterexample is not { } known || (found.Flaw, found.LastStep).CompareTo((known.Flaw, known.LastStep)) < 0)
            {
                Counterexample = found;
            }

            (isBroken, isSettled) = (true, isSettled || isShortest && found.Flaw == Flaw.None);
        }
    }
}
