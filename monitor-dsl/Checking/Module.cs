using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>The types, constants and nodes of a spec with its imports, or of the standard library.</summary>
internal sealed class Module
{
    public const string LibraryName = "standard-library";

    private readonly Dictionary<YamlValue, ExpressionSyntax> parsed = [];
    private readonly Dictionary<(string Section, string Name), YamlValue> written = [];

    public Module(Session session, bool isLibrary = false)
    {
        Session = session;
        IsLibrary = isLibrary;
        Types = new(this);
        Constants = new(this);
    }

    public Session Session { get; }

    public bool IsLibrary { get; }

    public Scope Scope { get; } = new();

    public TypeTable Types { get; }

    public ConstantTable Constants { get; }

    public Dictionary<string, NodeDeclaration> Nodes { get; } = [];

    /// <summary>A binder for expressions at the top level.</summary>
    public Binder Binder => new(this, Scope, Session.Diagnostics);

    public static Module StandardLibrary(Session session)
    {
        var library = new Module(session, isLibrary: true);
        library.Declare((YamlMap)YamlReader.Read(BuiltInSpecs.Find(LibraryName)!, session.Diagnostics)!);
        return library;
    }

    /// <summary>Parses each value once, however often its node is called.</summary>
    public ExpressionSyntax Parse(YamlValue value) =>
        parsed.TryGetValue(value, out var syntax) ? syntax : parsed[value] = ExpressionParser.Parse(value, Session.Diagnostics);

    /// <summary>Adds one file's types, constants and nodes.</summary>
    public void Declare(YamlMap file)
    {
        Section("types", Types.Declare);
        Section("constants", Constants.Declare);
        Section("nodes", DeclareNode);

        void Section(string section, Action<YamlText, YamlValue> declare)
        {
            foreach (var (name, value) in Session.Diagnostics.Entries(file[section], $"'{section}'"))
            {
                // Two files imported from headers often hold the same type.
                if (written.TryAdd((section, name.Text), value) || !SameText(written[(section, name.Text)], value))
                {
                    declare(name, value);
                }
            }
        }
    }

    private static bool SameText(YamlValue a, YamlValue b) =>
        (a, b) switch
        {
            (YamlText x, YamlText y) => x.Text == y.Text,
            (YamlList x, YamlList y) => x.Items.Count == y.Items.Count && x.Items.Zip(y.Items, SameText).All(same => same),
            (YamlMap x, YamlMap y) => x.Entries.Count == y.Entries.Count
                && x.Entries.Zip(y.Entries)
                    .All(pair => SameText(pair.First.Key, pair.Second.Key) && SameText(pair.First.Value, pair.Second.Value)),
            _ => false,
        };

    private void DeclareNode(YamlText name, YamlValue value)
    {
        var diagnostics = Session.Diagnostics;
        var node = new NodeDeclaration(name, diagnostics.Fields(value, $"the node '{name.Text}'", SpecKeys.Node), this);
        if (Scope.IsUsable(name.Text, name.Span, diagnostics) && !Nodes.TryAdd(name.Text, node))
        {
            diagnostics.Error(
                name.Span,
                $"'{name.Text}' is already a node, at {Nodes[name.Text].Name.Span.ShortPlace}",
                "Rename one of them."
            );
        }
    }
}
