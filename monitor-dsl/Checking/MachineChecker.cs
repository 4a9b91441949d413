using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Declares one machine with its states and outputs, and later checks what they do.</summary>
internal sealed class MachineChecker
{
    private readonly Binder binder;
    private readonly YamlMap form;
    private readonly List<(MachineState State, YamlMap Form, Binder Binder, BodyChecker Body)> states = [];
    private readonly List<(MachineOutput Output, YamlValue Initial, DeclaredType Type)> outputs = [];

    public MachineChecker(YamlText name, YamlValue value, Binder binder, MachineState? parent)
    {
        this.binder = binder;
        var what = $"the machine '{name.Text}'";
        form = Diagnostics.Fields(value, what, SpecKeys.Machine);
        var written = Diagnostics.Entries(Diagnostics.Required(form, "states", name.Span, what), "'states'");
        var type = new EnumType(name.Text, ScalarType.Int32, [.. written.Select((state, index) => (state.Key.Text, (long)index))]);
        Machine = binder.Describe(new Machine(name.Text, name.Span, type, parent), form);
        binder.Scope.Declare(name.Text, new("a machine", name.Span, use => new StateOf(Machine, use)), Diagnostics);
        foreach (var (key, entry) in Diagnostics.Entries(form["outputs"], "'outputs'"))
        {
            DeclareOutput(key, entry);
        }

        foreach (var (key, entry) in written)
        {
            Scope.IsUsable(key.Text, key.Span, Diagnostics, keywordsToo: true);
            var fields = Diagnostics.Fields(entry, $"the state '{key.Text}'", SpecKeys.State);
            var state = binder.Describe(new MachineState(key.Text, key.Span, Machine, Machine.States.Count), fields);
            var inner = binder with { Scope = new(binder.Scope) };
            Machine.States.Add(state);
            states.Add((state, fields, inner, new(fields, inner, state)));
            state.Body = states[^1].Body.Body;
        }
    }

    public Machine Machine { get; }

    private DiagnosticBag Diagnostics => binder.Diagnostics;

    public static Symbol SymbolOf(MachineOutput output) =>
        new(
            "a machine's output",
            output.Span,
            use => output.Type == Unknown.NoType ? new Unknown(use) : new OutputRef(output, isLast: false, use)
        );

    public void Check()
    {
        var errors = Diagnostics.ErrorCount;
        foreach (var (output, initial, type) in outputs)
        {
            output.Initial = binder.RequirePresent(binder.Convert(binder.Bind(initial), output.Type));
            output.Refinement = type.Refinement(new OutputRef(output, isLast: false, output.Span), binder);
        }

        string? kind = null;
        foreach (var (state, fields, inner, body) in states)
        {
            body.Check();
            state.Body.Streams.ToList().ForEach(stream => inner.RequirePresent(stream.Definition));
            CheckSets(state, fields, inner);
            foreach (var key in fields.Entries.Select(entry => entry.Key).Where(key => key.Text is "unless" or "until"))
            {
                if ((kind ??= key.Text) != key.Text)
                {
                    Diagnostics.Error(
                        key.Span,
                        $"'{Machine.Name}' uses both 'unless' and 'until'",
                        $"A machine uses one kind: write '{kind}' here too."
                    );
                }

                fields[key.Text].Items().ToList().ForEach(transition => CheckTransition(state, transition, inner));
            }
        }

        Machine.IsWeak = kind == "until" || kind is null && form["initial"] is YamlList;
        CheckInitial(Diagnostics.Required(form, "initial", Machine.Span, $"the machine '{Machine.Name}'"));
        if (Diagnostics.ErrorCount == errors)
        {
            WarnOfUnreachableStates();
        }
    }

    private static bool Sets(MachineState state, MachineOutput output) =>
        state.Sets.ContainsKey(output) || state.Body.Machines.Any(inner => Sets(inner, output));

    private static bool Sets(Machine machine, MachineOutput output) => machine.States.Exists(state => Sets(state, output));

    private void DeclareOutput(YamlText name, YamlValue value)
    {
        var what = $"the output '{name.Text}'";
        var fields = Diagnostics.Fields(value, what, SpecKeys.Output);
        var initial = Diagnostics.Required(fields, "initial", name.Span, what);
        var type = fields["type"] is { } written
            ? binder.Module.Types.Resolve(written, binder)
            : new(binder.BindConstant(initial, null, "the initial value of an output with no 'type'").Type);
        var output = binder.Describe(new MachineOutput(name.Text, name.Span, Machine, type.Type), fields);
        binder.Scope.Declare(name.Text, SymbolOf(output), Diagnostics);
        Machine.Outputs.Add(output);
        outputs.Add((output, initial, type));
    }

