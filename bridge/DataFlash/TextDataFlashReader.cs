using System.Buffers.Text;
using System.Text;
using System.Text.RegularExpressions;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.DataFlash;

/// <summary>Reads an ArduPilot <c>.log</c>: a line for each record, with its name and then its values, separated by commas.</summary>
internal sealed partial class TextDataFlashReader : DataFlashReader
{
    private const int LongestRecord = 1 << 14;
    private const int LongestLine = 16 << 20;
    private const int MostFields = 64;
    private const int MostFormats = 4096;

    private readonly Dictionary<ulong, DataFlashFormat> formats = [];
    private readonly byte[] payload = new byte[(MostFields + 1) * 64];
    private readonly DataFlashFormat fmt;
    private readonly Encoding encoding;
    private string vehicle = "Copter";
    private long overlong;
    private bool begun;

    public TextDataFlashReader(ByteSource source, ILogSink sink)
        : base(source, sink)
    {
        formats[KeyOf("FMT"u8)] = fmt = Define(DataFlashFormat.OfFmt(isText: true), null);
        (encoding, var mark) = DecodedText.Detect(source.Peek(LogFormats.HeadSize));
        source.Advance(mark);
    }

    public static bool IsText(ReadOnlySpan<byte> head) =>
        (head.IndexOf("FMT"u8) >= 0 || head.IndexOf("F\0M\0T"u8) >= 0) && FmtLine().IsMatch(DecodedText.Decode(head));

    protected override bool ReadBatch()
    {
        if (encoding is UnicodeEncoding)
        {
            throw new UserErrorException($"{Source.Path}: this DataFlash text log is in UTF-16. Save it as UTF-8.");
        }

        var bytes = Source.Peek(LongestRecord);
        var isLast = bytes.Length < LongestRecord;
        var at = 0;
        while (at < bytes.Length)
        {
            var length = bytes[at..].IndexOfAny((byte)'\n', (byte)'\r');
            var isOpen = length < 0;
            if (isOpen && !isLast && at > 0)
            {
                break;
            }

            var line = isOpen ? bytes[at..] : bytes.Slice(at, length);
            var size = isOpen ? line.Length : line.Length + 1;
            if ((overlong > 0 || line.Length >= LongestRecord ? "a line is too long to be a record" : ReadLine(line)) is { } cause)
            {
                Skipped(Source.Position + at, size, cause);
            }

            overlong = isOpen ? overlong + line.Length : 0;
            at += size;
        }

        Source.Advance(at);
        return overlong > LongestLine
            ? throw new UserErrorException(
                $"{Source.Path}: the line at byte {Source.Position - overlong} is over {LongestLine >> 20} MiB long."
            )
            : !isLast || End();
    }

    protected override void Heard(string text) => vehicle = FlightModes.VehicleIn(text) ?? vehicle;

    [GeneratedRegex(@"(^|[\r\n])FMT, ?[0-9]{1,3}, ?[0-9]{1,3}, ?\w{1,8},")]
    private static partial Regex FmtLine();

    // Names have at most four letters in ArduPilot's own logs; eight fit here.
    private static ulong KeyOf(ReadOnlySpan<byte> name)
    {
        var key = 0UL;
        foreach (var c in name)
        {
            key = (key << 8) | c;
        }

        return name.Length > sizeof(ulong) ? 0 : key;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int length)
    {
        var cell = length < 0 ? rest : rest[..length];
        rest = length < 0 || length == rest.Length ? [] : rest[(length + 1)..];
        return cell.Trim((byte)' ');
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest) => Take(ref rest, rest.IndexOf((byte)','));

    private static bool ReadNumber(ReadOnlySpan<byte> cell, ScalarType type, Span<byte> into)
    {
        if (type.IsFloating)
        {
            var isNumber = Utf8Parser.TryParse(cell, out double real, out var used) && used == cell.Length;
            real =
                isNumber ? real
                : cell.StartsWith((byte)'-') ? double.NegativeInfinity
                : double.PositiveInfinity;
            var word = isNumber ? "" : Encoding.Latin1.GetString(cell).TrimStart('-').ToUpperInvariant();
            Scalar.OfReal(type, word is "NAN" or "QNAN" ? double.NaN : real).Write(into);
            return isNumber || word is "NAN" or "QNAN" or "INF" or "OVF";
        }

        // Old firmware printed some integers with the wrong sign or width, so a value wraps as it would have in the record.
        var isWhole = Utf8Parser.TryParse(cell, out long whole, out var length) && length == cell.Length;
        if (!isWhole && Utf8Parser.TryParse(cell, out ulong large, out length) && length == cell.Length)
        {
            (isWhole, whole) = (true, (long)large);
        }

        new Scalar(type, whole).Write(into);
        return isWhole;
    }

