using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Defines a state machine by delays, and makes each state a block that is activated and restarted.</summary>
internal sealed class MachineFlattener(Flattener flattener)
{
    private readonly Dictionary<Machine, Parts> machines = [];
    private readonly Dictionary<MachineState, Context> bodies = [];
    private readonly Dictionary<MachineOutput, (Variable Value, Variable Last)> outputs = [];
    private readonly Dictionary<(MachineState, MachineOutput), Variable> sets = [];
    private readonly HashSet<MachineState> restarted = [];
    private readonly Queue<Machine> undefined = [];

    private EquationSet Set => flattener.Set;

    public Signal SignalOf(Machine machine, Func<Expr?, Variable?> known) =>
        new(machine.Path, machines[machine].State, known(machines[machine].Context.Active));

    public Signal SignalOf(MachineOutput output, string name, Func<Expr?, Variable?> known) =>
        new(name, outputs[output].Value, known(OutputContext(output).Active));

    /// <summary>The variables of every machine and output, which are computed whether or not anything reads them.</summary>
    public IEnumerable<Variable> Named =>
        machines.Values.Select(parts => parts.State).Concat(outputs.Values.Select(output => output.Value));

    public void Declare(Machine machine, Context outer, string prefix)
    {
        var (path, span) = (prefix + machine.Name, machine.Span);
        var context = Set.Own(new StateOf(machine, span), outer) with { Name = path.Replace('.', '_') };
        var parts = machines[machine] = new(
            context,
            new(context.Name, machine.Type, context.Loops, span) { UserName = path },
            new($"{context.Name}_enters_afresh", ScalarType.Bool, context.Loops, span)
        );
        foreach (var output in machine.Outputs)
        {
            var name = (prefix + output.Name).Replace('.', '_');
            outputs[output] = (
                new(name, output.Type, context.Loops, output.Span) { UserName = output.Name },
                new($"{name}_last", output.Type, context.Loops, output.Span)
            );
        }

        restarted.UnionWith(machine.States.SelectMany(state => state.Transitions).Where(move => move.IsFresh).Select(move => move.Target));
        foreach (var state in machine.States)
        {
            var name = $"{context.Name}_{state.Name}";
            var body = bodies[state] = Within(name, state, parts.State.Ref, parts.Afresh.Ref) with { State = state };
            flattener.Declare(state.Body, body, $"{path}.{state.Name}.");
            foreach (var output in state.Sets.Keys)
            {
                sets[(state, output)] = new($"{name}_{output.Name}", output.Type, context.Loops, state.Sets[output].Span)
                {
                    UserName = output.Name,
                };
            }
        }

        undefined.Enqueue(machine);
    }

    public Expr Use(Expr expr, Context context)
    {
        switch (expr)
        {
            case InState test:
                return bodies[test.State].Active!;
            case StateOf { Machine: var machine }:
                var state = machines[machine].State.Ref;
                return machine.Parent is null
                    ? state
                    : new Conditional(bodies[machine.Parent].Active!, state, Terms.Number(machine.Type, 0, expr.Span), expr.Span);
            case OutputRef { IsLast: true } last:
                return outputs[last.Output].Last.Ref;
        }

        // Inside a state, an output is what that state sets, so states may order their outputs differently.
        var output = ((OutputRef)expr).Output;
        for (var around = context.State; around is not null; around = around.Machine.Parent)
        {
            if (around.Sets.ContainsKey(output) || around.Machine == output.Machine && ValueIn(around, output) is null)
            {
                return ValueIn(around, output) ?? outputs[output].Last.Ref;
            }
        }

        return outputs[output].Value.Ref;
    }

    /// <summary>Makes the equations of one machine that has none yet, if there is one.</summary>
    public bool DefineNext()
    {
        if (!undefined.TryDequeue(out var machine))
        {
            return false;
        }

        DefineTransitions(machine);
        foreach (var (state, (output, value)) in machine.States.SelectMany(state => state.Sets.Select(set => (state, set))))
        {
            Set.Define(sets[(state, output)], flattener.Flatten(value, bodies[state]), bodies[state], value.Span);
        }

        foreach (var output in machine.Outputs)
        {
            var ((value, last), context) = (outputs[output], OutputContext(output));
            Delay(last, flattener.Flatten(output.Initial, machines[machine].Context), value.Ref, context);
            Set.Define(value, ValueIn(machine, output) ?? last.Ref, context, output.Span);
            flattener.Demand(new(WatchKind.Refinement, output.Name, output.Span), output.Refinement, context);
        }

        return true;
    }

