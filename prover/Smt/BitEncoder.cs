using System.Diagnostics;
using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>Integers as bit-vectors and floats as IEEE 754. It is exact, and slow on long chains of arithmetic.</summary>
internal sealed class BitEncoder : Encoder
{
    public override string Name => "bits";

    protected override string Encode(Term term)
    {
        var (type, sort) = (term.Type, SortOf(term.Type));
        if (term.IsVariable)
        {
            var name = Variable(term, sort);
            if (type.IsIntegral && term.Bounds != Bounds.Of(type))
            {
                var atMost = type.IsSigned ? "bvsle" : "bvule";
                Assert(
                    $"(and ({atMost} {Bits(term.Bounds.Least, type.Bits)} {name}) ({atMost} {name} {Bits(term.Bounds.Greatest, type.Bits)}))"
                );
            }

            return name;
        }

        return term.IsConstant ? Constant(term.Value)
            : term.IsOpaque ? Free(sort)
            : Define(
                sort,
                term.Kind switch
                {
                    TermKind.Choice => $"(ite {this[term.Parts[0]]} {this[term.Parts[1]]} {this[term.Parts[2]]})",
                    TermKind.Cast => Cast(this[term.Parts[0]], term.Parts[0].Type, type),
                    TermKind.Overflow => Overflow(term),
                    _ => term.Parts[0].Type.IsFloating ? Float(term) : Integer(term),
                }
            );
    }

    protected override Scalar? Read(Term variable, string name, IReadOnlyDictionary<string, SExpression> model)
    {
        var type = variable.Type;
        return model.GetValueOrDefault(name) switch
        {
            { Bits: { } bits } => Scalar.OfInteger(type, bits),
            { Items: [{ Atom: "fp" }, { Bits: { } sign }, { Bits: { } exponent }, { Bits: { } digits }] } => Scalar.OfReal(
                type,
                type.Bits == 32
                    ? BitConverter.UInt32BitsToSingle((uint)(sign << 31 | exponent << 23 | digits))
                    : BitConverter.UInt64BitsToDouble(sign << 63 | exponent << 52 | digits)
            ),
            { Items: [{ Atom: "_" }, { Atom: { } special }, _, _] } => Scalar.OfReal(
                type,
                special switch
                {
                    "+zero" => 0.0,
                    "-zero" => -0.0,
                    "+oo" => double.PositiveInfinity,
                    "-oo" => double.NegativeInfinity,
                    _ => double.NaN,
                }
            ),
            _ => null,
        };
    }

    private static string Format(ScalarType type) => type.Bits == 32 ? "8 24" : "11 53";

    private static string SortOf(ScalarType type) =>
        type.IsFloating ? $"(_ FloatingPoint {Format(type)})"
        : type.IsIntegral ? $"(_ BitVec {type.Bits})"
        : "Bool";

    private static string Bits(BigInteger value, int width) => $"(_ bv{value & (BigInteger.One << width) - 1} {width})";

    public static string Constant(Scalar value)
    {
        if (!value.Type.IsFloating)
        {
            return Bits(value.Integer, value.Type.Bits);
        }

        var (bits, exponent, digits) =
            value.Type.Bits == 32 ? (BitConverter.SingleToUInt32Bits((float)value.Real), 8, 23) : ((ulong)value.Bits, 11, 52);
        return double.IsNaN(value.Real)
            ? $"(_ NaN {Format(value.Type)})"
            : $"(fp {Bits(bits >> exponent + digits, 1)} {Bits(bits >> digits, exponent)} {Bits(bits, digits)})";
    }

    private static string Resize(string value, ScalarType from, int width) =>
        width == from.Bits ? value
        : width < from.Bits ? $"((_ extract {width - 1} 0) {value})"
        : $"((_ {(from.IsSigned ? "sign" : "zero")}_extend {width - from.Bits}) {value})";

    private static string Cast(string value, ScalarType from, ScalarType to)
    {
        if (to.IsFloating)
        {
            return $"((_ {(from.IsFloating || from.IsSigned ? "to_fp" : "to_fp_unsigned")} {Format(to)}) RNE {value})";
        }

        // Both limits are powers of two, which every float holds exactly.
        var (low, high) = (Constant(Scalar.OfReal(from, (double)to.Least)), Constant(Scalar.OfReal(from, (double)(to.Greatest + 1))));
        return !from.IsFloating
            ? Resize(value, from, to.Bits)
            : $"(ite (fp.isNaN {value}) {Bits(0, to.Bits)} (ite (fp.leq {value} {low}) {Bits(to.Least, to.Bits)} "
                + $"(ite (fp.geq {value} {high}) {Bits(to.Greatest, to.Bits)} ((_ fp.to_{(to.IsSigned ? 's' : 'u')}bv {to.Bits}) RTZ {value}))))";
    }

