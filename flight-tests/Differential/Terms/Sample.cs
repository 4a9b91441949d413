namespace FlightMonitor.Tests.Differential.Terms;

/// <param name="Slots">The size of the fleet, for an input that is per vehicle; otherwise 0.</param>
internal sealed record InputTerm(string Name, Sort Sort, Value? Default, int Slots = 0);

internal sealed record ConstantTerm(string Name, Term Is, bool IsTunable);

internal sealed record StreamTerm(string Name, Term Is, bool IsTyped)
{
    public Sort Sort => Is.Sort;
}

internal sealed record Body(IReadOnlyList<StreamTerm> Streams, IReadOnlyList<MachineTerm> Machines)
{
    public Body Map(Func<Term, Term> change) =>
        new([.. Streams.Select(stream => stream with { Is = change(stream.Is) })], [.. Machines.Select(machine => machine.Map(change))]);
}

/// <summary>A transition, or a choice of the initial state.</summary>
internal sealed record Move(Term If, int Target, bool Resumes = false);

internal sealed record StateTerm(string Name, Body Body, IReadOnlyList<StreamTerm> Sets, IReadOnlyList<Move> Moves);

/// <param name="Choices">Tried before the first state, which is otherwise the initial one.</param>
internal sealed record MachineTerm(
    string Name,
    bool IsWeak,
    IReadOnlyList<Move> Choices,
    IReadOnlyList<(string Name, Value Initial)> Outputs,
    IReadOnlyList<StateTerm> States
)
{
    /// <summary>The name of the Boolean for each state, nested ones too.</summary>
    public IEnumerable<string> Paths =>
        States.SelectMany(state =>
            state
                .Body.Machines.SelectMany(inner => inner.Paths)
                .Select(path => $"{Name}.{state.Name}.{path}")
                .Prepend($"{Name}.{state.Name}")
        );

    public MachineTerm Map(Func<Term, Term> change) =>
        this with
        {
            Choices = [.. Choices.Select(move => move with { If = change(move.If) })],
            States =
            [
                .. States.Select(state => new StateTerm(
                    state.Name,
                    state.Body.Map(change),
                    [.. state.Sets.Select(set => set with { Is = change(set.Is) })],
                    [.. state.Moves.Select(move => move with { If = change(move.If) })]
                )),
            ],
        };
}

internal sealed record NodeTerm(string Name, IReadOnlyList<(string Name, Sort Sort, bool IsAny)> Parameters, Body Body, Term Returns);

internal sealed record TriggerTerm(string Name, bool IsRequirement, Term Condition, IReadOnlyList<Term> Arguments);

/// <param name="Inputs">Those whose updates make a step.</param>
internal sealed record Policy(IReadOnlyList<string> Inputs, long? EveryUs, bool WaitsForAll, int? MaxRate);

internal sealed record Update(string Input, int Slot, Value Value);

internal sealed record Row(long TimeUs, IReadOnlyList<Update> Updates);

/// <summary>A spec and a log to run it on.</summary>
internal sealed record Sample(
    int Seed,
    IReadOnlyList<Sort> Structs,
    IReadOnlyList<ConstantTerm> Constants,
    IReadOnlyList<InputTerm> Inputs,
    Policy Policy,
    IReadOnlyList<NodeTerm> Nodes,
    Body Body,
    IReadOnlyList<TriggerTerm> Triggers,
    IReadOnlyList<Row> Rows
)
{
    public string Name => $"m{Seed}";

    /// <summary>The sample with each whole expression changed.</summary>
    public Sample Map(Func<Term, Term> change) =>
        this with
        {
            Nodes = [.. Nodes.Select(node => node with { Body = node.Body.Map(change), Returns = change(node.Returns) })],
            Body = Body.Map(change),
            Triggers =
            [
                .. Triggers.Select(trigger =>
                    trigger with
                    {
                        Condition = change(trigger.Condition),
                        Arguments = [.. trigger.Arguments.Select(change)],
                    }
                ),
            ],
        };

    public bool Mentions(Func<Term, bool> wanted)
    {
        var found = false;
        Map(term =>
        {
            found |= Within(term);
            return term;
        });
        return found;

        bool Within(Term term) => wanted(term) || term.Args.Any(Within);
    }
}
