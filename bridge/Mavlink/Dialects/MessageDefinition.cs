using System.Text;
using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Mavlink.Dialects;

/// <summary>
/// A field as a dialect declares it. <paramref name="Type"/> is C's name, and <paramref name="Length"/> is 0 but for an array.
/// </summary>
internal sealed record FieldDefinition(string Name, string Type, int Length, bool IsExtension, string? Unit, double? Invalid)
{
    public ScalarType? Element { get; } =
        Type switch
        {
            "char" or "uint8_t" => ScalarType.UInt8,
            "uint16_t" => ScalarType.UInt16,
            "uint32_t" => ScalarType.UInt32,
            "uint64_t" => ScalarType.UInt64,
            "int8_t" => ScalarType.Int8,
            "int16_t" => ScalarType.Int16,
            "int32_t" => ScalarType.Int32,
            "int64_t" => ScalarType.Int64,
            "float" => ScalarType.Float,
            "double" => ScalarType.Double,
            _ => null,
        };

    public DataType DataType =>
        Length == 0 ? Element!
        : Type == "char" ? new TextType(Length)
        : new ArrayType(Element!, Length);
}

/// <summary>A MAVLink message, with what follows from its fields: their order on the wire, and the byte that ends its checksum.</summary>
internal sealed class MessageDefinition
{
    public const int LongestPayload = 255;

    public MessageDefinition(uint id, string name, FieldDefinition[] fields)
    {
        Fields = fields;
        var placed = new StructField[fields.Length];
        var sum = Checksum.Add(Checksum.Start, Encoding.UTF8.GetBytes($"{name} "));
        var offset = 0;

        // The first fields are sent widest first, and extensions after them as declared.
        for (var width = 8; width > 0; width /= 2)
        {
            for (var i = 0; i < fields.Length; i++)
            {
                if (!fields[i].IsExtension && fields[i].Element!.WireSize == width)
                {
                    Place(i);
                    sum = Checksum.Add(sum, Encoding.UTF8.GetBytes($"{fields[i].Type} {fields[i].Name} "));
                    sum = fields[i].Length > 0 ? Checksum.Add(sum, [(byte)fields[i].Length]) : sum;
                }
            }
        }

        BaseLength = offset;
        for (var i = 0; i < fields.Length; i++)
        {
            if (fields[i].IsExtension)
            {
                Place(i);
            }
        }

        ChecksumSeed = (byte)(sum ^ (sum >> 8));
        Wire = new(name, placed, offset);
        Layout = new(name, id, StatusTextJoiner.Widen(id, Wire));

        void Place(int i)
        {
            placed[i] = new(fields[i].Name, fields[i].DataType, offset) { Unit = fields[i].Unit, Invalid = fields[i].Invalid };
            offset += placed[i].Type.WireSize;
        }
    }

    public uint Id => Layout.Id;

    public string Name => Layout.Name;

    public IReadOnlyList<FieldDefinition> Fields { get; }

    /// <summary>The payload of a frame.</summary>
    public StructType Wire { get; }

    /// <summary>The payload as bindings see it, which differs only for a text that is sent in chunks.</summary>
    public MessageLayout Layout { get; }

    /// <summary>The payload's length without extensions, which is all that MAVLink 1 sends.</summary>
    public int BaseLength { get; }

    /// <summary>The protocol's <c>CRC_EXTRA</c>: a sender whose definition differs fails the checksum.</summary>
    public byte ChecksumSeed { get; }
}
