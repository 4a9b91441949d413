using System.Globalization;
using System.Text;

namespace FlightMonitor.Tests.Support;

/// <summary>Writes a synthetic ArduPilot log, in both its binary and its text form.</summary>
internal sealed class DataFlashBuilder
{
    private readonly Dictionary<string, (byte Type, string Letters)> formats = new() { ["FMT"] = (128, "BBnNZ") };
    private readonly List<byte> bytes = [];
    private readonly StringBuilder text = new();

    public int Length => bytes.Count;

    public DataFlashBuilder Define(string name, string letters, string columns)
    {
        var type = formats.TryGetValue(name, out var known) ? known.Type : (byte)formats.Count;
        formats[name] = (type, letters);
        return Add("FMT", type, 3 + letters.Sum(SizeOf), name, letters, columns);
    }

    /// <summary>Values are as a reader shows them, so a field in hundredths is given in wholes.</summary>
    public DataFlashBuilder Add(string name, params object[] values)
    {
        var (type, letters) = formats[name];
        bytes.AddRange([0xA3, 0x95, type]);
        foreach (var (letter, value) in letters.Zip(values))
        {
            bytes.AddRange(Encode(letter, value).Concat(new byte[64]).Take(SizeOf(letter)));
        }

        text.Append(
            $"{name}, {string.Join(", ", values.Select(value => value is short[] array ? $"[{string.Join(' ', array)}]" : value))}\r\n"
        );
        return this;
    }

    public DataFlashBuilder Junk(params byte[] junk)
    {
        bytes.AddRange(junk);
        return this;
    }

    public byte[] ToArray(bool asText = false) => asText ? Encoding.UTF8.GetBytes(text.ToString()) : [.. bytes];

    private static int SizeOf(char letter) =>
        letter switch
        {
            'b' or 'B' or 'M' => 1,
            'h' or 'H' or 'c' or 'C' or 'g' => 2,
            'q' or 'Q' or 'd' => 8,
            'N' => 16,
            'Z' or 'a' => 64,
            _ => 4,
        };

    private static IEnumerable<byte> Encode(char letter, object value)
    {
        double Real() => Convert.ToDouble(value, CultureInfo.InvariantCulture);
        return letter switch
        {
            'n' or 'N' or 'Z' => Encoding.UTF8.GetBytes((string)value),
            'a' => ((short[])value).SelectMany(BitConverter.GetBytes),
            'f' => BitConverter.GetBytes((float)Real()),
            'g' => BitConverter.GetBytes((Half)Real()),
            'd' => BitConverter.GetBytes(Real()),
            'c' or 'C' or 'e' or 'E' => BitConverter.GetBytes((long)Math.Round(Real() * 100)),
            'L' => BitConverter.GetBytes((long)Math.Round(Real() * 1e7)),
            _ => BitConverter.GetBytes(value is ulong large ? (long)large : Convert.ToInt64(value, CultureInfo.InvariantCulture)),
        };
    }
}
