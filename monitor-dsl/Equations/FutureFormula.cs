using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Equations;

internal enum FutureKind
{
    /// <summary>A part that is known at its own step.</summary>
    Now,
    And,
    Or,
    Xor,
    Since,
    Until,
}

internal readonly record struct FutureOperand(FutureNode Node, bool IsNegated = false)
{
    public FutureOperand Not => this with { IsNegated = !IsNegated };
}

/// <summary>One operator of a formula that depends on the future. It gives its verdicts in step order, later than their steps.</summary>
internal sealed class FutureNode(FutureKind kind, SourceSpan span)
{
    public FutureKind Kind => kind;

    public SourceSpan Span => span;

    public Expr? Now { get; init; }

    /// <summary>For <c>since</c> and <c>until</c>, absent when it is simply true.</summary>
    public FutureOperand? Left { get; init; }

    public FutureOperand Right { get; init; }

    public Interval Interval { get; init; }

    /// <summary>The value of a <c>by</c> clock.</summary>
    public Expr? Clock { get; init; }

    /// <summary>For a <c>since</c> that keeps a queue.</summary>
    public Room? Room { get; init; }

    public Expr? Started { get; init; }

    public IEnumerable<FutureNode> Operands => new[] { Left?.Node, Right.Node }.OfType<FutureNode>();
}

/// <summary>The longest wait for a verdict: the sum of so many steps, so much time, and so many counts of <c>by</c> clocks.</summary>
internal readonly record struct Horizon(Int128 Steps, Int128 Microseconds, Int128 Counts);

/// <summary>A formula's operators, each after its operands, and the room for the steps that wait for them.</summary>
internal sealed class FutureFormula
{
    public FutureFormula(string name, FutureOperand root, IReadOnlyList<FutureNode> nodes, StepPolicy policy)
    {
        (Root, Nodes) = (root, nodes);
        Horizon = new(Wait(ClockKind.Steps), Wait(ClockKind.Time), Wait(ClockKind.Stream));
        var canRunOut = nodes.Any(node => node is { Kind: FutureKind.Until, Interval.Clock: not ClockKind.Steps });

        // One entry for the step in hand, and one for the extra step at the end of a run.
        Room = new(name, root.Node.Span, canRunOut, policy, rate => 2 + Longest(window => Room.StepsIn(window, policy, rate)));
        foreach (var room in nodes.Select(node => node.Room).OfType<Room>())
        {
            room.Backlog = Room;
        }

        Int128 Wait(ClockKind clock) => Longest(window => window.Clock == clock ? window.High!.Value : 0);
    }

    /// <summary>True where the watch fires.</summary>
    public FutureOperand Root { get; }

    public IReadOnlyList<FutureNode> Nodes { get; }

    public Horizon Horizon { get; }

    public Room Room { get; }

    private Int128 Longest(Func<Interval, Int128> length)
    {
        var waits = new Int128[Nodes.Count];
        Dictionary<FutureNode, int> places = [];
        foreach (var node in Nodes)
        {
            var at = places[node] = places.Count;
            waits[at] =
                Int128.Max(WaitOf(node.Left?.Node), WaitOf(node.Right.Node)) + (node.Kind == FutureKind.Until ? length(node.Interval) : 0);
        }

        return WaitOf(Root.Node);

        Int128 WaitOf(FutureNode? node) => node is null ? 0 : waits[places[node]];
    }
}