    private string Overflow(Term term)
    {
        var type = term.Parts[0].Type;
        var width = term.Op == Op.Multiply ? 2 * type.Bits : type.Bits + 1;
        var operands = string.Join(' ', term.Parts.Select(part => Resize(this[part], type, width)));
        var exact = Define(
            $"(_ BitVec {width})",
            $"({term.Op switch { Op.Add => "bvadd", Op.Subtract => "bvsub", Op.Multiply => "bvmul", _ => "bvneg" }} {operands})"
        );
        return $"(or (bvslt {exact} {Bits(type.Least, width)}) (bvsgt {exact} {Bits(type.Greatest, width)}))";
    }

    private string Integer(Term term)
    {
        var (a, b, type) = (this[term.Parts[0]], this[term.Parts[^1]], term.Parts[0].Type);
        var (zero, sign) = (Bits(0, type.Bits), type.IsSigned ? 's' : 'u');
        return term.Op switch
        {
            Op.Equal => $"(= {a} {b})",
            Op.Less => $"(bv{sign}lt {a} {b})",
            Op.Negate => $"(bvneg {a})",
            Op.Add => $"(bvadd {a} {b})",
            Op.Subtract => $"(bvsub {a} {b})",
            Op.Multiply => $"(bvmul {a} {b})",
            Op.Divide => $"(ite (= {b} {zero}) {zero} (bv{sign}div {a} {b}))",
            Op.Remainder => $"(ite (= {b} {zero}) {zero} (bv{sign}rem {a} {b}))",
            Op.Complement => $"(bvnot {a})",
            Op.BitAnd => $"(bvand {a} {b})",
            Op.BitOr => $"(bvor {a} {b})",
            Op.BitXor => $"(bvxor {a} {b})",
            Op.Abs => $"(ite (bv{sign}lt {a} {zero}) (bvneg {a}) {a})",
            Op.Min => $"(ite (bv{sign}lt {a} {b}) {a} {b})",
            Op.Max => $"(ite (bv{sign}lt {a} {b}) {b} {a})",

            // A negative count is a huge one, and a shift by the width or more leaves only the fill.
            Op.ShiftLeft or Op.ShiftRight => $"({(term.Op == Op.ShiftLeft ? "bvshl" : type.IsSigned ? "bvashr" : "bvlshr")} {a} "
                + $"(ite (bvult {b} {Bits(type.Bits, term.Parts[1].Type.Bits)}) {Resize(b, term.Parts[1].Type, type.Bits)} {Bits(type.Bits, type.Bits)}))",
            _ => throw new UnreachableException($"{term.Op} on integers"),
        };
    }

    private string Float(Term term)
    {
        var (a, b) = (this[term.Parts[0]], this[term.Parts[^1]]);
        return term.Op switch
        {
            Op.Equal => $"(fp.eq {a} {b})",
            Op.Less => $"(fp.lt {a} {b})",
            Op.LessOrEqual => $"(fp.leq {a} {b})",
            Op.IsNaN => $"(fp.isNaN {a})",
            Op.IsFinite => $"(not (or (fp.isNaN {a}) (fp.isInfinite {a})))",
            Op.Negate => $"(fp.neg {a})",
            Op.Abs => $"(fp.abs {a})",
            Op.Add => $"(fp.add RNE {a} {b})",
            Op.Subtract => $"(fp.sub RNE {a} {b})",
            Op.Multiply => $"(fp.mul RNE {a} {b})",
            Op.Divide => $"(fp.div RNE {a} {b})",
            Op.Sqrt => $"(fp.sqrt RNE {a})",
            Op.Floor => $"(fp.roundToIntegral RTN {a})",
            Op.Ceil => $"(fp.roundToIntegral RTP {a})",
            Op.Round => $"(fp.roundToIntegral RNA {a})",
            _ => throw new UnreachableException($"{term.Op} on floats"),
        };
    }
}
