using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

// The kinds of expression that have memory or name something that may. None is left in the stream equations.

internal sealed class StreamRef : Expr
{
    public StreamRef(NamedStream stream, DataType type, SourceSpan span)
        : base(type, span)
    {
        Stream = stream;
        IsFuture = stream.IsDefined && stream.Definition.IsFuture;
    }

    public NamedStream Stream { get; }
}

/// <summary><c>first fby next</c>.</summary>
internal sealed class Delay(Expr first, Expr next, SourceSpan span) : Expr(first.Type, span, first, next)
{
    public override Expr With(IReadOnlyList<Expr> replaced) => new Delay(replaced[0], replaced[1], Span);
}

internal sealed class Initially(Expr first, Expr later, SourceSpan span) : Expr(first.Type, span, first, later)
{
    public override Expr With(IReadOnlyList<Expr> replaced) => new Initially(replaced[0], replaced[1], Span);
}

internal sealed class Drop(int count, Expr operand, SourceSpan span) : Expr(operand.Type, span, operand)
{
    public int Count => count;
}

internal enum TemporalOp
{
    Previous,
    Rising,
    Falling,
    Changed,
    Once,
    Historically,
    Since,

    /// <summary>Its interval is <c>[d, inf]</c>.</summary>
    Held,
    SumOver,
    MinOver,
    MaxOver,
    MeanOver,
    CountOver,
    Next,
    Eventually,
    Always,
    Until,
    Release,
}

internal enum ClockKind
{
    Steps,
    Time,

    /// <summary>An integer stream, named after <c>by</c>.</summary>
    Stream,
}

/// <summary>A closed interval, in steps, microseconds or the units of a stream. <paramref name="High"/> is null for <c>inf</c>.</summary>
internal readonly record struct Interval(ClockKind Clock, long Low, long? High)
{
    public static Interval Always => new(ClockKind.Steps, 0, null);

    public static Interval OneStep => new(ClockKind.Steps, 1, 1);
}

/// <summary>A temporal operator. A <c>by</c> clock is its last operand.</summary>
internal sealed class Temporal : Expr
{
    public Temporal(TemporalOp op, Interval interval, DataType type, SourceSpan span, params IReadOnlyList<Expr> operands)
        : base(type, span, operands)
    {
        Op = op;
        Interval = interval;
        IsFuture |= op >= TemporalOp.Next;
    }

    public TemporalOp Op { get; }

    public Interval Interval { get; }

    public Expr? Clock => Interval.Clock == ClockKind.Stream ? Operands[^1] : null;
}

internal sealed class Restart(Expr body, Expr condition, SourceSpan span) : Expr(body.Type, span, body, condition);

internal sealed class Activate(Expr body, Expr condition, Expr before, SourceSpan span) : Expr(body.Type, span, body, condition, before);

/// <summary>One call of a node, with the node's body checked afresh for it. Its operands are the arguments.</summary>
internal sealed class NodeCall : Expr
{
    public NodeCall(string node, IReadOnlyList<NamedStream> parameters, Body body, NamedStream result, SourceSpan span)
        : base(result.Type, span, [.. parameters.Select(parameter => parameter.Definition)])
    {
        Node = node;
        Parameters = parameters;
        Body = body;
        Result = result;
        IsFuture = result.Definition.IsFuture;
    }

    public string Node { get; }

    /// <summary>Each is defined as its argument.</summary>
    public IReadOnlyList<NamedStream> Parameters { get; }

    public Body Body { get; }

    public NamedStream Result { get; }

    /// <summary>The node's <c>rely</c>, with the refinements of its parameters' types.</summary>
    public Expr? Rely { get; init; }

    public Expr? Guarantee { get; init; }

    /// <summary>Every expression in the node's body, apart from its contract.</summary>
    public IEnumerable<Expr> Inner => [.. Body.Expressions, Result.Definition];
}

/// <summary>A machine's active state. <see cref="InState"/> tests it.</summary>
internal sealed class StateOf(Machine machine, SourceSpan span) : Expr(machine.Type, span)
{
    public Machine Machine => machine;
}

/// <summary>Whether a state is active, along with all those around it.</summary>
internal sealed class InState(MachineState state, SourceSpan span) : Expr(ScalarType.Bool, span)
{
    public MachineState State => state;
}

/// <summary>A machine's output, or with <paramref name="isLast"/> its value at the machine's step before.</summary>
internal sealed class OutputRef(MachineOutput output, bool isLast, SourceSpan span) : Expr(output.Type, span)
{
    public MachineOutput Output => output;

    public bool IsLast => isLast;
}
