using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Defines <c>drop</c>: looking a step ahead takes off one delay, and passes through operators and names.</summary>
internal sealed class Lookahead(Flattener flattener)
{
    private readonly Dictionary<(NamedStream, int), Variable> ahead = [];
    private readonly HashSet<Drop> refused = [];
    private int work;

    /// <summary>The value that <paramref name="expr"/> will have so many steps from now.</summary>
    public Expr Of(Drop drop, int steps, Expr expr, Context context)
    {
        if (steps == 0 || expr is Constant or Compound { IsConstant: true } or LoopRef or TunableRef)
        {
            return flattener.Flatten(expr, context);
        }

        if (steps > Limits.Lookahead || ++work > Limits.Expansion / 10)
        {
            return Refuse(drop, expr, $"it would look over {Limits.Lookahead} steps ahead");
        }

        switch (expr)
        {
            case Delay or Initially:
                return Of(drop, expr is Delay ? steps - 1 : steps, expr.Operands[1], context);
            case Temporal { Op: <= TemporalOp.Changed, Operands: [var p] } edge:
                var before = Of(drop, steps - 1, p, context);
                return edge.Op switch
                {
                    TemporalOp.Previous => before,
                    TemporalOp.Rising => Terms.And(Of(drop, steps, p, context), Terms.Not(before)),
                    TemporalOp.Falling => Terms.And(Terms.Not(Of(drop, steps, p, context)), before),
                    _ => Terms.Test(Op.NotEqual, Of(drop, steps, p, context), before),
                };
            case Drop inner:
                return Of(drop, steps + inner.Count, inner.Operands[0], context);
            case BuiltIn { Kind: BuiltInKind.Step } when !context.CanPause:
                return new Operation(Op.Add, expr.Type, expr.Span, expr, Terms.Number(expr.Type, steps, expr.Span));
            case StreamRef named:
                return OfStream(drop, steps, named.Stream, context);
            case NodeCall call when !context.IsImplied:
                flattener.Nodes.Enter(call, context);
                return OfStream(drop, steps, call.Result, context);
            case Comprehension all:
                return all.With(
                    [
                        Of(
                            drop,
                            steps,
                            all.Body,
                            all.Loops[0].IsImplied ? context : context with { Loops = [.. context.Loops, .. all.Loops] }
                        ),
                    ]
                );
            case Operation or Cast or Conditional or FieldOf or ElementOf or Compound or WithElement:
                return expr.With([.. expr.Operands.Select(operand => Of(drop, steps, operand, context))]);
            default:
                return Refuse(drop, expr, $"it would need '{expr.Span.Text}' {steps} step{(steps == 1 ? "" : "s")} from now");
        }
    }

    private Expr OfStream(Drop drop, int steps, NamedStream stream, Context user)
    {
        var home = flattener.Nodes.Inlined(stream) is null ? flattener.HomeOf(stream) : null;
        if (home is null || home.Reset is not null || home.CanPause != user.CanPause || home.CanPause && home.Active != user.Active)
        {
            return Refuse(drop, stream.Definition, $"'{stream.Name}' may restart, or advances at other steps");
        }

        if (!ahead.TryGetValue((stream, steps), out var variable))
        {
            ahead[(stream, steps)] = variable = new($"{home.Name}_ahead_{steps}", stream.Type, home.Loops, drop.Span)
            {
                UserName = $"drop({steps}, {stream.Name})",
            };
            flattener.Set.Define(variable, Of(drop, steps, stream.Definition, home), flattener.Set.Own(stream.Definition, home), drop.Span);
        }

        return variable.Ref;
    }

    private Expr Refuse(Drop drop, Expr expr, string reason)
    {
        if (refused.Add(drop))
        {
            flattener.Diagnostics.Error(
                drop.Span,
                $"'drop' cannot skip {drop.Count} here: {reason}",
                "Prepend as many constants with '++', or use 'next' or 'eventually' in a trigger."
            );
        }

        return Evaluator.Zero(expr.Type, expr.Span);
    }
}
