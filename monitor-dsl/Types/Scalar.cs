using System.Globalization;

namespace FlightMonitor.Dsl.Types;

/// <summary>One value of a scalar type. <paramref name="Bits"/> holds an integer extended to 64 bits, or the bits of a double.</summary>
internal readonly record struct Scalar(ScalarType Type, long Bits)
{
    public bool IsTrue => Bits != 0;

    /// <summary>The value of an integral or Boolean scalar.</summary>
    public Int128 Integer => Type.Kind == ScalarKind.UInt64 ? (ulong)Bits : (Int128)Bits;

    /// <summary>The nearest double; a duration gives microseconds.</summary>
    public double Real =>
        Type.IsFloating ? BitConverter.Int64BitsToDouble(Bits)
        : Type.Kind == ScalarKind.UInt64 ? (ulong)Bits
        : (double)Bits;

    public static Scalar Of(bool value) => new(ScalarType.Bool, value ? 1 : 0);

    /// <summary>An integer, wrapped into an integral type.</summary>
    public static Scalar OfInteger(ScalarType type, Int128 value)
    {
        var spare = 64 - type.Bits;
        var high = (long)value << spare;
        return new(type, type.IsSigned ? high >> spare : high >>> spare);
    }

    /// <summary>A double, rounded to a floating type.</summary>
    public static Scalar OfReal(ScalarType type, double value) =>
        new(type, BitConverter.DoubleToInt64Bits(type.Kind == ScalarKind.Float ? (float)value : value));

    /// <summary>Reads a value in this machine's byte order.</summary>
    public static Scalar Read(ScalarType type, ReadOnlySpan<byte> bytes) =>
        type.Kind switch
        {
            ScalarKind.Bool => Of(bytes[0] != 0),
            ScalarKind.Float => OfReal(type, BitConverter.ToSingle(bytes)),
            ScalarKind.Int8 or ScalarKind.UInt8 => OfInteger(type, bytes[0]),
            ScalarKind.Int16 or ScalarKind.UInt16 => OfInteger(type, BitConverter.ToUInt16(bytes)),
            ScalarKind.Int32 or ScalarKind.UInt32 => OfInteger(type, BitConverter.ToUInt32(bytes)),
            _ => new(type, BitConverter.ToInt64(bytes)),
        };

    /// <summary>Writes the value in this machine's byte order.</summary>
    public void Write(Span<byte> bytes) =>
        _ = Type.WireSize switch
        {
            1 => (bytes[0] = (byte)Bits) == Bits,
            2 => BitConverter.TryWriteBytes(bytes, (ushort)Bits),
            4 => BitConverter.TryWriteBytes(bytes, Type.IsFloating ? BitConverter.SingleToUInt32Bits((float)Real) : (uint)Bits),
            _ => BitConverter.TryWriteBytes(bytes, Bits),
        };

    /// <summary>The value as the trace spells it.</summary>
    public override string ToString() =>
        Type switch
        {
            EnumType named when named.NameOf(Bits) is { } name => name,
            { Kind: ScalarKind.Bool } => IsTrue ? "true" : "false",
            { Kind: ScalarKind.Float } => ((float)Real).ToString(CultureInfo.InvariantCulture),
            { Kind: ScalarKind.Double } => Real.ToString(CultureInfo.InvariantCulture),
            _ => Integer.ToString(CultureInfo.InvariantCulture),
        };
}
