using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

internal sealed class Machine(string name, SourceSpan span, EnumType type, MachineState? parent) : Declaration(name, span)
{
    /// <summary>Its states, numbered from 0 in the spec's order.</summary>
    public EnumType Type => type;

    /// <summary>The state that holds it, if it is nested.</summary>
    public MachineState? Parent => parent;

    public Machine Outermost => parent?.Machine.Outermost ?? this;

    /// <summary><c>phase.flying.leg</c> for a nested machine.</summary>
    public string Path => parent is null ? Name : $"{parent.Path}.{Name}";

    /// <summary>Whether it uses <c>until</c>, so that a transition takes effect at the next step.</summary>
    public bool IsWeak { get; set; }

    public List<MachineState> States { get; } = [];

    public List<MachineOutput> Outputs { get; } = [];

    /// <summary>The first whose condition holds is the initial state. The last has no condition.</summary>
    public List<(Expr? Condition, MachineState State)> Initial { get; } = [];

    /// <summary>It, and every machine inside its states.</summary>
    public IEnumerable<Machine> WithNested =>
        [this, .. States.SelectMany(state => state.Body.Machines).SelectMany(inner => inner.WithNested)];

    /// <summary>Every expression written inside it.</summary>
    public IEnumerable<Expr> Expressions =>
        [
            .. Initial.Select(choice => choice.Condition).OfType<Expr>(),
            .. Outputs.Select(output => output.Initial),
            .. States.SelectMany(state =>
                state.Body.Expressions.Concat(state.Sets.Values).Concat(state.Transitions.Select(move => move.Guard))
            ),
        ];
}

internal sealed class MachineState(string name, SourceSpan span, Machine machine, int index) : Declaration(name, span)
{
    public Machine Machine => machine;

    public int Index => index;

    public string Path => $"{machine.Path}.{Name}";

    public Body Body { get; set; } = new([], []);

    public Dictionary<MachineOutput, Expr> Sets { get; } = [];

    public List<Transition> Transitions { get; } = [];
}

/// <summary><paramref name="IsFresh"/> for <c>then</c>, which restarts the target; otherwise <c>resume</c>.</summary>
internal sealed record Transition(Expr Guard, MachineState Target, bool IsFresh);

internal sealed class MachineOutput(string name, SourceSpan span, Machine machine, DataType type) : Declaration(name, span)
{
    public Machine Machine => machine;

    public DataType Type => type;

    public Expr Initial { get; set; } = null!;

    /// <summary>What its refined type demands of it.</summary>
    public Expr? Refinement { get; set; }
}
