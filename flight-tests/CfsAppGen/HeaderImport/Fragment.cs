using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Support;
using YamlDotNet.RepresentationModel;

namespace FlightMonitor.Tests.CfsAppGen.HeaderImport;

/// <summary>What <c>import-c</c> wrote, read as plain YAML so that it can be put to the compiler again.</summary>
internal sealed class Fragment
{
    private readonly YamlMappingNode root;

    private Fragment(Outcome outcome)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(outcome.Out));
        root = (YamlMappingNode)stream.Documents[0].RootNode;
        Outcome = outcome;
    }

    public Outcome Outcome { get; }

    public Dictionary<string, string> Constants =>
        Section("constants").ToDictionary(entry => entry.Key, entry => $"{(entry.Value is YamlMappingNode map ? map["is"] : entry.Value)}");

    public Dictionary<string, YamlNode> Types => Section("types");

    public static Fragment Import(params string[] arguments) => new(Run.Monitor(["import-c", "-o", "-", .. arguments]).Expect());

    public static int Number(YamlNode node, string key) => int.Parse($"{node[key]}");

    /// <summary>Has the compiler confirm each size, offset and whole constant. Returns how many facts it confirmed.</summary>
    public int ConfirmWith(string compiler, IEnumerable<string> flags, IEnumerable<string> headers, params string[] exceptConstants)
    {
        var facts = Constants
            .Where(constant => !constant.Value.Contains('.', StringComparison.Ordinal) && !exceptConstants.Contains(constant.Key))
            .Select(constant => $"({constant.Key}) == {constant.Value}")
            .ToList();
        foreach (var (name, type) in Types)
        {
            if (
                type is YamlMappingNode map
                && map.Children.ContainsKey("struct")
                && $"{Value(map, "c") ?? name}" is var spelling and not "none"
            )
            {
                facts.Add($"sizeof({spelling}) == {Number(map, "size")}");
                facts.AddRange(
                    ((YamlMappingNode)map["struct"])
                        .Where(field => Value(field.Value, "bits") is null)
                        .SelectMany(field =>
                            new[]
                            {
                                $"__builtin_offsetof({spelling}, {field.Key}) == {Number(field.Value, "offset")}",
                                $"sizeof((({spelling} *)0)->{field.Key}) == {SizeOf($"{field.Value["type"]}")}",
                            }
                        )
                );
            }
        }

        using var scratch = new Scratch();
        var source = headers
            .Select(header => $"#include \"{header}\"")
            .Concat(facts.Select(fact => $"_Static_assert({fact}, \"{fact}\");"));
        Run.Tool(compiler, [.. flags, "-w", "-fsyntax-only", scratch.Write("facts.c", string.Join('\n', source))]).Expect();
        return facts.Count;
    }

    private static YamlNode? Value(YamlNode map, string key) =>
        ((YamlMappingNode)map).Children.TryGetValue(key, out var value) ? value : null;

    private Dictionary<string, YamlNode> Section(string name) =>
        Value(root, name) is YamlMappingNode section ? section.ToDictionary(entry => $"{entry.Key}", entry => entry.Value) : [];

    private int SizeOf(string type) =>
        type.Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var element, _, ..] and var parts => parts.Skip(1).Aggregate(SizeOf(element), (size, length) => size * int.Parse(length)),
            _ when ScalarType.Named(type) is { } scalar => scalar.WireSize,
            _ => Value(Types[type], "base") is { } stored ? SizeOf($"{stored}") : Number(Types[type], "size"),
        };
}
