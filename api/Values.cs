using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Api;

/// <summary>Converts between the language's scalars and .NET's values.</summary>
internal static class Values
{
    public static TimeSpan Time(long us) => new(long.CreateSaturating((Int128)us * TimeSpan.TicksPerMicrosecond));

    public static long Microseconds(TimeSpan time) => time.Ticks / TimeSpan.TicksPerMicrosecond;

    public static object ToObject(Scalar value) =>
        value.Type switch
        {
            EnumType named when named.NameOf(value.Bits) is { } name => name,
            { Kind: ScalarKind.Bool } => value.IsTrue,
            { IsFloating: true } => value.Real,
            { Kind: ScalarKind.UInt64 } => (ulong)value.Bits,
            var type when type == ScalarType.Duration => Time(value.Bits),
            _ => (object)value.Bits,
        };

    /// <summary>Null if the value does not fit. Nothing is wrapped or truncated, which could hide a violation.</summary>
    public static Scalar? ToScalar(object? value, InputLeaf leaf)
    {
        var type = leaf.Type;
        Int128? whole = value switch
        {
            ulong large => large,
            sbyte or byte or short or ushort or int or uint or long => Convert.ToInt64(value),
            _ => null,
        };
        return value switch
        {
            bool truth when type == ScalarType.Bool => Scalar.Of(truth),
            TimeSpan time when type == ScalarType.Duration => new Scalar(type, Microseconds(time)),
            string name when type is EnumType named => named
                .Entries.Where(entry => entry.Name == name)
                .Select(entry => (Scalar?)new(type, entry.Value))
                .FirstOrDefault(),
            _ when type.IsFloating && (whole is not null || value is float or double or decimal) => Scalar.OfReal(
                type,
                Convert.ToDouble(value)
            ),
            _ when (type.IsInteger || type is EnumType) && whole >= type.Least && whole <= type.Greatest => Scalar.OfInteger(
                type,
                whole.Value
            ),
            _ => null,
        };
    }
}
