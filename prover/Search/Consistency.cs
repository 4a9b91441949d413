using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Smt;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>Conditions that no run meets from its start through a step, and of which none can be spared.</summary>
internal sealed record Conflict(int Step, IReadOnlyList<(string Name, Term Holds)> Conditions)
{
    public string Names =>
        Conditions.Count == 1
            ? $"'{Conditions[0].Name}'"
            : $"{string.Join(", ", Conditions.SkipLast(1).Select(condition => $"'{condition.Name}'"))} and '{Conditions[^1].Name}'";

    public string When => Step == 0 ? "" : $" for more than {Step} step{(Step == 1 ? "" : "s")}";
}

/// <summary>Finds out whether assumptions, or requirements, can be met at all.</summary>
internal sealed class Consistency(Problem problem)
{
    private static readonly Patience Brief = new(1, 0);

    /// <summary>Whether some first step meets the assumptions, which then becomes the problem's seed; null if that stays unknown.</summary>
    public bool? CanStart(Patience patience)
    {
        var (answer, run) = Ask(problem.System.Given, 0, patience);
        problem.Seed =
            answer.Finding == Finding.Possible ? run.ValuationOf(answer.Model, 0)
            : answer.Finding == Finding.Impossible ? null
            : new Simulation(problem, []) { RetunesToo = true }
                .Steps(1)
                .FirstOrDefault();
        return problem.Seed is not null ? true
            : answer.Finding == Finding.Impossible ? false
            : null;
    }

    /// <summary>Whether the seed, held still, goes on meeting the assumptions. It spares the solver the usual case.</summary>
    public bool SeedLasts(int steps) =>
        problem.Seed is { } seed
        && new Stepper(problem.System, []).Follow(new([.. Enumerable.Repeat(seed.Steps[0], steps)])).All(isMet => isMet);

    /// <summary>The earliest conflict within some steps, if one is found quickly.</summary>
    public Conflict? FindConflict(
        IReadOnlyList<Term> given,
        IReadOnlyList<(string Name, Term Holds)> conditions,
        int steps,
        bool failsAtOnce = false
    )
    {
        var (met, unmet) = (-1, 0);
        while (!failsAtOnce && Ask(With(conditions), unmet, Brief).Answer is var answer && answer.Finding != Finding.Impossible)
        {
            if (unmet == steps - 1 || !answer.HasModel)
            {
                return null;
            }

            (met, unmet) = (unmet, Math.Min(4 * unmet + 3, steps - 1));
        }

        while (unmet - met > 1)
        {
            var middle = (met + unmet) / 2;
            (met, unmet) = IsImpossible(conditions, middle) ? (met, middle) : (middle, unmet);
        }

        var needed = conditions.ToList();
        foreach (var condition in conditions)
        {
            needed = needed.FindAll(other => other != condition) is var others && IsImpossible(others, unmet) ? others : needed;
        }

        return new(unmet, needed);

        List<Term> With(IEnumerable<(string Name, Term Holds)> some) => [.. given, .. some.Select(condition => condition.Holds)];

        bool IsImpossible(IEnumerable<(string, Term)> some, int last) => Ask(With(some), last, Brief).Answer.Finding == Finding.Impossible;
    }

    private (Answer Answer, Unrolling Run) Ask(IReadOnlyList<Term> conditions, int last, Patience patience)
    {
        var run = new Unrolling(problem.System, conditions, fromStart: true);
        var query = new Query(
            $"assumptions-step{last}",
            [],
            problem.Pool.All(run.GivenThrough(last)),
            patience,
            () => !problem.Stop.IsCancellationRequested
        );
        return (problem.Portfolio.Ask(problem.Pool, query), run);
    }
}
