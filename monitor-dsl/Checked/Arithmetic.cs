using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

/// <summary>The meaning of each operation and cast on single values. The compiled forms are tested against it.</summary>
internal static class Arithmetic
{
    /// <summary>The result, and whether computing it counts as a fault. A unary operation ignores <paramref name="b"/>.</summary>
    public static (Scalar Value, bool Faults) Apply(Op op, Scalar a, Scalar b)
    {
        if (op.GivesBool())
        {
            return (Scalar.Of(Test(op, a, b)), false);
        }

        if (a.Type.IsFloating)
        {
            // A double has over twice a float's digits, so rounding its result gives the correctly rounded float.
            return (Scalar.OfReal(a.Type, Real(op, a.Real, b.Real)), false);
        }

        if (op is Op.Divide or Op.Remainder && b.Bits == 0)
        {
            return (new(a.Type, 0), true);
        }

        var exact = Exact(op, a.Integer, op is Op.ShiftLeft or Op.ShiftRight && (b.Integer < 0 || b.Integer > 64) ? 64 : b.Integer);
        var wrapped = Scalar.OfInteger(a.Type, exact);
        return (wrapped, a.Type.IsSigned && op != Op.ShiftLeft && wrapped.Integer != exact);
    }

    /// <summary>An integer operation with no bounds, for operands of at most 64 bits. The divisor is not 0.</summary>
    public static Int128 Exact(Op op, Int128 a, Int128 b) =>
        op switch
        {
            Op.Negate => -a,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Remainder => a % b,
            Op.Complement => ~a,
            Op.BitAnd => a & b,
            Op.BitOr => a | b,
            Op.BitXor => a ^ b,
            Op.ShiftLeft => a << (int)b,
            Op.ShiftRight => a >> (int)b,
            Op.Abs => Int128.Abs(a),
            Op.Sign => Int128.Sign(a),
            Op.Min => Int128.Min(a, b),
            Op.Max => Int128.Max(a, b),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    public static Scalar Cast(Scalar value, ScalarType type)
    {
        if (type.Kind == ScalarKind.Bool)
        {
            return Scalar.Of(value.Type.IsFloating ? value.Real != 0 : value.Bits != 0);
        }

        if (type.Kind == ScalarKind.Float && !value.Type.IsFloating)
        {
            // Going through a double would round twice.
            return Scalar.OfReal(type, value.Type.Kind == ScalarKind.UInt64 ? ToFloat((ulong)value.Bits) : (float)value.Bits);
        }

        return type.IsFloating
            ? Scalar.OfReal(type, value.Real)
            : Scalar.OfInteger(type, value.Type.IsFloating ? Int128.Clamp((Int128)value.Real, type.Least, type.Greatest) : value.Integer);
    }

    /// <summary>Rounds once: the lowest bit stands for all that halving drops.</summary>
    public static float ToFloat(ulong value) => value <= long.MaxValue ? (long)value : 2f * (long)((value >> 1) | (value & 1));

    // A NaN operand gives NaN, so that a broken sensor is not hidden behind the other operand.
    public static double Min(double a, double b) => a <= b || double.IsNaN(a) ? a : b;

    public static double Max(double a, double b) => a >= b || double.IsNaN(a) ? a : b;

    public static double Sign(double a) =>
        a > 0 ? 1
        : a < 0 ? -1
        : a;

    public static double Round(double a) => Math.Round(a, MidpointRounding.AwayFromZero);

    private static bool Test(Op op, Scalar a, Scalar b) =>
        op switch
        {
            Op.Not => !a.IsTrue,
            Op.And => a.IsTrue && b.IsTrue,
            Op.Or => a.IsTrue || b.IsTrue,
            Op.Xor => a.IsTrue != b.IsTrue,
            Op.Implies => !a.IsTrue || b.IsTrue,
            Op.Iff => a.IsTrue == b.IsTrue,
            Op.IsNaN => double.IsNaN(a.Real),
            Op.IsFinite => double.IsFinite(a.Real),
            Op.Equal => a.Type.IsFloating ? a.Real == b.Real : a.Bits == b.Bits,
            Op.NotEqual => !Test(Op.Equal, a, b),
            Op.Less => a.Type.IsFloating ? a.Real < b.Real : a.Integer < b.Integer,
            Op.LessOrEqual => Test(Op.Less, a, b) || Test(Op.Equal, a, b),
            Op.Greater => Test(Op.Less, b, a),
            _ => Test(Op.LessOrEqual, b, a),
        };

    private static double Real(Op op, double a, double b) =>
        op switch
        {
            Op.Negate => -a,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Remainder => a % b,
            Op.Abs => Math.Abs(a),
            Op.Sign => Sign(a),
            Op.Min => Min(a, b),
            Op.Max => Max(a, b),
            Op.Floor => Math.Floor(a),
            Op.Ceil => Math.Ceiling(a),
            Op.Round => Round(a),
            Op.Sqrt => Math.Sqrt(a),
            Op.Exp => Math.Exp(a),
            Op.Log => Math.Log(a),
            Op.Log10 => Math.Log10(a),
            Op.Pow => Math.Pow(a, b),
            Op.Sin => Math.Sin(a),
            Op.Cos => Math.Cos(a),
            Op.Tan => Math.Tan(a),
            Op.Asin => Math.Asin(a),
            Op.Acos => Math.Acos(a),
            Op.Atan => Math.Atan(a),
            Op.Atan2 => Math.Atan2(a, b),
            Op.Sinh => Math.Sinh(a),
            Op.Cosh => Math.Cosh(a),
            Op.Tanh => Math.Tanh(a),
            Op.Asinh => Math.Asinh(a),
            Op.Acosh => Math.Acosh(a),
            Op.Atanh => Math.Atanh(a),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
}
