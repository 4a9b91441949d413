using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Search;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover;

/// <summary>Says what became of a claim, and for an unknown one what may help.</summary>
internal static class Explanation
{
    private const int MostNamed = 6;

    /// <param name="wasCutShort">Whether the time ran out or the user stopped it.</param>
    public static Conclusion Of(Obligation obligation, Claim claim, Problem problem, bool wasCutShort)
    {
        var (model, overReals) = (problem.Model, problem.Pool.OverReals);
        if (claim.Counterexample is { } found)
        {
            return new(obligation, ProofStatus.Refuted, overReals, $"Fails at step {found.LastStep}.{Caveat(found)}", found.Table, found);
        }

        if (claim.ProvedWith is { } k)
        {
            return problem.Seed is null
                ? new(
                    obligation,
                    ProofStatus.Unknown,
                    overReals,
                    "It follows from the assumptions, but no run was found that meets them. Simplify them."
                )
                : new(obligation, ProofStatus.Proved, overReals, k == 0 ? "Holds at any step." : $"By induction over {Steps(k)}.");
        }

        var searched = claim.ClearSteps > 0 ? $"No run breaks it within {Steps(claim.ClearSteps)}. " : "";
        var table = claim is { IsBroken: false, FailedInduction: { } trace } ? RunTable.Of(model, claim.Holds, trace, ["n", "n+1"]) : null;
        var why =
            claim.IsBroken ? Unconfirmed(claim, overReals)
            : table is not null ? Strengthen(model, claim)
            : TooHard(model, claim, wasCutShort);
        return new(obligation, ProofStatus.Unknown, overReals, searched + why, table);
    }

    private static string Steps(int count) => count == 1 ? "1 step" : $"{count} steps";

    private static string Caveat(Counterexample found) =>
        found.Flaw switch
        {
            Flaw.BreaksAssumptionLater => " Replay makes one more step after that, which breaks an assumption.",
            Flaw.NeedsSettings =>
                $" Replay it with {string.Join(' ', found.Settings.Select(setting => $"--set {setting}"))}, or give the tunable a refined type.",
            Flaw.RetunesInFlight => " Tunables must take the values shown, as they can in flight but not in replay.",
            _ => "",
        };

    private static string Unconfirmed(Claim claim, bool overReals) =>
        overReals
            ? $"Over the reals it fails at step {claim.ClearSteps}, but no run was found that breaks it in floats too."
            : $"The solver breaks it at step {claim.ClearSteps}, but not by a run that the interpreter confirms: one may need too long a time or too full a window.";

    private static string Strengthen(SpecModel model, Claim claim)
    {
        var system = model.System;
        var streams = RunTable
            .ColumnsOf(model, claim.Holds)
            .Where(column => !column.IsInput && system.Influences([column.Term]).Exists(system.Registers.ContainsKey))
            .Select(column => column.Name)
            .Take(MostNamed)
            .ToList();
        return "Induction fails from step n to n+1 below. If no run reaches step n, add a 'prove' entry that rules it out"
            + (
                streams.Count == 0
                    ? ""
                    : $", such as {(streams.Count == 1 ? "a bound on" : "a relation between")} {string.Join(", ", streams)}"
            )
            + ". If one does, raise --depth to find it, or add the 'assume' entry that is missing.";
    }

    private static string TooHard(SpecModel model, Claim claim, bool wasCutShort)
    {
        var cone = model.System.Influences([claim.Holds, .. model.System.Given]);
        var lacked = cone.Where(term => term.IsOpaque).Select(term => Dsl.Checked.Ops.Spelling(term.Op)).Distinct().ToList();
        var floats = !model.System.Pool.OverReals && cone.Exists(term => term.Type.IsFloating) ? "try --reals, " : "";
        return lacked.Count > 0
            ? $"It depends on {string.Join(", ", lacked)}, of which the solver knows only the range. State what is needed as an 'assume' entry."
            : $"{(wasCutShort ? "The solver was stopped first. Raise --timeout" : "The solver gave up. Try another with --solver")}, {floats}or split it into smaller entries.";
    }
}
