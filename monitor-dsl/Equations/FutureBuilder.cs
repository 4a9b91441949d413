using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Rewrites one expression that depends on the future with five operators, over parts that do not.</summary>
internal sealed class FutureBuilder(Flattener flattener, string name)
{
    private readonly Dictionary<Expr, FutureOperand> built = [];
    private readonly List<FutureNode> nodes = [];

    public FutureFormula Formula(Expr expr, Context context, bool negated)
    {
        var root = Build(expr, context);
        return new(name, negated ? root.Not : root, nodes, flattener.Spec.Step);
    }

    private FutureOperand Build(Expr expr, Context context) =>
        built.TryGetValue(expr, out var known) ? known : built[expr] = BuildOnce(expr, context);

    private FutureOperand BuildOnce(Expr expr, Context context)
    {
        var started = flattener.Set.Own(expr, context).Active;
        switch (expr)
        {
            case { IsFuture: false }:
                return Add(new(FutureKind.Now, expr.Span) { Now = flattener.Flatten(expr, context), Started = started });
            case StreamRef { Stream: var stream }:
                return Build(stream.Definition, flattener.HomeOf(stream));
            case NodeCall call:
                flattener.Nodes.Enter(call, context);
                return Build(call.Result.Definition, flattener.HomeOf(call.Result));
            case Conditional:
                return Join(FutureKind.Or, Join(FutureKind.And, Part(0), Part(1)), Join(FutureKind.And, Part(0).Not, Part(2)));
            case Operation operation:
                return operation.Op switch
                {
                    Op.Not => Part(0).Not,
                    Op.And => Join(FutureKind.And, Part(0), Part(1)),
                    Op.Or => Join(FutureKind.Or, Part(0), Part(1)),
                    Op.Implies => Join(FutureKind.Or, Part(0).Not, Part(1)),
                    Op.Xor or Op.NotEqual => Join(FutureKind.Xor, Part(0), Part(1)),
                    _ => Join(FutureKind.Xor, Part(0), Part(1)).Not,
                };
        }

        var (temporal, p) = ((Temporal)expr, Part(0));
        return temporal.Op switch
        {
            TemporalOp.Previous or TemporalOp.Once => Window(FutureKind.Since, null, p),
            TemporalOp.Historically => Window(FutureKind.Since, null, p.Not).Not,
            TemporalOp.Since => Window(FutureKind.Since, p, Part(1)),
            TemporalOp.Held => Window(FutureKind.Since, p, p),
            TemporalOp.Rising => Becomes(p),
            TemporalOp.Falling => Becomes(p.Not),
            TemporalOp.Changed => Join(FutureKind.Or, Becomes(p), Becomes(p.Not)),
            TemporalOp.Next or TemporalOp.Eventually => Window(FutureKind.Until, null, p),
            TemporalOp.Always => Window(FutureKind.Until, null, p.Not).Not,
            TemporalOp.Until => Window(FutureKind.Until, p, Part(1)),
            _ => Window(FutureKind.Until, p.Not, Part(1).Not).Not,
        };

        FutureOperand Part(int index) => Build(expr.Operands[index], context);

        FutureOperand Join(FutureKind kind, FutureOperand left, FutureOperand right) =>
            Add(
                new(kind, expr.Span)
                {
                    Left = left,
                    Right = right,
                    Started = started,
                }
            );

        FutureOperand Becomes(FutureOperand truth) => Join(FutureKind.And, truth, Window(FutureKind.Since, null, truth.Not));

        FutureOperand Window(FutureKind kind, FutureOperand? left, FutureOperand right) =>
            Add(
                new(kind, expr.Span)
                {
                    Left = left,
                    Right = right,
                    Started = started,
                    Interval = temporal.Interval,
                    Clock = temporal.Clock is null ? null : flattener.Past.Clock(temporal, context),
                    Room =
                        kind == FutureKind.Since && temporal.Interval is { Low: > 0, High: not null }
                            ? Room.ForRuns($"{name}_runs", expr.Span, temporal.Interval, flattener.Spec.Step)
                            : null,
                }
            );
    }

    private FutureOperand Add(FutureNode node)
    {
        nodes.Add(node);
        return new(node);
    }
}
