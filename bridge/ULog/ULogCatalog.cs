using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.ULog;

/// <summary>A ULog's formats. One may use another before that is defined, so each is worked out when it is first asked for.</summary>
internal sealed class ULogCatalog : IMessageCatalog
{
    public static readonly MessageLayout Parameter = new(
        "parameter",
        0x10000,
        new("parameter", [new("value", ScalarType.Double, 0), new("name", new TextType(256), 8)], 264)
    );

    public static readonly MessageLayout Logged = new(
        "logged",
        0x10001,
        new("logged", [new("level", ScalarType.UInt8, 0), new("tag", ScalarType.UInt16, 2), new("text", new TextType(1024), 4)], 1028)
    );

    private const int LargestPayload = ushort.MaxValue - 2;
    private const int DeepestNesting = 32;
    private const int MostFormatText = 16 << 20;

    private readonly Dictionary<string, string> definitions = [];
    private readonly Dictionary<string, (StructType Type, int Depth)?> nested = [];
    private readonly Dictionary<string, MessageLayout> topics = new() { [Parameter.Name] = Parameter, [Logged.Name] = Logged };
    private int formatText;

    public IEnumerable<string> MessageNames => definitions.Keys.Union([Parameter.Name, Logged.Name]);

    public static ScalarType? ScalarNamed(ReadOnlySpan<char> name) =>
        name switch
        {
            "int8_t" => ScalarType.Int8,
            "uint8_t" or "char" => ScalarType.UInt8,
            "int16_t" => ScalarType.Int16,
            "uint16_t" => ScalarType.UInt16,
            "int32_t" => ScalarType.Int32,
            "uint32_t" => ScalarType.UInt32,
            "int64_t" => ScalarType.Int64,
            "uint64_t" => ScalarType.UInt64,
            "float" => ScalarType.Float,
            "double" => ScalarType.Double,
            "bool" => ScalarType.Bool,
            _ => null,
        };

    /// <summary>Takes the text of a format message: <c>name:type field;type[3] field;</c>. The first definition of a name stands.</summary>
    public void Define(string format)
    {
        var colon = format.IndexOf(':');
        if (colon > 0 && formatText < MostFormatText && definitions.TryAdd(format[..colon], format[(colon + 1)..]))
        {
            formatText += format.Length;
            nested.Remove(format[..colon]);
        }
    }

    /// <summary>A topic's layout ends with its last real field, because padding at the end is not logged.</summary>
    public MessageLayout? FindMessage(string name)
    {
        if (!topics.ContainsKey(name) && Resolve(name, 0)?.Type is { Fields: [.., var last] } type)
        {
            topics[name] = new(name, (uint)topics.Count, new(name, type.Fields, last.Offset + last.Type.WireSize));
        }

        return topics.GetValueOrDefault(name);
    }

    /// <summary>A topic's size with all its padding.</summary>
    public int PaddedSize(string name) => Resolve(name, 0)?.Type.WireSize ?? 0;

    private (StructType Type, int Depth)? Resolve(string name, int level)
    {
        if (nested.TryGetValue(name, out var known) || level > DeepestNesting || !definitions.TryGetValue(name, out var definition))
        {
            return known;
        }

        // Until it is worked out a format has no type, which is what one that contains itself finds.
        nested[name] = null;
        var fields = new List<StructField>();
        var (offset, depth) = (0, 0);
        foreach (var field in definition.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (
                field.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var typeName, var fieldName]
                || TypeOf(typeName, level, ref depth) is not { } type
                || offset + type.WireSize > LargestPayload
            )
            {
                return null;
            }

            if (type.WireSize > 0 && !fieldName.StartsWith("_padding", StringComparison.Ordinal))
            {
                fields.Add(new(fieldName, type, offset));
            }

            offset += type.WireSize;
        }

        return nested[name] = depth > DeepestNesting ? null : (new StructType(name, fields, offset), depth);
    }

    private DataType? TypeOf(string text, int level, ref int depth)
    {
        var bracket = text.IndexOf('[');
        var name = bracket < 0 ? text : text[..bracket];
        DataType? element = ScalarNamed(name);
        if (element is null && Resolve(name, level + 1) is { } inner)
        {
            (element, depth) = (inner.Type, Math.Max(depth, inner.Depth + 1));
        }

        return element is null || bracket < 0 ? element
            : !text.EndsWith(']') || !ushort.TryParse(text.AsSpan()[(bracket + 1)..^1], out var length) ? null
            : (long)length * element.WireSize > LargestPayload ? null
            : name == "char" ? new TextType(length)
            : new ArrayType(element, length);
    }
}
