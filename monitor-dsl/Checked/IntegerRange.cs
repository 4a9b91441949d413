using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

/// <summary>Bounds on an integer expression, by which checks that cannot fail are left out of the code.</summary>
internal readonly record struct IntegerRange(Int128 Least, Int128 Greatest)
{
    private const int Depth = 12;

    public static IntegerRange Of(ScalarType type) => new(type.Least, type.Greatest);

    public static IntegerRange Of(Expr expr) => Of(expr, Depth);

    /// <summary>The bounds of an operation's result before any wrapping, where they are easily known.</summary>
    public static IntegerRange? Unwrapped(Operation operation) => Unwrapped(operation, Depth);

    public bool IsWithin(IntegerRange outer) => outer.Least <= Least && Greatest <= outer.Greatest;

    public bool Contains(Int128 value) => Least <= value && value <= Greatest;

    private static IntegerRange Of(Expr expr, int depth)
    {
        var whole = Of((ScalarType)expr.Type);
        var range =
            depth == 0
                ? null
                : expr switch
                {
                    Constant constant => new(constant.Value.Integer, constant.Value.Integer),
                    LoopRef loop => new(loop.Variable.Least, Math.Max(loop.Variable.Least, loop.Variable.Greatest)),
                    BuiltIn { Kind: BuiltInKind.Step or BuiltInKind.Time } => whole with { Least = 0 },
                    Cast { Operand.Type: ScalarType { IsFloating: false } } cast => Of(cast.Operand, depth - 1),
                    Conditional choice => Span(Of(choice.Then, depth / 2), Of(choice.Else, depth / 2)),
                    Operation operation when !operation.Op.GivesBool() => Unwrapped(operation, depth),
                    _ => (IntegerRange?)null,
                };
        return range is { } known && known.IsWithin(whole) ? known : whole;
    }

    private static IntegerRange? Unwrapped(Operation operation, int depth)
    {
        var a = Of(operation.Operands[0], depth - 1);
        var b = operation.Operands.Count > 1 ? Of(operation.Operands[1], depth - 1) : a;
        var size = Int128.Max(Int128.Abs(a.Least), Int128.Abs(a.Greatest));
        return operation.Op switch
        {
            Op.Negate => new(-a.Greatest, -a.Least),
            Op.Abs => new(0, size),
            Op.Add or Op.Subtract or Op.Min or Op.Max => Corners(),
            Op.Multiply when size <= long.MaxValue && b.Greatest <= long.MaxValue => Corners(),
            Op.Divide when !b.Contains(0) => Corners(),
            Op.Remainder when b.Least > 0 => new(a.Least < 0 ? 1 - b.Greatest : 0, b.Greatest - 1),
            Op.BitAnd when a.Least >= 0 || b.Least >= 0 => new(
                0,
                a.Least < 0 ? b.Greatest
                    : b.Least < 0 ? a.Greatest
                    : Int128.Min(a.Greatest, b.Greatest)
            ),
            _ => null,
        };

        IntegerRange Corners()
        {
            var (w, x) = (Arithmetic.Exact(operation.Op, a.Least, b.Least), Arithmetic.Exact(operation.Op, a.Least, b.Greatest));
            var (y, z) = (Arithmetic.Exact(operation.Op, a.Greatest, b.Least), Arithmetic.Exact(operation.Op, a.Greatest, b.Greatest));
            return Span(Span(new(w, w), new(x, x)), Span(new(y, y), new(z, z)));
        }
    }

    private static IntegerRange Span(IntegerRange a, IntegerRange b) =>
        new(Int128.Min(a.Least, b.Least), Int128.Max(a.Greatest, b.Greatest));
}
