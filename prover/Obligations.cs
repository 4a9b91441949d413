using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Prover.Counterexamples;
using FlightMonitor.Prover.Search;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover;

/// <summary>A node as a spec of its own, and the calls that behave just as it does, which may therefore use its guarantee.</summary>
internal sealed record LoneNode(string Name, CheckedSpec Spec, bool IsCalled, List<WatchTerm> Calls);

/// <summary>Lists what a spec must show and what it takes for granted, and names each.</summary>
internal sealed class Obligations
{
    private readonly HashSet<(ObligationKind, string)> taken = [];

    /// <summary>Each node with a guarantee, once for each set of types that it is called with.</summary>
    public static List<LoneNode> NodesOf(SpecModel model, List<Advice> advice)
    {
        var spec = model.Spec;
        OrderedDictionary<string, LoneNode> nodes = [];
        var calls = model.Watches.Where(watch => watch.Watch.Kind == WatchKind.Guarantee).ToList();
        foreach (var watch in calls)
        {
            var call = watch.Watch.Contract!.Value.Call;
            if (NodeAlone.Of(spec, call.Node, call) is { } alone)
            {
                var arguments = call.Parameters.Select(parameter =>
                    alone.Inputs.Any(input => input.Name == parameter.Name)
                        ? parameter.Type.Name
                        : string.Join(' ', Evaluator.Leaves(parameter.Definition))
                );
                var signature = $"{call.Node}({string.Join(", ", arguments)})";
                nodes.TryAdd(signature, new(call.Node, alone, IsCalled: true, []));
                nodes[signature].Calls.AddRange(BehavesAsAlone(call, alone) ? [watch] : []);
            }
        }

        foreach (var (name, node) in spec.Module.Nodes.Where(node => !calls.Exists(watch => watch.Watch.Name == node.Key)))
        {
            if (NodeAlone.Of(spec, name) is { } alone)
            {
                nodes[name] = new(name, alone, IsCalled: false, []);
            }
            else if (node.HasGuarantee)
            {
                advice.Add(
                    new(
                        "not-proved",
                        $"{node.Name.Span.ShortPlace}: the guarantee of '{name}' is not proved, since it needs a call to give it types or constants."
                    )
                );
            }
        }

        return
        [
            .. nodes.Select(pair =>
                nodes.Values.Count(other => other.Name == pair.Value.Name) > 1 ? pair.Value with { Name = pair.Key } : pair.Value
            ),
        ];
    }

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

    // Alone, a node counts steps from its own start, has a period if it has no parameters, and gives each literal one type.
    private static bool BehavesAsAlone(NodeCall call, CheckedSpec alone) =>
        !call.Operands.Any(operand => operand is Constant { IsUntyped: true }) && !Reads(call, alone.Inputs.Count == 0);

    private static bool Reads(NodeCall call, bool minds) =>
        call
            .Inner.Concat(new[] { call.Rely, call.Guarantee }.OfType<Expr>())
            .SelectMany(expr => expr.Flatten())
            .Any(part =>
                part is BuiltIn { Kind: not BuiltInKind.Time }
                || minds && part is BuiltIn or Temporal { Interval.Clock: ClockKind.Time }
                || part is NodeCall inner && Reads(inner, minds)
            );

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
