using System.Text;

namespace FlightMonitor.Tests.Support;

/// <summary>Writes a synthetic PX4 log. Each value is written as its C# type.</summary>
internal sealed class ULogBuilder
{
    private readonly List<byte> bytes = [0x55, 0x4C, 0x6F, 0x67, 0x01, 0x12, 0x35, 1, 0, 0, 0, 0, 0, 0, 0, 0];
    private readonly Dictionary<(string Topic, int Instance), ushort> ids = [];

    public ULogBuilder() => Message('B', new byte[40]);

    public int Length => bytes.Count;

    public static ulong Us(double seconds) => (ulong)Math.Round(seconds * 1e6);

    public ULogBuilder Format(string definition) => Message('F', definition);

    public ULogBuilder Add(string topic, double seconds, params object[] values) => Sample(topic, 0, [Us(seconds), .. values]);

    public ULogBuilder Sample(string topic, int instance, params object[] values)
    {
        if (ids.TryAdd((topic, instance), (ushort)ids.Count))
        {
            Message('A', (byte)instance, ids[(topic, instance)], topic);
        }

        return Message('D', [ids[(topic, instance)], .. values]);
    }

    public ULogBuilder Parameter(string name, object value)
    {
        var key = $"{(value is int ? "int32_t" : "float")} {name}";
        return Message('P', (byte)key.Length, key, value);
    }

    public ULogBuilder Text(double seconds, int level, string text) => Message('L', (byte)('0' + level), Us(seconds), text);

    public ULogBuilder Sync() => Message('S', 0x12BB0C252013732FUL);

    public ULogBuilder Message(char kind, params object[] parts)
    {
        var body = parts.SelectMany(Encode).ToArray();
        bytes.AddRange([.. BitConverter.GetBytes((ushort)body.Length), (byte)kind, .. body]);
        return this;
    }

    /// <summary>Cuts the log short by some bytes, and marks what follows as appended.</summary>
    public ULogBuilder Append(int cut)
    {
        bytes.RemoveRange(bytes.Count - cut, cut);
        bytes[27] = 1;
        foreach (var (i, part) in BitConverter.GetBytes((long)bytes.Count).Index())
        {
            bytes[35 + i] = part;
        }

        return this;
    }

    public byte[] ToArray() => [.. bytes];

    private static byte[] Encode(object value) =>
        value switch
        {
            byte[] raw => raw,
            string text => Encoding.UTF8.GetBytes(text),
            bool truth => [truth ? (byte)1 : (byte)0],
            byte number => [number],
            ushort number => BitConverter.GetBytes(number),
            int number => BitConverter.GetBytes(number),
            uint number => BitConverter.GetBytes(number),
            ulong number => BitConverter.GetBytes(number),
            float number => BitConverter.GetBytes(number),
            _ => BitConverter.GetBytes((double)value),
        };
}
