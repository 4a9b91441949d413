using System.Globalization;

namespace FlightMonitor.Bridge.Mavlink.Dialects;

/// <summary>
/// The built-in messages and enum entries. A line is parsed only when it is asked for, which keeps the program quick to start.
/// A message is <c>ID NAME FIELD...</c>, with <c>+</c> before its extensions; a field is <c>name:type:length:unit:invalid</c>.
/// An entry is <c>NAME VALUE</c>. Tabs separate the columns.
/// </summary>
internal static class BuiltInTable
{
    private static readonly string Messages = Load("messages.tsv");
    private static readonly Lazy<string> Entries = new(() => Load("enums.tsv"));
    private static readonly Dictionary<int, int> LineOfId = IndexLines();
    private static readonly Dictionary<int, MessageDefinition> Parsed = [];

    public static IEnumerable<string> MessageNames => LineOfId.Values.Select(start => LineAt(Messages, start)[1]);

    public static IEnumerable<string> EntryNames =>
        Entries.Value.Split('\n').Where(line => line.Contains('\t')).Select(line => line.Split('\t')[0]);

    /// <summary>The XML files that the table was made from, which a user's dialect may include without having them.</summary>
    public static IEnumerable<string> FileNames =>
        LineAt(Messages, 0)[0].Split(' ').Where(word => word.EndsWith(".xml", StringComparison.Ordinal));

    public static MessageDefinition? Find(uint id) => LineOfId.TryGetValue((int)id, out var start) ? MessageAt(start) : null;

    public static MessageDefinition? Find(string name)
    {
        var at = Messages.IndexOf($"\t{name}\t", StringComparison.Ordinal);
        return at >= 0 && MessageAt(Messages.LastIndexOf('\n', at) + 1) is var message && message.Name == name ? message : null;
    }

    public static Int128? FindEntry(string name)
    {
        var at = Entries.Value.IndexOf($"\n{name}\t", StringComparison.Ordinal);
        return at < 0 ? null : Int128.Parse(LineAt(Entries.Value, at + 1)[1], CultureInfo.InvariantCulture);
    }

    private static MessageDefinition MessageAt(int start)
    {
        lock (Parsed)
        {
            return Parsed.TryGetValue(start, out var known) ? known : Parsed[start] = Parse(LineAt(Messages, start));
        }
    }

    private static MessageDefinition Parse(string[] line)
    {
        var fields = new List<FieldDefinition>();
        var extending = false;
        foreach (var column in line.AsSpan(2))
        {
            extending |= column == "+";
            if (column.Split(':') is [var name, var type, var length, var unit, var invalid])
            {
                fields.Add(
                    new(
                        name,
                        type,
                        length == "" ? 0 : int.Parse(length, CultureInfo.InvariantCulture),
                        extending,
                        unit == "" ? null : unit,
                        invalid == "" ? null : double.Parse(invalid, CultureInfo.InvariantCulture)
                    )
                );
            }
        }

        return new(uint.Parse(line[0], CultureInfo.InvariantCulture), line[1], [.. fields]);
    }

    private static Dictionary<int, int> IndexLines()
    {
        var lines = new Dictionary<int, int>(512);
        for (var start = Messages.IndexOf('\n') + 1; start < Messages.Length; start = Messages.IndexOf('\n', start) + 1)
        {
            lines[int.Parse(Messages.AsSpan(start, Messages.IndexOf('\t', start) - start), CultureInfo.InvariantCulture)] = start;
        }

        return lines;
    }

    private static string[] LineAt(string table, int start) => table[start..table.IndexOf('\n', start)].Split('\t');

    private static string Load(string name)
    {
        using var reader = new StreamReader(typeof(BuiltInTable).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
