using System.Globalization;
using System.Numerics;

namespace FlightMonitor.Prover.Logic;

/// <summary>An exact fraction in its lowest terms.</summary>
internal sealed record Rational
{
    public Rational(BigInteger top, BigInteger bottom)
    {
        var common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom) = (top / common, bottom / common);
    }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public long Bits => Top.GetBitLength() + Bottom.GetBitLength();

    public static Rational operator -(Rational a) => new(-a.Top, a.Bottom);

    public static Rational operator +(Rational a, Rational b) => new(a.Top * b.Bottom + b.Top * a.Bottom, a.Bottom * b.Bottom);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

    public static Rational operator /(Rational a, Rational b) => new(a.Top * b.Bottom, a.Bottom * b.Top);

    /// <summary>The exact value of a finite double.</summary>
    public static Rational Of(double value)
    {
        var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var digits = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new(digits << exponent, 1) : new(digits, BigInteger.One << -exponent);
    }

    /// <summary>Reads a decimal such as <c>-1.25E-3</c>.</summary>
    public static Rational Parse(string text)
    {
        var parts = text.Split('E', 'e');
        var point = parts[0].IndexOf('.', StringComparison.Ordinal);
        var power =
            (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - (point < 0 ? 0 : parts[0].Length - point - 1);
        var digits = BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        return power >= 0 ? new(digits * BigInteger.Pow(10, power), 1) : new(digits, BigInteger.Pow(10, -power));
    }

    /// <summary>The simplest fraction that is within a few roundings of a double, if one has a small denominator.</summary>
    public static Rational? Near(double value)
    {
        var exact = Of(Math.Abs(value));
        var (top, bottom) = (exact.Top, exact.Bottom);
        (BigInteger Top, BigInteger Bottom) before = (0, 1),
            latest = (1, 0);
        while (!bottom.IsZero)
        {
            var whole = top / bottom;
            (top, bottom) = (bottom, top % bottom);
            (before, latest) = (latest, (whole * latest.Top + before.Top, whole * latest.Bottom + before.Bottom));
            if (latest.Bottom > 10_000_000)
            {
                break;
            }

            var fraction = new Rational(latest.Top * Math.Sign(value), latest.Bottom);
            if (Math.Abs(fraction.ToDouble() - value) <= Math.Abs(value) * 1e-15)
            {
                return fraction;
            }
        }

        return null;
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        // Sixty-two bits and a sticky one, so that the conversion rounds once.
        var shift = 61 - (int)(BigInteger.Abs(Top).GetBitLength() - Bottom.GetBitLength());
        var (whole, rest) = BigInteger.DivRem(BigInteger.Abs(Top) << Math.Max(shift, 0), Bottom << Math.Max(-shift, 0));
        return Top.Sign * Math.ScaleB((long)whole | (rest.IsZero ? 0L : 1L), -shift);
    }
}
