using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Mavlink.Dialects;

/// <summary>Reads the messages and enum entries of MAVLink XML files, and of the files that they include.</summary>
internal sealed class DialectXml
{
    private const int MostCharacters = 16 << 20;
    private const int MostFiles = 200;
    private const int DeepestNesting = 32;

    private readonly HashSet<string> read = [];
    private readonly List<(string Path, XElement Element)> declared = [];
    private readonly Dictionary<string, Int128> entries = [];

    public DialectXml(IEnumerable<string> paths)
    {
        // An XML file may declare a legacy code page.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        foreach (var path in paths)
        {
            Read(path);
        }

        var byId = new SortedDictionary<uint, MessageDefinition>();
        var byName = new Dictionary<string, MessageDefinition>();
        foreach (var (path, element) in declared)
        {
            var message = ReadMessage(path, element);
            var other = byId.GetValueOrDefault(message.Id) ?? byName.GetValueOrDefault(message.Name);
            if (other is not null && (other.Id != message.Id || other.Name != message.Name))
            {
                throw Error(path, element, $"{message.Name} (id {message.Id}) clashes with {other.Name} (id {other.Id}).");
            }

            byId[message.Id] = byName[message.Name] = message;
        }

        Messages = [.. byId.Values];
    }

    public IReadOnlyList<MessageDefinition> Messages { get; }

    public IReadOnlyDictionary<string, Int128> Entries => entries;

    private static UserErrorException Error(string path, IXmlLineInfo place, string message) =>
        new($"{path}:{place.LineNumber}:{place.LinePosition}: {message}");

    private static XElement Load(string path)
    {
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, MaxCharactersInDocument = MostCharacters };
            using var file = File.OpenRead(path);
            using (var scout = XmlReader.Create(file, settings))
            {
                while (scout.Read())
                {
                    if (scout.Depth > DeepestNesting)
                    {
                        throw Error(path, (IXmlLineInfo)scout, $"elements nest more than {DeepestNesting} deep.");
                    }
                }
            }

            file.Position = 0;
            using var reader = XmlReader.Create(file, settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException e)
        {
            throw new UserErrorException(
                $"{path}:{Math.Max(1, e.LineNumber)}:{Math.Max(1, e.LinePosition)}: not a MAVLink dialect: {e.Message}",
                e
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new UserErrorException(
                $"{path}: the dialect cannot be read: {(Path.Exists(path) ? e.Message : "there is no such file")}",
                e
            );
        }
    }

    private static string NameOf(string path, XElement element) =>
        element.Attribute("name")?.Value.Trim() is { Length: > 0 } name && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? name
            : throw Error(path, element, $"a <{element.Name}> needs a name of letters, digits and underscores.");

    // Decimal, 0x, 0b or 2**N.
    private static Int128? Integer(string? text) =>
        text?.Trim() switch
        {
            ['0', 'x' or 'X', .. var hex] => ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var value) ? value : null,
            ['0', 'b' or 'B', .. var bits] => ulong.TryParse(bits, NumberStyles.AllowBinarySpecifier, null, out var value) ? value : null,
            ['2', '*', '*', .. var power] => byte.TryParse(power, out var shift) && shift < 64 ? Int128.One << shift : null,
            var plain => Int128.TryParse(plain, out var value) && value >= long.MinValue && value <= ulong.MaxValue ? value : null,
        };

    private void Read(string path)
    {
        if (!read.Add(path.Length == 0 ? path : Path.GetFullPath(path)))
        {
            return;
        }

        var root = Load(path);
        if (root.Name != "mavlink" || read.Count > MostFiles)
        {
            throw Error(
                path,
                root,
                read.Count > MostFiles
                    ? $"a dialect may include at most {MostFiles} files."
                    : $"not a MAVLink dialect: its root is <{root.Name}>, not <mavlink>."
            );
        }

        foreach (var include in root.Elements("include"))
        {
            var included = Path.Combine(Path.GetDirectoryName(path) ?? "", include.Value.Trim());
            if (File.Exists(included))
            {
                Read(included);
            }
            else if (!BuiltInTable.FileNames.Contains(Path.GetFileName(included)))
            {
                throw Error(path, include, $"it includes {included}, and there is no such file.");
            }
        }

        foreach (var group in root.Elements("enums").Elements("enum"))
        {
            Int128 highest = 0;
            foreach (var entry in group.Elements("entry"))
            {
                var value = entry.Attribute("value") is { } given
                    ? Integer(given.Value) ?? throw Error(path, given, $"'{given.Value}' is not an integer of 64 bits.")
                    : highest + 1;
                entries[NameOf(path, entry)] = value;
                highest = Int128.Max(highest, value);
            }
        }

        declared.AddRange(root.Elements("messages").Elements("message").Select(message => (path, message)));
    }

    private MessageDefinition ReadMessage(string path, XElement element)
    {
        var name = NameOf(path, element);
        if (Integer(element.Attribute("id")?.Value) is not { } id || id < 0 || id >= 1 << 24)
        {
            throw Error(path, element, $"{name} needs an id from 0 to 16777215.");
        }

        var fields = new List<FieldDefinition>();
        var (extending, size) = (false, 0);
        foreach (var child in element.Elements())
        {
            extending |= child.Name == "extensions";
            if (child.Name != "field")
            {
                continue;
            }

            var field = ReadField(path, child, extending);
            size += field.DataType.WireSize;
            if (size > MessageDefinition.LongestPayload || fields.Exists(other => other.Name == field.Name))
            {
                throw Error(
                    path,
                    child,
                    size > MessageDefinition.LongestPayload
                        ? $"{name} is longer than the {MessageDefinition.LongestPayload} bytes that a frame holds."
                        : $"{name} has two fields called {field.Name}."
                );
            }

            fields.Add(field);
        }

        return new((uint)id, name, [.. fields]);
    }

    private FieldDefinition ReadField(string path, XElement element, bool extending)
    {
        var written = element.Attribute("type")?.Value.Trim() ?? "";
        var (type, length) = written.Split('[') switch
        {
            ["uint8_t_mavlink_version"] => ("uint8_t", 0),
            [var scalar] => (scalar, 0),
            [var part, [.. var count, ']']] when byte.TryParse(count, out var parts) && parts > 0 => (part, parts),
            _ => ("", 0),
        };
        var unit = element.Attribute("units")?.Value;
        var field = new FieldDefinition(NameOf(path, element), type, length, extending, unit, Invalid(element.Attribute("invalid")?.Value));
        return field.Element is null
            ? throw Error(path, element, $"'{written}' is not a MAVLink type, such as uint16_t or float[4].")
            : field;
    }

    // An array's mark is in brackets, with a colon or comma when it is about the first part alone.
    private double? Invalid(string? text)
    {
        var mark = text?.Trim('[', ']', ':', ',', ' ') ?? "";
        if (
            mark.Split('_') is [var type, var end and ("MAX" or "MIN")]
            && ScalarType.Named(type.ToLowerInvariant()) is { IsInteger: true } integer
        )
        {
            return (double)(end == "MAX" ? integer.Greatest : integer.Least);
        }

        var whole = entries.TryGetValue(mark, out var entry) ? entry : Integer(mark);
        return whole is not null ? (double)whole
            : double.TryParse(mark, CultureInfo.InvariantCulture, out var real) ? real
            : null;
    }
}
