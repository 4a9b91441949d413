using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Mavlink.Dialects;

/// <summary>The built-in MAVLink messages, under any that the user's XML adds. The user's win, by id and by name.</summary>
internal sealed class Dialect : IMessageCatalog
{
    private readonly Dictionary<uint, MessageDefinition>? byId;
    private readonly Dictionary<string, MessageDefinition>? byName;
    private readonly IReadOnlyDictionary<string, Int128>? entries;

    private Dialect() { }

    private Dialect(DialectXml xml)
    {
        byId = xml.Messages.ToDictionary(message => message.Id);
        byName = xml.Messages.ToDictionary(message => message.Name);
        entries = xml.Entries;
    }

    public static Dialect BuiltIn { get; } = new();

    public IEnumerable<string> MessageNames =>
        BuiltInTable.MessageNames.Where(name => byName is null || Find(name) is not null).Union(byName?.Keys.AsEnumerable() ?? []);

    public IEnumerable<string> EnumEntryNames => BuiltInTable.EntryNames.Union(entries?.Keys ?? []);

    /// <summary>The built-in messages and those of these XML files and their includes.</summary>
    public static Dialect Load(params IReadOnlyList<string> paths) => paths.Count == 0 ? BuiltIn : new(new DialectXml(paths));

    public MessageDefinition? Find(uint id) =>
        byId?.GetValueOrDefault(id) ?? (BuiltInTable.Find(id) is { } known && byName?.ContainsKey(known.Name) != true ? known : null);

    public MessageDefinition? Find(string name) =>
        byName?.GetValueOrDefault(name) ?? (BuiltInTable.Find(name) is { } known && byId?.ContainsKey(known.Id) != true ? known : null);

    public MessageLayout? FindMessage(string name) => Find(name)?.Layout;

    public Int128? FindEnumEntry(string name) =>
        entries is not null && entries.TryGetValue(name, out var value) ? value : BuiltInTable.FindEntry(name);
}