    private static bool ReadArray(ReadOnlySpan<byte> cell, Span<byte> into)
    {
        var count = 0;
        foreach (var part in cell.SplitAny(" ,[]"u8))
        {
            if (!cell[part].IsEmpty && (count == 32 || !ReadNumber(cell[part], ScalarType.Int16, into[(2 * count++)..])))
            {
                return false;
            }
        }

        return count == 32;
    }

    // Null, or why the line was skipped.
    private string? ReadLine(ReadOnlySpan<byte> line)
    {
        var rest = line;
        if (!formats.TryGetValue(KeyOf(Take(ref rest)), out var format))
        {
            if (!begun)
            {
                Heard(Payloads.Text(line));
            }

            return !begun || line.Trim(" \t\x1A"u8).IsEmpty ? null : "a line is no record that a FMT line defined";
        }

        if (format == fmt && !ReadDefinition(rest))
        {
            return "a FMT line is damaged";
        }

        if (line.Count((byte)',') < format.Letters.Length - (format == fmt ? 1 : 0))
        {
            return "a line has too few values";
        }

        begun = true;
        if (!ReadValues(format, rest, Wants(format)))
        {
            return "a line has a value that does not fit its field";
        }

        Deliver(format, payload.AsSpan(0, format.Layout.Payload.WireSize));
        return null;
    }

    private bool ReadValues(DataFlashFormat format, ReadOnlySpan<byte> rest, bool all)
    {
        var count =
            all ? format.Fields.Length
            : format.Stamp == StampKind.None ? 0
            : format.StampField + 1;
        var isNamedMode = false;
        for (var i = 0; i < count; i++)
        {
            var field = format.Fields[i];
            var into = payload.AsSpan(field.Offset, field.Type.WireSize);
            var cell = field.Type switch
            {
                TextType when i == format.Letters.Length - 1 => Take(ref rest, -1),
                ArrayType when rest.IndexOf((byte)']') is >= 0 and var close => Take(ref rest, close + 1),
                _ => Take(ref rest),
            };
            if (!all && i != format.StampField)
            {
                continue;
            }

            if (field.Type is TextType)
            {
                Payloads.WriteText(cell, into);
            }
            else if (format.Letters[i] == 'M')
            {
                isNamedMode = !ReadNumber(cell, ScalarType.UInt8, into);
                into[0] = isNamedMode ? FlightModes.NumberOf(Payloads.Text(cell), vehicle) : into[0];
                Payloads.WriteText(cell, payload.AsSpan(format.Layout.Payload.WireSize - 24, 24));
            }
            else if (!(field.Type is ScalarType scalar ? ReadNumber(cell, scalar, into) : ReadArray(cell, into)))
            {
                return false;
            }
        }

        if (isNamedMode && Payloads.Number(format.Layout.Payload, "ModeNum", payload) is { } number)
        {
            payload[format.Fields[format.Letters.IndexOf('M')].Offset] = (byte)number;
        }

        return true;
    }

    private bool ReadDefinition(ReadOnlySpan<byte> rest)
    {
        if (!byte.TryParse(Take(ref rest), out var type) || !int.TryParse(Take(ref rest), out var length))
        {
            return false;
        }

        var name = Take(ref rest);
        var letters = Take(ref rest);
        var key = KeyOf(name);
        var earlier = formats.GetValueOrDefault(key);
        if (key == 0 || !DataFlashFormat.IsName(name) || letters.Length > MostFields || earlier is null && formats.Count >= MostFormats)
        {
            return false;
        }

        if (earlier != fmt)
        {
            formats[key] = Define(
                new(type, length, Payloads.Text(name), Payloads.Text(letters), Payloads.Text(rest), isText: true),
                earlier
            );
        }

        return true;
    }
}
