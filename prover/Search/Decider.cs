using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>Works on claims until each is decided, nothing more can be tried, or time is up: induction on one thread, refutation on another.</summary>
internal static class Decider
{
    // Most claims fall to the first induction, which is quicker with the machine to itself.
    private const double HeadStartSeconds = 3;
    private const double PauseSeconds = 0.3;
    private const int PollMs = 20;

    /// <param name="helpers">Conditions that may help, and need not be decided.</param>
    public static void Decide(Problem problem, IReadOnlyList<Claim> claims, IReadOnlyList<Term> helpers)
    {
        using var done = CancellationTokenSource.CreateLinkedTokenSource(problem.Stop);
        var begin = new TaskCompletionSource();
        problem = problem with { Stop = done.Token };
        var refuting = Worker.Start(() =>
            UntilTooLarge(() =>
            {
                Await(begin.Task, HeadStartSeconds);
                Simulate(problem, [.. claims.Where(claim => claim.IsOpen)]);
                new BoundedSearch(problem).Run(claims);
            })
        );
        try
        {
            UntilTooLarge(() =>
            {
                var induction = new Induction(problem, claims);
                induction.RunShallow();
                begin.TrySetResult();

                // What is plainly false is better refuted than strengthened.
                Await(refuting, PauseSeconds);
                induction.RunDeep(helpers);
            });
        }
        catch
        {
            // The other thread is awaited below.
            done.Cancel();
            throw;
        }
        finally
        {
            begin.TrySetResult();
            refuting.GetAwaiter().GetResult();
        }

        void Await(Task task, double seconds)
        {
            for (var effort = problem.Portfolio.StartEffort(); effort.Seconds < seconds && Task.WaitAny([task], PollMs) < 0;) { }
        }
    }

    /// <summary>Tries claims on random runs.</summary>
    public static void Simulate(Problem problem, IReadOnlyList<Claim> claims)
    {
        if (claims.Count == 0)
        {
            return;
        }

        Dictionary<Claim, Valuation> shortest = [];
        var simulation = new Simulation(problem, claims.Select(claim => claim.Holds));
        foreach (
            var run in simulation
                .Steps(problem.Depth)
                .TakeWhile(_ => claims.Any(claim => claim.IsOpen && shortest.GetValueOrDefault(claim)?.Steps.Count != 1))
        )
        {
            foreach (
                var claim in claims.Where(claim =>
                    !simulation[claim.Holds].IsTrue && !(shortest.GetValueOrDefault(claim)?.Steps.Count <= run.Steps.Count)
                )
            )
            {
                shortest[claim] = new([.. run.Steps]);
            }
        }

        // Over the reals, rounding may break a claim that is true.
        foreach (var (claim, trace) in shortest)
        {
            if (claim.Target is null)
            {
                claim.Break();
            }
            else if (!problem.Pool.OverReals && problem.Confirmer.Confirm(claim.Target, claim.Holds, trace) is { } found)
            {
                claim.Refute(found, isShortest: found.LastStep == 0);
            }
        }
    }

    private static bool UntilTooLarge(Action search)
    {
        try
        {
            search();
            return true;
        }
        catch (TooLargeException)
        {
            return false;
        }
    }
}
