using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Logic;

// Operations and casts. What is left for an encoder: Not, And, Equal, Less, LessOrEqual on floats, IsNaN, IsFinite and arithmetic.
internal sealed partial class TermPool
{
    // An operation on a choice among this few constants is computed for each, which spares the solver a multiplier.
    private const int MostCases = 16;
    private const int MostFractionBits = 4096;

    public Term Equal(Term a, Term b) => Apply(Op.Equal, a, b);

    public Term AtMost(Term a, Term b) => Apply(Op.LessOrEqual, a, b);

    public Term Apply(Op op, Term a, Int128 b) => Apply(op, a, Number(a.Type, b));

    public Term Apply(Op op, Term a, Term? b = null)
    {
        var isOrdered = !a.Type.IsFloating || OverReals;
        return op switch
        {
            Op.Not => Not(a),
            Op.And => And(a, b!),
            Op.Or => Or(a, b!),
            Op.Implies => Implies(a, b!),
            Op.Iff => Equal(a, b!),
            Op.Xor or Op.NotEqual => Not(Equal(a, b!)),
            Op.Greater => Apply(Op.Less, b!, a),
            Op.GreaterOrEqual => AtMost(b!, a),
            Op.LessOrEqual when isOrdered => Not(Apply(Op.Less, b!, a)),
            Op.Sign => Choice(
                Apply(Op.Greater, a, 0),
                Number(a.Type, 1),
                Choice(Apply(Op.Less, a, 0), Number(a.Type, -1), a.Type.IsFloating ? a : Zero(a.Type))
            ),
            Op.Min or Op.Max when a == b => a,

            // A comprehension starts from an infinity, which the reals lack.
            Op.Min or Op.Max when a.Type.IsFloating => a.IsConstant
            && a.Value.Real == (op == Op.Min ? double.PositiveInfinity : double.NegativeInfinity)
                ? b!
                : Choice(Or(op == Op.Min ? AtMost(a, b!) : AtMost(b!, a), Apply(Op.IsNaN, a)), a, b!),
            Op.IsNaN or Op.IsFinite when !a.IsConstant && (OverReals || !a.Type.IsFloating) => op == Op.IsNaN ? False : True,
            Op.Equal or Op.Less when a == b && isOrdered => op == Op.Equal ? True : False,
            Op.Equal when a.IsBool && (a.IsConstant || b!.IsConstant) => a.IsConstant ? Choice(a, b!, Not(b!)) : Choice(b!, a, Not(a)),
            _ when a.IsConstant && b?.IsConstant != false => Fold(op, a, b) ?? Operation(op, a, b),
            _ when a.Cases > 1 && b?.IsConstant != false => Choice(a.Parts[0], Apply(op, a.Parts[1], b), Apply(op, a.Parts[2], b)),
            _ when a.IsConstant && b!.Cases > 1 => Choice(b.Parts[0], Apply(op, a, b.Parts[1]), Apply(op, a, b.Parts[2])),
            Op.Multiply when a.Cases > 1 && b!.Cases == 0 => Choice(a.Parts[0], Apply(op, a.Parts[1], b), Apply(op, a.Parts[2], b)),
            Op.Multiply or Op.Divide when b!.Cases > 1 && a.Cases == 0 => Choice(
                b.Parts[0],
                Apply(op, a, b.Parts[1]),
                Apply(op, a, b.Parts[2])
            ),
            _ => (
                a.Type.IsIntegral ? SimplerInteger(op, a, b)
                : a.Type.IsFloating ? SimplerFloat(op, a, b)
                : null
            ) ?? Operation(op, a, b),
        };
    }

    /// <summary>Whether an operation counts a fault.</summary>
    public Term Faults(Op op, Term a, Term? b) =>
        op switch
        {
            Op.Remainder => Apply(Op.Equal, b!, 0),
            Op.Divide => Or(
                Apply(Op.Equal, b!, 0),
                a.Type.IsSigned ? And(Apply(Op.Equal, a, a.Type.Least), Apply(Op.Equal, b!, -1)) : False
            ),
            Op.Abs => Overflows(Op.Negate, a, null),
            _ => Overflows(op, a, b),
        };

