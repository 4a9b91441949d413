using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Search;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover;

/// <summary>Lists what a spec must show and what it takes for granted, and names each.</summary>
internal sealed class Obligations
{
    private readonly HashSet<(ObligationKind, string)> taken = [];

    public static List<Premise> PremisesOf(CheckedSpec spec)
    {
        var awaited = spec.Inputs.Where(input => input.Default is null && input.Model is null).ToList();
        return
        [
            .. spec
                .Triggers.Where(trigger => trigger.Kind is TriggerKind.Assumption or TriggerKind.RefinedInput)
                .Select(trigger => new Premise(trigger.Name, trigger.Condition.Span.Text, trigger.Text, IsWatched: true)),
            .. spec
                .Inputs.Where(input => input.Model is not null)
                .Select(input => new Premise(
                    $"model of {input.Name}",
                    input.Model!.Definition.Span.Text,
                    $"The input {input.Name} follows its model.",
                    IsWatched: false
                )),
            .. awaited.Count == 0 || spec.Step.WaitForAll
                ? []
                : new[]
                {
                    new Premise(
                        "arrival",
                        null,
                        "Every input has arrived by step 0, which 'step: {wait_for_all: true}' would ensure.",
                        IsWatched: false
                    ),
                },
        ];
    }

    /// <param name="node">The node that the spec was made from, if it was.</param>
    public Obligation Of(Watch watch, string? node = null)
    {
        var (call, within) = (watch.Contract?.Call, node is null ? "" : $"{node}.");
        var caller = within + watch.Contract?.Result.UserName?[..^".result".Length];
        return watch.Kind switch
        {
            WatchKind.Rely => Named(caller, ObligationKind.Rely, watch.Span, call!.Rely!.Span.Text),
            WatchKind.Guarantee => Named(caller, ObligationKind.Guarantee, watch.Span, call!.Guarantee!.Span.Text),
            WatchKind.Refinement => Named(
                within + watch.Name,
                ObligationKind.Refinement,
                watch.Span,
                $"{watch.Name} keeps to its refined type"
            ),
            _ => Named(
                node ?? watch.Name,
                node is null ? ObligationKind.Prove : ObligationKind.Guarantee,
                watch.Trigger!.Span,
                watch.Span.Text
            ) with
            {
                Text = watch.Trigger.Text,
            },
        };
    }

    public (Obligation, Claim) Claim(SpecModel model, WatchTerm watch, string? node = null)
    {
        var obligation = Of(watch.Watch, node);
        return (obligation, new(model.System.Pool.Not(watch.Fires), new Target(obligation.Label, watch.Watch)));
    }

    public (Obligation, Claim) Claim(SpecModel model, FaultSite site, Logic.Term when)
    {
        var obligation = Named(
            $"{site.Kind.ToString().ToLowerInvariant()} at {site.Span.Line}:{site.Span.Column}",
            ObligationKind.Fault,
            site.Span,
            site.Span.Text
        );
        return (
            obligation with
            {
                Text = $"No {site.Description}.",
            },
            new(model.System.Pool.Not(when), new Target(obligation.Label, null, site))
        );
    }

    private Obligation Named(string wanted, ObligationKind kind, SourceSpan span, string formula)
    {
        var name = wanted;
        for (var number = 2; !taken.Add((kind, name)); number++)
        {
            name = $"{wanted} ({number})";
        }

        return new(name, kind, span, formula);
    }
}
