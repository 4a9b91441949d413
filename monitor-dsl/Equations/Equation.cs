using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>
/// Defines one variable. Its terms have no memory. At a step where <see cref="Reset"/> holds its memory goes back to the
/// beginning; then, if <see cref="Active"/> holds or is absent, it is computed.
/// </summary>
internal abstract record Equation(Variable Target)
{
    public Expr? Active { get; init; }

    public Expr? Reset { get; init; }

    /// <summary>The text that it comes from, for comments in generated code.</summary>
    public required SourceSpan Span { get; init; }

    /// <summary>The terms that it needs before it has a value.</summary>
    public IEnumerable<Expr?> Needs => [Active, Reset, .. Operands];

    protected abstract IEnumerable<Expr?> Operands { get; }
}

internal sealed record Definition(Variable Target, Expr Value) : Equation(Target)
{
    protected override IEnumerable<Expr?> Operands => [Value];
}

/// <summary><paramref name="Next"/> is stored when all else has been computed, so it may depend on the target.</summary>
internal sealed record DelayEquation(Variable Target, Expr First, Expr Next) : Equation(Target)
{
    protected override IEnumerable<Expr?> Operands => [First];
}

/// <summary>
/// Remembers the latest or the earliest step at which <paramref name="Event"/> held, and since which <paramref name="Holds"/>
/// has. Windows of any length share it. With no <paramref name="Clock"/> the target is just whether there is such a step.
/// </summary>
internal sealed record StampEquation(Variable Target, Expr? Holds, Expr Event, Expr? Clock, bool KeepsLatest) : Equation(Target)
{
    public static readonly StructType Stamp = new("stamp", [new("at", ScalarType.UInt64, 0), new("found", ScalarType.Bool, 8)], 16);

    protected override IEnumerable<Expr?> Operands => [Holds, Event, Clock];
}

/// <summary>An equation that keeps a queue. Where its <paramref name="Room"/> depends on the rate, it can run out.</summary>
internal abstract record WindowEquation(Variable Target, Expr Clock, long High, Room Room) : Equation(Target);

/// <summary><c>Holds since[Low, High] Event</c> with both bounds above 0, as a queue of merged runs of the event.</summary>
internal sealed record QueueEquation(Variable Target, Expr? Holds, Expr Event, Expr Clock, long Low, long High, Room Room)
    : WindowEquation(Target, Clock, High, Room)
{
    protected override IEnumerable<Expr?> Operands => [Holds, Event, Clock];
}

/// <summary>The sum, least or greatest of the values in <c>[0, High]</c>.</summary>
internal sealed record FoldEquation(Variable Target, Op Join, Expr Value, Expr Clock, long High, Room Room)
    : WindowEquation(Target, Clock, High, Room)
{
    protected override IEnumerable<Expr?> Operands => [Value, Clock];
}
