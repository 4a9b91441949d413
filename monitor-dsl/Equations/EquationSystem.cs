using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Equations;

/// <summary>A spec as flat equations, in an order in which each needs only those before it.</summary>
internal sealed record EquationSystem(IReadOnlyList<Equation> Equations, IReadOnlyList<Watch> Watches, IReadOnlyList<Signal> Signals);

/// <summary>A value that can be read after each step, whenever <paramref name="Known"/> is absent or true.</summary>
/// <param name="Probe">The expression, if it is one of the lowering's probes and not a column of the trace.</param>
internal sealed record Signal(string Name, Variable Value, Variable? Known, Expr? Probe = null);

internal enum WatchKind
{
    Trigger,

    /// <summary>A named stream that depends on the future. It "fires" where it is true, as a probe does.</summary>
    Stream,
    Probe,

    /// <summary>Fires where a call breaks its node's <c>rely</c>.</summary>
    Rely,

    /// <summary>Fires where a call's <c>rely</c> has held so far and its <c>guarantee</c> does not.</summary>
    Guarantee,

    /// <summary>Fires where a stream or an output leaves its refined type.</summary>
    Refinement,
}

/// <summary>Something that gives a verdict about each step from its start.</summary>
internal sealed record Watch(WatchKind Kind, string Name, SourceSpan Span)
{
    public Trigger? Trigger { get; init; }

    public Expr? Probe { get; init; }

    /// <summary>For a contract, the call and the variable that holds its result.</summary>
    public (NodeCall Call, Variable Result)? Contract { get; init; }

    public Expr? Started { get; init; }

    /// <summary>When it fires, unless it depends on the future.</summary>
    public Expr? Fires { get; init; }

    public FutureFormula? Future { get; init; }

    public IReadOnlyList<(string Name, Expr Value, Expr? Started)> Arguments { get; init; } = [];

    /// <summary>The inputs that its condition reads in any way.</summary>
    public IReadOnlySet<Input> Reads { get; init; } = new HashSet<Input>();

    /// <summary>The windows whose running out of room leaves it undecided: while they lack an entry or, through memory, from then on.</summary>
    public IReadOnlyList<(WindowEquation Window, bool Lasts)> Doubts { get; init; } = [];

    public IEnumerable<Expr?> Condition =>
        [Started, Fires, .. Future?.Nodes.SelectMany(node => new[] { node.Now, node.Clock, node.Started }) ?? []];

    public IEnumerable<Expr?> Needs => [.. Condition, .. Arguments.SelectMany(argument => new[] { argument.Value, argument.Started })];
}