    private void CheckSets(MachineState state, YamlMap fields, Binder inner)
    {
        List<MachineOutput> reachable = [];
        for (var around = Machine; around is not null; around = around.Parent?.Machine)
        {
            reachable.AddRange(around.Outputs);
        }

        foreach (var (key, value) in Diagnostics.Entries(fields["set"], "'set'"))
        {
            var bound = inner.RequirePresent(inner.Bind(value));
            if (reachable.Find(output => output.Name == key.Text) is { } output)
            {
                state.Sets[output] = inner.Convert(bound, output.Type);
                continue;
            }

            var near = Spelling.Suggest(key.Text, reachable.Select(other => other.Name));
            Diagnostics.Error(
                key.Span,
                $"'{key.Text}' is no output of this machine or of one around it",
                near ?? "Declare it under 'outputs'."
            );
        }

        foreach (
            var output in reachable.Where(o =>
                state.Body.Machines.Count(nested => Sets(nested, o)) + (state.Sets.ContainsKey(o) ? 1 : 0) > 1
            )
        )
        {
            Diagnostics.Error(
                state.Span,
                $"'{output.Name}' is set in two places that are active together in '{state.Name}'",
                "Set it in the state or in one nested machine."
            );
        }
    }

    private void CheckTransition(MachineState state, YamlValue value, Binder inner)
    {
        var fields = Diagnostics.Fields(value, "a transition", SpecKeys.Transition);
        var guard = inner.BindCondition(Diagnostics.Required(fields, "if", value.Span, "this transition"), "a guard");
        if (fields["then"] is null == fields["resume"] is null)
        {
            Diagnostics.Error(
                value.Span,
                "a transition has one of 'then' and 'resume'",
                "'then' enters a state afresh, and 'resume' as it was left."
            );
        }
        else if (FindState(fields["then"] ?? fields["resume"]!) is { } target)
        {
            state.Transitions.Add(new(guard, target, IsFresh: fields["then"] is not null));
        }
    }

    private void CheckInitial(YamlValue value)
    {
        var choices = value is YamlList { Items.Count: > 0 } list ? list.Items : [value];
        foreach (var choice in choices)
        {
            var fields = Diagnostics.LongForm(choice, "an initial choice", SpecKeys.InitialChoice, "state");
            var condition = fields["if"] is { } written ? binder.BindCondition(written, "an initial choice") : null;
            if (condition is not null && !Machine.IsWeak)
            {
                Diagnostics.Error(
                    choice.Span,
                    "only a machine that uses 'until' may choose its initial state",
                    "Give the initial state an 'unless' transition."
                );
            }
            else if (condition is null != (choice == choices[^1]))
            {
                Diagnostics.Error(choice.Span, "every initial choice has an 'if', but for the last", "End the list with {state: ...}.");
            }

            if (FindState(Diagnostics.Required(fields, "state", choice.Span, "this choice")) is { } state)
            {
                Machine.Initial.Add((condition, state));
            }
        }
    }

    private MachineState? FindState(YamlValue value)
    {
        var name = Diagnostics.Text(value, "a state's name");
        var state = Machine.States.Find(state => state.Name == name);
        if (state is null && name is not null)
        {
            var names = Machine.States.ConvertAll(other => other.Name);
            Diagnostics.Error(
                value.Span,
                $"'{Machine.Name}' has no state '{name}'",
                Spelling.Suggest(name, names) ?? $"Its states are {string.Join(", ", names)}."
            );
        }

        return state;
    }

    private void WarnOfUnreachableStates()
    {
        var reached = Machine.Initial.Select(choice => choice.State).ToHashSet();
        for (Queue<MachineState> next = new(reached); next.TryDequeue(out var state);)
        {
            state.Transitions.Select(transition => transition.Target).Where(reached.Add).ToList().ForEach(next.Enqueue);
        }

        foreach (var state in Machine.States.Where(state => !reached.Contains(state)))
        {
            Diagnostics.Warn(state.Span, $"no transition leads to the state '{state.Name}'", "Add one, or remove the state.");
        }
    }
}
