using System.Numerics;
using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>The operations without memory that use all their operands. Integers are computed exactly and then wrapped.</summary>
internal static class Operations
{
    public static Value Apply(Term term, IReadOnlyList<Value> x)
    {
        var sort = term.Sort;
        var result = term.Op switch
        {
            "CAST" or "WIDEN" => Cast(x[0], sort),
            "not" => Value.Of(!x[0].Truth),
            "xor" => Value.Of(x[0].Truth ^ x[1].Truth),
            "iff" => Value.Of(!(x[0].Truth ^ x[1].Truth)),
            "==" => Value.Of(Same(x[0], x[1])),
            "!=" => Value.Of(!Same(x[0], x[1])),
            "<" => Value.Of(Less(x[0], x[1])),
            ">" => Value.Of(Less(x[1], x[0])),
            "<=" => Value.Of(AtMost(x[0], x[1])),
            ">=" => Value.Of(AtMost(x[1], x[0])),
            "min" => Min(x[0], x[1]),
            "max" => Max(x[0], x[1]),
            "clamp" => Min(Max(x[0], x[1]), x[2]),
            "isnan" => Value.Of(double.IsNaN(x[0].Real)),
            "isfinite" => Value.Of(double.IsFinite(x[0].Real)),
            "seconds" => new(sort, Real: (long)x[0].Whole / 1e6),
            "BUILD" => new(sort) { Parts = [.. x.Select(part => part with { Faults = Faults.None })] },
            _ when sort.IsReal => Rounded(sort, Real(term.Op, x[0].Real, x[^1].Real)),
            _ => Whole(term.Op, sort, x[0].Whole, x[^1].Whole),
        };
        return result.With(x.Aggregate(Faults.None, (all, operand) => all | operand.Faults));
    }

    public static bool Same(Value a, Value b) =>
        a.Sort.HasParts ? a.Parts.Zip(b.Parts, Same).All(same => same) : a.Whole == b.Whole && a.Real == b.Real;

    public static bool Less(Value a, Value b) => a.Sort.IsReal ? a.Real < b.Real : a.Whole < b.Whole;

    public static bool AtMost(Value a, Value b) => Less(a, b) || Same(a, b);

    public static Value Min(Value a, Value b) => (double.IsNaN(b.Real) || Less(b, a) ? b : a).With(a.Faults | b.Faults);

    public static Value Max(Value a, Value b) => (double.IsNaN(b.Real) || Less(a, b) ? b : a).With(a.Faults | b.Faults);

    public static Value Add(Value a, Value b) => Apply(new("+", a.Sort), [a, b]);

    public static Value Cast(Value x, Sort sort)
    {
        if (sort.IsReal)
        {
            // Parsing the digits rounds once, where going through a double would round twice.
            return Rounded(
                sort,
                x.Sort.IsReal ? x.Real
                    : sort.Bits == 32 ? float.Parse($"{x.Whole}")
                    : double.Parse($"{x.Whole}")
            );
        }

        return !x.Sort.IsReal
            ? Wrapped(sort, x.Whole)
            : new(sort, double.IsNaN(x.Real) ? 0 : Int128.Clamp((Int128)Math.Clamp(x.Real, -1e30, 1e30), sort.Least, sort.Most));
    }

    // A double has over twice a float's digits, so rounding its sum, product, quotient or root gives the float's own.
    private static Value Rounded(Sort sort, double real) => new(sort, Real: sort.Bits == 32 ? (float)real : real);

    private static Value Wrapped(Sort sort, BigInteger exact) =>
        new(sort, (Int128)((exact - sort.Least) & ((BigInteger.One << sort.Bits) - 1)) + sort.Least);

    private static double Real(string op, double a, double b) =>
        op switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "%" => a % b,
            "NEGATE" => -a,
            "abs" => Math.Abs(a),
            "sign" => a > 0 ? 1
            : a < 0 ? -1
            : a,
            "floor" => Math.Floor(a),
            "ceil" => Math.Ceiling(a),
            "round" => Math.Round(a, MidpointRounding.AwayFromZero),
            "sqrt" => Math.Sqrt(a),
            _ => throw new ArgumentException(op),
        };

    private static Value Whole(string op, Sort sort, BigInteger a, BigInteger b)
    {
        if (op is "/" or "%" && b == 0)
        {
            return new(sort) { Faults = Faults.Certain };
        }

        var isShiftable = b >= 0 && b < sort.Bits;
        var exact = op switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "%" => a % b,
            "NEGATE" => -a,
            "abs" => BigInteger.Abs(a),
            "sign" => a.Sign,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "~" => ~a,
            "<<" => isShiftable ? a << (int)b : 0,
            ">>" => a >> (isShiftable ? (int)b : sort.Bits),
            _ => throw new ArgumentException(op),
        };
        var result = Wrapped(sort, exact);
        return result.Whole != exact && sort.Family != Family.Unsigned && op != "<<" ? result.With(Faults.Certain) : result;
    }
}
