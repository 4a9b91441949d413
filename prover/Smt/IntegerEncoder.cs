using System.Diagnostics;
using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>Integers as mathematical ones, wrapped only where their ranges allow an overflow. A subclass has the floats.</summary>
/// <param name="spellsOutBits">Whether a bitwise operation on two unknowns is computed, which is slow, or only bounded.</param>
internal abstract class IntegerEncoder(bool spellsOutBits) : Encoder
{
    private readonly Dictionary<Term, Bounds> ranges = [];
    private Dictionary<Term, Bounds> asserted = [];

    // A bound that is asserted outright narrows a term for those that use it.
    protected override void Prepare(IReadOnlyList<Term> conditions, IReadOnlyList<Term> cone) => asserted = Bounds.Asserted(conditions);

    protected sealed override string Encode(Term term)
    {
        if (term.Type.IsFloating || term.Kind != TermKind.Choice && term.Parts is [{ Type.IsFloating: true }, ..])
        {
            ranges[term] = term.Bounds;
            return EncodeFloat(term);
        }

        if (term.IsBool)
        {
            var (a, b) = (this[term.Parts[0]], this[term.Parts[^1]]);
            return Define(
                "Bool",
                term.Kind == TermKind.Overflow ? Overflow(term)
                    : term.Op == Op.Equal ? $"(= {a} {b})"
                    : $"(< {a} {b})"
            );
        }

        var (value, range) = Integer(term);
        ranges[term] = range.Meet(asserted.GetValueOrDefault(term, range));
        return term.IsConstant ? value : Define("Int", value);
    }

    /// <summary>A float, a test of floats, or a cast from one.</summary>
    protected abstract string EncodeFloat(Term term);

    protected override Scalar? Read(Term variable, string name, IReadOnlyDictionary<string, SExpression> model) =>
        model.GetValueOrDefault(name)?.Number is not { } number ? null
        : variable.Type.IsFloating ? Scalar.OfReal(variable.Type, number.ToDouble())
        : Scalar.OfInteger(variable.Type, (Int128)BigInteger.Clamp(number.Top, variable.Bounds.Least, variable.Bounds.Greatest));

    /// <summary>A real, truncated and saturated.</summary>
    protected static string Truncate(string real, ScalarType type) =>
        $"(ite (<= {real} {SExpression.Of(new Rational(type.Least, 1))}) {Number(type.Least)} (ite (>= {real} {type.Greatest}.0) {type.Greatest} "
        + $"(ite (>= {real} 0.0) (to_int {real}) (- (to_int (- {real}))))))";

    protected static string ToWhole(Op op, string real) =>
        op switch
        {
            Op.Floor => $"(to_real (to_int {real}))",
            Op.Ceil => $"(- (to_real (to_int (- {real}))))",
            _ => $"(to_real (ite (>= {real} 0.0) (to_int (+ {real} 0.5)) (- (to_int (- 0.5 {real})))))",
        };

    private static string Number(BigInteger value) => SExpression.Of(value);

    private static BigInteger Power(int exponent) => BigInteger.One << exponent;

