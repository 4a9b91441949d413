using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>One scalar or text of a message, and the finite values that it took.</summary>
internal sealed class FieldRange(string name, DataType type, StructField field, int offset)
{
    public string Name => name;

    public DataType Type { get; set; } = type;

    public string? Unit { get; set; } = field.Unit;

    /// <summary>The value that means "unknown", where the message's definition names one.</summary>
    public double? Invalid => @field.Invalid;

    public Scalar? Least { get; private set; }

    public Scalar? Greatest { get; private set; }

    /// <summary>The parts of a message, named as in the trace.</summary>
    public static IEnumerable<FieldRange> Of(StructType message) =>
        message.Fields.SelectMany(field => Parts(field.Name, field.Type, field, field.Offset));

    public void Read(ReadOnlySpan<byte> payload)
    {
        if (field.Stored is { } stored)
        {
            Add(Scalar.OfReal(ScalarType.Double, Scalar.Read(stored, payload[offset..]).Real / field.Divisor));
        }
        else if (Type is ScalarType scalar)
        {
            Add(Scalar.Read(scalar, payload[offset..]));
        }
    }

    public void Add(Scalar value)
    {
        if (value.Type.IsFloating && !double.IsFinite(value.Real))
        {
            return;
        }

        if (Least is not { } least || IsLess(value, least))
        {
            Least = value;
        }

        if (Greatest is not { } greatest || IsLess(greatest, value))
        {
            Greatest = value;
        }
    }

    private static bool IsLess(Scalar a, Scalar b) => a.Type.IsFloating || b.Type.IsFloating ? a.Real < b.Real : a.Integer < b.Integer;

    private static IEnumerable<FieldRange> Parts(string path, DataType type, StructField field, int offset) =>
        type switch
        {
            ArrayType array => Enumerable
                .Range(0, array.Length)
                .SelectMany(i => Parts($"{path}[{i}]", array.Element, field, offset + (i * array.Element.WireSize))),
            StructType record => record.Fields.SelectMany(part => Parts($"{path}.{part.Name}", part.Type, part, offset + part.Offset)),
            _ => [new(path, type, field, offset)],
        };
}
