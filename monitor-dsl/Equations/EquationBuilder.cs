using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>From a checked spec to its stream equations.</summary>
internal sealed class EquationBuilder(CheckedSpec spec, LoweringOptions options, DiagnosticBag diagnostics)
{
    private readonly Flattener flattener = new(spec, options, diagnostics);

    private EquationSet Set => flattener.Set;

    /// <summary>An expression with no memory, such as a binding, with its node calls written out.</summary>
    public static Expr Stateless(CheckedSpec spec, Expr expr) => new Flattener(spec, LoweringOptions.Flight, new()).Flatten(expr, new(""));

    public EquationSystem Build()
    {
        var models = spec.Inputs.Select(input => input.Model).OfType<NamedStream>().Where(_ => options.UsesModels).ToList();
        flattener.Declare(spec.Body with { Streams = [.. models, .. spec.Body.Streams] }, new(""), "");
        flattener.DefineAll();

        List<Watch> watches = [.. spec.Triggers.Select(OfTrigger)];
        List<Signal> signals = [.. models.Select(SignalOf)];
        var (later, present) = (
            spec.Body.Streams.Where(stream => stream.Definition.IsFuture),
            spec.Body.Streams.Where(stream => !stream.Definition.IsFuture)
        );
        if (options.Traces)
        {
            watches.AddRange(
                later.Select(stream => OfCondition(new(WatchKind.Stream, stream.Name, stream.Span), stream.Definition, negated: false))
            );
            signals.AddRange(
                present.Select(SignalOf).Concat(spec.Body.Machines.SelectMany(machine => machine.WithNested).SelectMany(SignalsOf))
            );
        }

        foreach (var probe in options.Probes.Distinct())
        {
            watches.AddRange(
                probe.IsFuture ? [OfCondition(new(WatchKind.Probe, "probe", probe.Span) { Probe = probe }, probe, negated: false)] : []
            );
            signals.AddRange(probe.IsFuture ? [] : [SignalOf(probe)]);
        }

        flattener.DefineAll();
        watches.AddRange(flattener.Contracts);
        var roots = present
            .Select(flattener.VariableOf)
            .Concat(flattener.Machines.Named)
            .Concat(Terms.Variables(watches.SelectMany(watch => watch.Needs)))
            .Concat(signals.SelectMany(signal => new[] { signal.Value, signal.Known }).OfType<Variable>())
            .Concat(Set.All.Keys.Where(variable => variable.UserName is not null));
        var equations = new Scheduler(Set.All, diagnostics).Order(roots);
        return new(equations, Doubts.Attach(equations, watches), signals);
    }

    private Watch OfTrigger(Trigger trigger) =>
        OfCondition(
            new(WatchKind.Trigger, trigger.Name, trigger.Condition.Span) { Trigger = trigger },
            trigger.Condition,
            trigger.IsRequirement
        ) with
        {
            Arguments =
            [
                .. trigger.Arguments.Select(argument =>
                    (
                        argument.Name,
                        flattener.Flatten(argument.Value, new($"{trigger.Name}_{argument.Name}")),
                        Started(argument.Value, trigger)
                    )
                ),
            ],
        };

    // A trigger that answers at once takes its arguments only when it fires, by when its own inputs have arrived.
    private Expr? Started(Expr argument, Trigger trigger) =>
        !trigger.Condition.IsFuture && Set.Reads.Of(argument).IsSubsetOf(Set.Reads.Of(trigger.Condition)) ? null : Set.Started(argument);

    private Watch OfCondition(Watch watch, Expr condition, bool negated)
    {
        var context = new Context(watch.Name);
        var truth = condition.IsFuture ? null : flattener.Flatten(condition, context);
        return watch with
        {
            Started = Set.Started(condition),
            Fires = truth is not null && negated ? Terms.Not(truth) : truth,
            Future = truth is null ? new FutureBuilder(flattener, watch.Name).Formula(condition, context, negated) : null,
            Reads = Set.Reads.Of(condition).Select(read => read.Input).ToHashSet(),
        };
    }

    private Signal SignalOf(NamedStream stream) => new(stream.Name, flattener.VariableOf(stream), Known(Set.Started(stream.Definition)));

    private Signal SignalOf(Expr probe)
    {
        var (variable, context) = (new Variable("probe", probe.Type, [], probe.Span), new Context("probe"));
        Set.Define(variable, flattener.Flatten(probe, context), Set.Own(probe, context), probe.Span);
        return new(probe.Span.Text, variable, Known(Set.Started(probe)), probe);
    }

    private IEnumerable<Signal> SignalsOf(Machine machine) =>
        [
            flattener.Machines.SignalOf(machine, Known),
            .. machine.Outputs.Select(output =>
                flattener.Machines.SignalOf(
                    output,
                    spec.Module.Scope.Find(output.Name)?.Span == output.Span ? output.Name : $"{machine.Path}.{output.Name}",
                    Known
                )
            ),
        ];

    private Variable? Known(Expr? started) =>
        started is null
            ? null
            : (
                (VariableRef)
                    Set.Shared("known", started is Constant ? new Cast(started, ScalarType.Bool, started.Span) : started, new(""), default)
            ).Variable;
}