    private (string Value, Bounds Range) Integer(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Constant:
                return (Number(term.Value.Integer), term.Bounds);
            case TermKind.Variable:
                return (Within(Variable(term, "Int"), term.Bounds), term.Bounds);
            case TermKind.Choice:
                return (
                    $"(ite {this[term.Parts[0]]} {this[term.Parts[1]]} {this[term.Parts[2]]})",
                    ranges[term.Parts[1]].Union(ranges[term.Parts[2]])
                );
            case TermKind.Cast:
                return Wrap(this[term.Parts[0]], ranges[term.Parts[0]], term.Type);
            case TermKind.Operation
                when term is { Op: Op.ShiftLeft, Parts: [var a, { IsConstant: true } count] } && count.Bounds.IsWithin(new(0, 63)):
                var factor = Power((int)count.Value.Bits);
                return Wrap($"(* {factor} {this[a]})", new(ranges[a].Least * factor, ranges[a].Greatest * factor), term.Type);
            default:
                var range = Bounds.Unwrapped(term.Op, term.Type, ranges[term.Parts[0]], ranges[term.Parts[^1]]);
                return Wrap(Unwrapped(term, range), range, term.Type);
        }
    }

    private string Overflow(Term term) =>
        $"(not (<= {Number(term.Parts[0].Type.Least)} {Unwrapped(term, default)} {Number(term.Parts[0].Type.Greatest)}))";

    private string Unwrapped(Term term, Bounds range)
    {
        var (left, right) = (term.Parts[0], term.Parts[^1]);
        var (a, b) = (this[left], this[right]);
        return term.Op switch
        {
            Op.Negate => $"(- {a})",
            Op.Add => $"(+ {a} {b})",
            Op.Subtract => $"(- {a} {b})",
            Op.Multiply => $"(* {a} {b})",
            Op.Divide or Op.Remainder => Divide(term.Op == Op.Divide ? "div" : "mod", left, right, range),
            Op.Abs => $"(ite (< {a} 0) (- {a}) {a})",
            Op.Min => $"(ite (< {a} {b}) {a} {b})",
            Op.Max => $"(ite (< {a} {b}) {b} {a})",
            Op.Complement => $"(- {Number(term.Type.Least + term.Type.Greatest)} {a})",
            Op.BitAnd => BitAnd(left, right),
            Op.BitOr => Within(Define("Int", $"(- (+ {a} {b}) {BitAnd(left, right)})"), range),
            Op.BitXor => Within(Define("Int", $"(- (+ {a} {b}) (* 2 {BitAnd(left, right)}))"), range),
            Op.ShiftLeft or Op.ShiftRight => Shift(term, range),
            _ => throw new UnreachableException($"{term.Op} on integers"),
        };
    }

    // SMT-LIB divides toward zero only when the dividend is not negative.
    private string Divide(string function, Term left, Term right, Bounds range)
    {
        var (a, b) = (this[left], this[right]);
        var value =
            ranges[left].Least >= 0 ? $"({function} {a} {b})" : $"(ite (>= {a} 0) ({function} {a} {b}) (- ({function} (- {a}) {b})))";
        return right.IsConstant
            ? right.Value.Bits == 0
                ? "0"
                : value
            : Within(Define("Int", $"(ite (= {b} 0) 0 {value})"), range);
    }

    private string Shift(Term term, Bounds range)
    {
        var (a, count, width) = (this[term.Parts[0]], term.Parts[1], term.Type.Bits);
        if (!count.IsConstant && !spellsOutBits)
        {
            return Within(Free("Int"), range);
        }

        return Enumerable
            .Range(0, width)
            .Where(by => new Bounds(by, by).IsWithin(ranges[count]))
            .Aggregate(
                term.Op == Op.ShiftLeft ? "0" : $"(ite (< {a} 0) (- 1) 0)",
                (others, by) =>
                    $"(ite (= {this[count]} {by}) {(term.Op == Op.ShiftRight ? $"(div {a} {Power(by)})" : Modulo($"(* {Power(by)} {a})", term.Type))} {others})"
            );
    }

    private string BitAnd(Term left, Term right)
    {
        var (type, range) = (left.Type, Bounds.Unwrapped(Op.BitAnd, left.Type, ranges[left], ranges[right]));
        (left, right) = left.IsConstant ? (right, left) : (left, right);
        var (a, b) = (this[left], this[right]);
        if (!right.IsConstant && !spellsOutBits)
        {
            var both = Within(Free("Int"), range);
            Assert($"(and (=> (>= {a} 0) (<= 0 {both} {a})) (=> (>= {b} 0) (<= 0 {both} {b})))");
            return both;
        }

        // Each run of ones in a constant mask picks a field out of the other operand.
        var (mask, width) = (right.IsConstant ? right.Value.Bits : -1, range.Least >= 0 ? (int)range.Greatest.GetBitLength() : type.Bits);
        List<string> fields = ["0", "0"];
        for (var low = 0; low < width; low++)
        {
            var length = right.IsConstant ? Math.Min(BitOperations.TrailingZeroCount(~(mask >> low)), width - low) : 1;
            if (length > 0)
            {
                var field = $"(* {Power(low)} (mod (div {a} {Power(low)}) {Power(length)}))";
                fields.Add(right.IsConstant ? field : $"(ite (= (mod (div {b} {Power(low)}) 2) 1) {field} 0)");
                low += length - 1;
            }
        }

        return Wrap($"(+ {string.Join(' ', fields)})", new(0, Power(width) - 1), type).Value;
    }

    private static string Modulo(string value, ScalarType type) =>
        type.IsSigned ? $"(- (mod (+ {value} {-type.Least}) {Power(type.Bits)}) {-type.Least})" : $"(mod {value} {Power(type.Bits)})";

    private (string Value, Bounds Range) Wrap(string value, Bounds range, ScalarType type)
    {
        var whole = Bounds.Of(type);
        if (range.IsWithin(whole))
        {
            return (value, range);
        }

        var exact = Define("Int", value);
        if (!range.IsWithin(new(whole.Least - whole.Size, whole.Greatest + whole.Size)))
        {
            return (Modulo(exact, type), whole);
        }

        var raised = range.Least < whole.Least ? $"(ite (< {exact} {Number(whole.Least)}) (+ {exact} {whole.Size}) {exact})" : exact;
        return (range.Greatest > whole.Greatest ? $"(ite (> {exact} {whole.Greatest}) (- {exact} {whole.Size}) {raised})" : raised, whole);
    }

    private string Within(string value, Bounds range)
    {
        Assert($"(<= {Number(range.Least)} {value} {Number(range.Greatest)})");
        return value;
    }
}
