using FlightMonitor.Dsl.Checked;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Search;

/// <summary>Finds triggers that cannot be doing what their author meant. Each warning is proved, and some that are true are missed.</summary>
internal static class TriggerAdvice
{
    private const int Depth = 8;

    public static List<Advice> For(Problem problem)
    {
        var (pool, system) = (problem.Pool, problem.System);
        var triggers = problem
            .Model.Watches.Where(watch => watch.Watch.Trigger?.Kind == TriggerKind.Trigger)
            .Select(watch => (Trigger: watch.Watch.Trigger!, Never: new Claim(pool.Not(watch.Fires)), Always: new Claim(watch.Fires)))
            .ToList();
        List<Claim> claims = [.. triggers.SelectMany(trigger => new[] { trigger.Never, trigger.Always })];
        problem = problem with { Depth = Math.Min(problem.Depth, Depth) };
        Decider.Simulate(problem, claims);

        // One that fails by itself would be the whole of any conflict.
        new Induction(problem, claims).RunShallow();
        List<(string Name, Term Holds)> requirements =
        [
            .. triggers
                .Where(trigger => trigger.Trigger.IsRequirement && trigger.Always.ProvedWith is null)
                .Select(trigger => (trigger.Trigger.Name, trigger.Never.Holds)),
        ];
        var conflict = requirements.Count > 1 ? new Consistency(problem).FindConflict(system.Given, requirements, problem.Depth) : null;
        Decider.Decide(problem, claims, []);

        var given =
            system.Assumptions.Count > 0 || problem.Model.Spec.Inputs.Any(input => input.Model is not null)
                ? ", given the assumptions and models"
                : "";
        return
        [
            .. triggers
                .Where(trigger => trigger.Never.ProvedWith is not null)
                .Select(trigger => new Advice(
                    "never-fires",
                    $"{trigger.Trigger.Span.ShortPlace}: the trigger '{trigger.Trigger.Name}' can never fire{given}."
                )),
            .. triggers
                .Where(trigger => trigger.Always.ProvedWith is not null)
                .Select(trigger => new Advice(
                    "always-fires",
                    $"{trigger.Trigger.Span.ShortPlace}: the trigger '{trigger.Trigger.Name}' fires at every step{given}."
                )),
            .. conflict is { Conditions.Count: > 1 }
                ? [new Advice("requirements-conflict", $"the requirements {conflict.Names} cannot hold together{conflict.When}{given}.")]
                : Array.Empty<Advice>(),
        ];
    }
}
