using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>Writes out a call of a node that is one Boolean formula over its parameters, so that an explanation can see into it.</summary>
internal static class Inlining
{
    private const int MostTerms = 40;

    /// <summary>An expression with the call's values, and a text of its own for each part; or null.</summary>
    public static Expr? Of(NodeCall call)
    {
        var (body, terms) = (call.Result.Definition, call.Result.Definition.Flatten());

        // A call starts as a whole. Written out, each operator starts with its own operands, which must come to the same.
        var varying = call.Parameters.Where(parameter => parameter.Definition is not Constant).ToList();
        var startsAlike = terms
            .Where(term => term is Temporal || term == body)
            .All(term => varying.TrueForAll(parameter => term.Flatten().Exists(part => (part as StreamRef)?.Stream == parameter)));
        return call.Type == ScalarType.Bool && terms.Count <= MostTerms && startsAlike ? Rewrite(body, call) : null;
    }

    private static Expr? Rewrite(Expr expr, NodeCall call)
    {
        if (expr is StreamRef named)
        {
            return call.Parameters.Contains(named.Stream) ? named.Stream.Definition : null;
        }

        if (expr is Constant { Value: var value })
        {
            return value.Type is EnumType
                ? null
                : new Constant(value, SpanOf(value.Type == ScalarType.Duration ? Durations.Format(value.Bits) : $"{value}"));
        }

        var operands = expr.Operands.Select(operand => Rewrite(operand, call)).OfType<Expr>().ToList();
        var texts = operands.ConvertAll(operand =>
            operand.Operands.Count == 0 || operand is NodeCall or Temporal { Operands.Count: 1 }
                ? operand.Span.Text
                : $"({operand.Span.Text})"
        );
        return operands.Count < expr.Operands.Count
            ? null
            : expr switch
            {
                Cast cast when cast.Span == cast.Operand.Span && cast.Type == ScalarType.Double => new Cast(
                    operands[0],
                    ScalarType.Double,
                    operands[0].Span
                ),
                Operation { Op: Op.Not } => new Operation(Op.Not, expr.Type, SpanOf($"not {texts[0]}"), operands),
                Operation { Op: <= Op.GreaterOrEqual and var op } => new Operation(
                    op,
                    expr.Type,
                    SpanOf($"{texts[0]} {op.Spelling()} {texts[1]}"),
                    operands
                ),
                Temporal { Clock: null } temporal => new Temporal(
                    temporal.Op,
                    temporal.Interval,
                    expr.Type,
                    SpanOf(Spelt(temporal, operands[0].Span.Text, texts)),
                    operands
                ),
                _ => null,
            };
    }

    private static string Spelt(Temporal temporal, string operand, List<string> bracketed)
    {
        var (interval, name) = (
            temporal.Interval,
            temporal.Op.ToString().Replace("Over", "_over", StringComparison.Ordinal).ToLowerInvariant()
        );
        var window = interval is { Low: 0, High: null }
            ? ""
            : $"[{Bound(interval.Low)}, {(interval.High is { } high ? Bound(high) : "inf")}]";
        return temporal.Op switch
        {
            TemporalOp.Held => $"held({operand}, {Bound(interval.Low)})",
            <= TemporalOp.Changed or TemporalOp.Next => $"{name}({operand})",
            _ => bracketed is [var way, var goal] ? $"{way} {name}{window} {goal}" : $"{name}{window}({operand})",
        };

        string Bound(long count) => interval.Clock == ClockKind.Time ? Durations.Format(count) : $"{count}";
    }

    private static SourceSpan SpanOf(string text) => new(new("", text), 0, text.Length);
}