    // A nested machine's output keeps its value while the machine is inactive.
    private Context OutputContext(MachineOutput output) =>
        output.Initial is Constant or Compound { IsConstant: true }
            ? machines[output.Machine].Context with
            {
                Active = machines[output.Machine.Outermost].Context.Active,
            }
            : machines[output.Machine].Context;

    private Context Within(string name, MachineState state, Expr current, Expr afresh)
    {
        var machine = state.Machine;
        var isCurrent = Terms.Test(Op.Equal, current, Terms.Number(machine.Type, state.Index, state.Span));
        var context = flattener.While(name, isCurrent, machines[machine].Context, state.Span) with { Name = name };

        return restarted.Contains(state) ? flattener.RestartingAt($"{name}_restarts", afresh, context, state.Span) : context;
    }

    private void DefineTransitions(Machine machine)
    {
        var ((context, current, afresh), span) = (machines[machine], machine.Span);
        var initial = machine
            .Initial.AsEnumerable()
            .Reverse()
            .Aggregate(
                Terms.Number(machine.Type, 0, span),
                (later, choice) =>
                    choice.Condition is null
                        ? Code(choice.State)
                        : new Conditional(flattener.Flatten(choice.Condition, context), Code(choice.State), later, span)
            );

        // A strong machine tests the guards of the state that it was in, which restart a step after that state's body did.
        var from = machine.IsWeak ? current.Ref : Set.Delay($"{context.Name}_before", initial, current.Ref, context, span);
        var wasAfresh = Set.Delay($"{context.Name}_entered_afresh", Terms.Truth(false, span), afresh.Ref, context, span);
        var moves = machine.States.SelectMany(state => state.Transitions).ToList();
        var places = new Dictionary<Transition, int>(ReferenceEqualityComparer.Instance);
        moves.ForEach(move => places.Add(move, places.Count));
        var taken = Number(0);
        foreach (var state in machine.States.Where(state => state.Transitions.Count > 0).Reverse())
        {
            var guards = machine.IsWeak ? bodies[state] : Within($"{context.Name}_from_{state.Name}", state, from, wasAfresh);
            taken = state
                .Transitions.AsEnumerable()
                .Reverse()
                .Aggregate(
                    taken,
                    (later, move) =>
                        new Conditional(
                            Terms.And(guards.Active, flattener.Flatten(move.Guard, guards)),
                            Number(places[move] + 1),
                            later,
                            span
                        )
                );
        }

        taken = Set.Shared($"{context.Name}_transition", taken, context, span);
        var (to, isFresh) = (from, (Expr?)null);
        for (var i = moves.Count; i > 0; i--)
        {
            var isTaken = Terms.Test(Op.Equal, taken, Number(i));
            to = new Conditional(isTaken, Code(moves[i - 1].Target), to, span);
            isFresh = moves[i - 1].IsFresh ? Terms.Or(isFresh, isTaken) : isFresh;
        }

        isFresh ??= Terms.Truth(false, span);
        if (machine.IsWeak)
        {
            Delay(current, initial, to, context);
            Delay(afresh, Terms.Truth(false, span), isFresh, context);
        }
        else
        {
            Set.Define(current, to, context, span);
            Set.Define(afresh, isFresh, context, span);
        }

        Expr Number(int value) => Terms.Number(ScalarType.Int32, value, span);

        Expr Code(MachineState state) => Terms.Number(machine.Type, state.Index, span);
    }

    private void Delay(Variable variable, Expr first, Expr next, Context context) =>
        Set.All[variable] = new DelayEquation(variable, first, next)
        {
            Active = context.Active,
            Reset = context.Reset,
            Span = variable.Span,
        };

    // The output's value as the machine's states set it, or null if none does.
    private Expr? ValueIn(Machine machine, MachineOutput output) =>
        machine
            .States.AsEnumerable()
            .Reverse()
            .Aggregate(
                (Expr?)null,
                (others, state) =>
                    ValueIn(state, output) is { } value
                        ? new Conditional(bodies[state].Active!, value, others ?? outputs[output].Last.Ref, output.Span)
                        : others
            );

    private Expr? ValueIn(MachineState state, MachineOutput output) =>
        sets.GetValueOrDefault((state, output))?.Ref
        ?? state.Body.Machines.Select(inner => ValueIn(inner, output)).FirstOrDefault(value => value is not null);

    /// <param name="Afresh">Whether the active state was entered by <c>then</c>, and runs for the first time since.</param>
    private sealed record Parts(Context Context, Variable State, Variable Afresh);
}
