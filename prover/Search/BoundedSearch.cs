using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Smt;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>Looks for the shortest run that breaks a claim, one step further at a time. Each thread has its own.</summary>
internal sealed class BoundedSearch(Problem problem)
{
    private const int MostSetbacks = 3;

    private static readonly Patience[] Rounds = [new(2, 0.5), new(12, 12), new(double.MaxValue, double.MaxValue)];
    private static readonly Patience Brief = new(1, 0);

    private readonly Unrolling run = new(problem.System, problem.System.Given, fromStart: true);
    private readonly Dictionary<Claim, int> setbacks = [];

    /// <summary>Searches to the full depth. A claim that is hard waits for a later round, so that it holds up no other.</summary>
    public void Run(IReadOnlyList<Claim> claims)
    {
        foreach (var patience in Rounds)
        {
            setbacks.Clear();
            for (var step = 0; step < problem.Depth && !problem.Stop.IsCancellationRequested; step++)
            {
                var wanted = claims.Where(claim => claim.IsOpen && setbacks.GetValueOrDefault(claim) < MostSetbacks).ToList();
                if (wanted.Count == 0)
                {
                    break;
                }

                Check(wanted, step, patience);
            }
        }
    }

    /// <summary>Clears or breaks each claim at one step, if the solver can.</summary>
    public void Check(IEnumerable<Claim> claims, int step, Patience patience)
    {
        var open = claims.Where(claim => claim.IsOpen && !claim.IsClearAt(step)).ToList();
        var guesses = open.FindAll(claim => claim.Target is null);
        Together(guesses, step, patience with { AfterDoubt = 0 });
        guesses.FindAll(guess => !guess.IsClearAt(step)).ForEach(guess => guess.Break());
        Together(
            open.FindAll(claim => claim.Target is not null && !claim.IsBroken && !setbacks.ContainsKey(claim)) is { Count: > 1 } easy
                ? easy
                : [],
            step,
            Brief
        );
        foreach (var claim in open.Where(claim => claim.IsOpen && !claim.IsClearAt(step)))
        {
            Alone(claim, step, patience);
        }
    }

    private void Together(List<Claim> claims, int step, Patience patience)
    {
        for (var left = claims; left.Count > 0;)
        {
            var goals = left.ConvertAll(claim => run.At(claim.Holds, step));
            var answer = problem.CanBreak(
                $"step{step}",
                run.GivenThrough(step),
                goals,
                patience,
                () => claims.Exists(claim => claim.IsOpen),
                isLocal: true
            );
            if (answer.Finding == Finding.Impossible)
            {
                left.ForEach(claim => claim.ClearAt(step));
            }

            var standing = answer.HasModel ? left.Where((_, i) => answer.Model[goals[i]].IsTrue).ToList() : [];
            left = standing.Count < left.Count ? standing : [];
        }
    }

    private void Alone(Claim claim, int step, Patience patience)
    {
        if (claim.Counterexample is { Flaw: Flaw.None } known && known.LastStep <= step)
        {
            claim.Refute(known, isShortest: true);
            return;
        }

        // Any run will do to rule out a proof. One that a CSV can replay is then sought, and last one that needs --set.
        var confirmer = problem.Confirmer;
        if (!claim.IsBroken && Seek([]) is var finding && finding != Finding.Possible)
        {
            if (finding == Finding.Impossible)
            {
                claim.ClearAt(step);
            }

            return;
        }

        if (
            claim.IsOpen
            && Seek([.. confirmer.Replayable, .. confirmer.DefaultTunables]) == Finding.Impossible
            && confirmer.DefaultTunables.Count > 0
            && claim.Counterexample?.Flaw is null or Flaw.RetunesInFlight
        )
        {
            var tunables = problem.Model.Host.Tunables.Values.SelectMany(values => values);
            Seek(
                confirmer.Replayable,
                tunables.SelectMany(value =>
                    Enumerable.Range(1, step).Select(later => problem.Pool.Equal(run.At(value, later), run.At(value, 0)))
                )
            );
        }

        Finding Seek(IEnumerable<Term> always, IEnumerable<Term>? besides = null)
        {
            List<Term> given = [.. run.GivenThrough(step), .. run.Through(always, step), .. besides ?? []];
            var answer = problem.CanBreak(
                $"{claim.Target!.Label}-step{step}",
                given,
                [run.At(claim.Holds, step)],
                patience,
                () => claim.IsOpen,
                isLocal: false
            );
            if (answer.Finding == Finding.Possible)
            {
                claim.Break();
            }

            if (answer.HasModel && confirmer.Confirm(claim.Target, claim.Holds, run.ValuationOf(answer.Model, step)) is { } found)
            {
                claim.Refute(found, isShortest: true);
                return Finding.Possible;
            }

            if (answer.Finding != Finding.Impossible)
            {
                setbacks[claim] = setbacks.GetValueOrDefault(claim) + 1;
            }

            return answer.Finding;
        }
    }
}