    public Term Cast(Term a, ScalarType wanted)
    {
        var type = Plain[(int)wanted.Kind];
        return a.Type == type ? a
            : type.Kind == ScalarKind.Bool ? Apply(Op.NotEqual, a, 0)
            : a.IsBool ? Choice(a, Number(type, 1), Zero(type))
            : a.IsConstant && OverReals && type.IsFloating && (a.Real ?? (a.Type.IsIntegral ? new(a.Value.Integer, 1) : null)) is { } real
                ? Constant(type, real)
            : a.IsConstant && a.Real is null ? Constant(Arithmetic.Cast(a.Value, type))
            : a.Cases > 1 ? Choice(a.Parts[0], Cast(a.Parts[1], type), Cast(a.Parts[2], type))
            : a is { Kind: TermKind.Cast, Type.IsIntegral: true, Parts: [{ Type.IsIntegral: true } inner] }
            && inner.Bounds.IsWithin(Bounds.Of(a.Type))
                ? Cast(inner, type)
            : Make(TermKind.Cast, type, default, a);
    }

    private static bool IsNumber(Term? term, int value) =>
        term is { IsConstant: true } && (term.Real is { } real ? real == new Rational(value, 1) : term.Value.Real == value);

    private Term Overflows(Op op, Term a, Term? b) =>
        Bounds.Unwrapped(op, a.Type, a.Bounds, (b ?? a).Bounds).IsWithin(Bounds.Of(a.Type)) ? False
        : a.IsConstant && b?.IsConstant != false ? True
        : Make(TermKind.Overflow, ScalarType.Bool, op, a, b);

    private Term Operation(Op op, Term a, Term? b) => Make(TermKind.Operation, op.GivesBool() ? ScalarType.Bool : a.Type, op, a, b);

    private Term? Fold(Op op, Term a, Term? b)
    {
        if (a.Real is not { } x || (b ?? a).Real is not { } y)
        {
            return Constant(Arithmetic.Apply(op, a.Value, (b ?? a).Value).Value);
        }

        var real =
            x.Bits + y.Bits > MostFractionBits
                ? null
                : op switch
                {
                    Op.Add => x + y,
                    Op.Subtract => x - y,
                    Op.Multiply => x * y,
                    Op.Divide when !y.Top.IsZero => x / y,
                    Op.Negate => -x,
                    Op.Abs => x.Top.Sign < 0 ? -x : x,
                    _ => null,
                };
        return op switch
        {
            Op.Equal or Op.IsNaN => False,
            Op.IsFinite => True,
            Op.Less => (x - y).Top.Sign < 0 ? True : False,
            _ => real is null ? null : Constant(a.Type, real),
        };
    }

    private Term? SimplerInteger(Op op, Term a, Term? b) =>
        op switch
        {
            Op.Less when a.Bounds.Greatest < b!.Bounds.Least => True,
            Op.Less when a.Bounds.Least >= b!.Bounds.Greatest => False,
            Op.Equal when a.Bounds.Greatest < b!.Bounds.Least || b.Bounds.Greatest < a.Bounds.Least => False,
            Op.Add or Op.Subtract when IsNumber(b, 0) => a,
            Op.Add when IsNumber(a, 0) => b,
            Op.Subtract when a == b => Zero(a.Type),
            Op.Multiply when IsNumber(a, 0) || IsNumber(b, 0) => Zero(a.Type),
            Op.Multiply or Op.Divide when IsNumber(b, 1) => a,
            Op.Multiply when IsNumber(a, 1) => b,
            Op.Min or Op.Max when a.Bounds.Greatest <= b!.Bounds.Least => op == Op.Min ? a : b,
            Op.Min or Op.Max when b!.Bounds.Greatest <= a.Bounds.Least => op == Op.Min ? b : a,
            _ => null,
        };

    private Term? SimplerFloat(Op op, Term a, Term? b) =>
        op switch
        {
            Op.Multiply or Op.Divide when IsNumber(b, 1) => a,
            Op.Multiply when IsNumber(a, 1) => b,
            Op.Add when IsNumber(a, 0) && (OverReals || double.IsNegative(a.Value.Real)) => b,
            Op.Divide when b!.Real is { Top.IsZero: false } real => Apply(Op.Multiply, a, Constant(a.Type, new Rational(1, 1) / real)),
            Op.Divide when !OverReals && b!.IsConstant && double.IsPow2(b.Value.Real) && b.Value.Real is > 1e-30 and < 1e30 => Apply(
                Op.Multiply,
                a,
                Constant(Scalar.OfReal(a.Type, 1 / b.Value.Real))
            ),
            _ => null,
        };
}
