using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Logic;

/// <summary>The closed range that an integer is known to lie in.</summary>
internal readonly record struct Bounds(BigInteger Least, BigInteger Greatest)
{
    private static readonly Bounds[] OfKind =
    [
        .. Enum.GetValues<ScalarKind>()
            .Select(kind => ScalarType.BuiltIn.First(type => type.Kind == kind))
            .Select(type => new Bounds(type.Least, type.Greatest)),
    ];

    public BigInteger Size => Greatest - Least + 1;

    public static Bounds Of(ScalarType type) => OfKind[(int)type.Kind];

    /// <summary>The range of an operation's result before it wraps.</summary>
    public static Bounds Unwrapped(Op op, ScalarType type, Bounds a, Bounds b)
    {
        var size = BigInteger.Max(-a.Least, a.Greatest);
        var divisor = BigInteger.Max(BigInteger.Max(-b.Least, b.Greatest) - 1, 0);
        return op switch
        {
            Op.Add => new(a.Least + b.Least, a.Greatest + b.Greatest),
            Op.Subtract => new(a.Least - b.Greatest, a.Greatest - b.Least),
            Op.Negate => new(-a.Greatest, -a.Least),
            Op.Abs => new(0, size),
            Op.Multiply => Around(a.Least * b.Least, a.Least * b.Greatest, a.Greatest * b.Least, a.Greatest * b.Greatest),
            Op.Divide when b.Least > 0 => Around(a.Least / b.Least, a.Least / b.Greatest, a.Greatest / b.Least, a.Greatest / b.Greatest),
            Op.Divide => new(a.Least >= 0 && b.Least >= 0 ? 0 : -size, size),
            Op.Remainder => new(BigInteger.Clamp(a.Least, -divisor, 0), BigInteger.Clamp(a.Greatest, 0, divisor)),
            Op.Min => new(BigInteger.Min(a.Least, b.Least), BigInteger.Min(a.Greatest, b.Greatest)),
            Op.Max => new(BigInteger.Max(a.Least, b.Least), BigInteger.Max(a.Greatest, b.Greatest)),
            Op.BitAnd when a.Least >= 0 || b.Least >= 0 => new(
                0,
                a.Least < 0 ? b.Greatest
                    : b.Least < 0 ? a.Greatest
                    : BigInteger.Min(a.Greatest, b.Greatest)
            ),
            Op.BitOr or Op.BitXor when a.Least >= 0 && b.Least >= 0 => new(
                0,
                (BigInteger.One << (int)(a.Greatest | b.Greatest).GetBitLength()) - 1
            ),
            Op.ShiftRight => Around(a.Least, a.Greatest, 0),
            _ => Of(type),
        };
    }

    /// <summary>The ranges that conditions state outright.</summary>
    public static Dictionary<Term, Bounds> Asserted(IEnumerable<Term> conditions)
    {
        Dictionary<Term, Bounds> asserted = [];
        foreach (var condition in conditions)
        {
            var (holds, test) = condition.Is(Op.Not) ? (false, condition.Parts[0]) : (true, condition);
            if (test.Is(Op.Less) && test.Parts is [{ Type.IsIntegral: true } a, var b])
            {
                var (low, high, gap) = holds ? (a, b, 1) : (b, a, 0);
                asserted[low] = asserted.GetValueOrDefault(low, low.Bounds).Meet(low.Bounds with { Greatest = high.Bounds.Greatest - gap });
                asserted[high] = asserted.GetValueOrDefault(high, high.Bounds).Meet(high.Bounds with { Least = low.Bounds.Least + gap });
            }
        }

        return asserted;
    }

    public bool IsWithin(Bounds outer) => Least >= outer.Least && Greatest <= outer.Greatest;

    public Bounds Wrapped(ScalarType type) => IsWithin(Of(type)) ? this : Of(type);

    public Bounds Union(Bounds other) => Around(Least, Greatest, other.Least, other.Greatest);

    /// <summary>What both allow; this range, if they share nothing.</summary>
    public Bounds Meet(Bounds other) =>
        other.Least > Greatest || other.Greatest < Least
            ? this
            : new(BigInteger.Max(Least, other.Least), BigInteger.Min(Greatest, other.Greatest));

    private static Bounds Around(params BigInteger[] values) => new(values.Min(), values.Max());
}
