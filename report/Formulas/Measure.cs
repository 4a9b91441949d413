using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>A scalar that a formula reads. Those with the same text have the same values.</summary>
internal sealed record Term(Expr Expr, string Text)
{
    public string? Unit { get; } = Units.Of(Expr);

    /// <summary>Its value, if that never changes.</summary>
    public double? Fixed =>
        Uncast(Expr) switch
        {
            Constant constant => ValueOf(constant.Value),
            TunableRef { Tunable.Default: Constant constant } => ValueOf(constant.Value),
            _ => null,
        };

    /// <summary>The name of the constant that it is.</summary>
    public string? Name => Uncast(Expr) is Constant { Name: not null } or TunableRef ? Text : null;

    public static Term Of(Expr expr) => new(expr, expr.Span.Text);

    /// <summary>A duration is in seconds.</summary>
    public static double ValueOf(Scalar value) => ReferenceEquals(value.Type, ScalarType.Duration) ? value.Bits / 1e6 : value.Real;

    /// <summary>One of its values, without the digits that widening a <c>float</c> adds.</summary>
    public double Tidy(double value) => Uncast(Expr).Type == ScalarType.Float ? double.Parse(((float)value).ToString()) : value;

    // A widening has no text of its own, and keeps the value.
    private static Expr Uncast(Expr expr) => expr is Cast cast && cast.Operand.Span == cast.Span ? cast.Operand : expr;
}

/// <summary>A comparison of two numbers, turned so that a constant is on the right.</summary>
internal sealed record Measure(Term Signal, Op Op, Term Limit)
{
    public string? Unit => Signal.Unit ?? Limit.Unit;

    public bool IsOrdering => Op is not (Op.Equal or Op.NotEqual);

    public static Measure? Of(Expr expr)
    {
        if (expr is Comprehension { Join: Op.And or Op.Or, Loops: [{ IsImplied: false }, ..] } loop)
        {
            return Of(loop.Body) is { IsOrdering: true, Limit.Fixed: not null } each && loop.Body is Operation
                ? OverLoop(loop, each)
                : null;
        }

        if (
            expr is not Operation { Operands: [{ Type: ScalarType type } left, var right] } test
            || !test.Op.IsComparison()
            || !(type.IsNumber || type == ScalarType.Duration)
        )
        {
            return null;
        }

        var (a, b) = (Term.Of(left), Term.Of(right));
        return a.Fixed is null ? new(a, test.Op, b) : new(b, Mirrored(test.Op), a);
    }

    /// <summary>How the signal lies to the limit when the comparison has this value, and neither is NaN.</summary>
    public string Relation(bool truth) =>
        (Op, truth) switch
        {
            (Op.Less, true) or (Op.GreaterOrEqual, false) => "below",
            (Op.Greater, true) or (Op.LessOrEqual, false) => "above",
            (Op.LessOrEqual, true) or (Op.Greater, false) => "at or below",
            (Op.GreaterOrEqual, true) or (Op.Less, false) => "at or above",
            (Op.Equal, true) or (Op.NotEqual, false) => "equal to",
            _ => "different from",
        };

    public bool Holds(double signal, double limit) =>
        Op switch
        {
            Op.Less => signal < limit,
            Op.LessOrEqual => signal <= limit,
            Op.Greater => signal > limit,
            Op.GreaterOrEqual => signal >= limit,
            Op.Equal => signal == limit,
            _ => signal != limit,
        };

    // all(x[i] > c ...) is min(x[i] ...) > c, and so on.
    private static Measure? OverLoop(Comprehension loop, Measure each)
    {
        var join = each.Op is Op.Greater or Op.GreaterOrEqual == (loop.Join == Op.And) ? Op.Min : Op.Max;
        var clauses = loop.Span with { Start = loop.Body.Span.End };
        var extreme = new Comprehension(join, loop.Loops, each.Signal.Expr, each.Signal.Expr.Type, loop.Span);
        return clauses.Start < clauses.End
            ? each with
            {
                Signal = new(extreme, $"{join.Spelling()}({each.Signal.Text} {clauses.Text.TrimStart(')', ' ')}"),
            }
            : null;
    }

    private static Op Mirrored(Op op) =>
        op switch
        {
            Op.Less => Op.Greater,
            Op.LessOrEqual => Op.GreaterOrEqual,
            Op.Greater => Op.Less,
            Op.GreaterOrEqual => Op.LessOrEqual,
            _ => op,
        };
}
