using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Support;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace FlightMonitor.Tests.Cli.Editing;

internal sealed class SchemaTests
{
    private static readonly string Text = Run.Monitor("schema").Expect().Out;
    private static readonly JsonNode Tree = JsonNode.Parse(Text)!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    [Test]
    public void Each_part_of_a_spec_has_the_loaders_keys_and_no_others_and_describes_them()
    {
        var parts = typeof(SpecKeys).GetFields().ToDictionary(field => field.Name, field => (IEnumerable<string>)field.GetValue(null)!);
        parts["Mids"] = Offered("cfs: {mids: {zzzzzz: 1}}");
        parts["Action"] = Offered("cfs: {actions: {act: {zzzzzz: 1}}}");
        Assert.That(
            Tree["definitions"]!.AsObject().Where(part => part.Value!["properties"] is not null).Select(part => part.Key).Append("Spec"),
            Is.EquivalentTo(parts.Keys)
        );
        foreach (var (name, keys) in parts)
        {
            var part = name == "Spec" ? Tree : Tree["definitions"]![name]!;
            Assert.That(part["properties"]!.AsObject().Select(key => key.Key), Is.EquivalentTo(keys), name);
            Assert.That(part["properties"]!.AsObject().Select(key => (string?)key.Value!["description"]), Is.All.EndWith("."), name);
            Assert.That((bool)part["additionalProperties"]!, Is.False, name);
        }
    }

    [TestCase("Trigger", "severity", "triggers: {t: {when: true, severity: zzzzzz}}")]
    [TestCase("Cfs", "api", "cfs: {api: zzzzzz}")]
    [TestCase("Cfs", "clock", "cfs: {clock: zzzzzz}")]
    [TestCase("Cfs", "start", "cfs: {start: zzzzzz}")]
    [TestCase("Cfs", "endian", "cfs: {endian: zzzzzz}")]
    public void Each_choice_offers_the_loaders_words(string part, string key, string wrong) =>
        Assert.That(
            Tree["definitions"]![part]!["properties"]![key]!["enum"]!.AsArray().Select(word => $"{word}").Distinct(),
            Is.EquivalentTo(Offered(wrong))
        );

    [Test]
    public void It_offers_every_built_in_type() =>
        Assert.That(
            Tree["definitions"]!["typeName"]!["anyOf"]![0]!["enum"]!.AsArray().Select(word => $"{word}"),
            Is.EquivalentTo(ScalarType.BuiltIn.Select(type => type.Name))
        );

    [Test]
    public void Every_shipped_spec_meets_it() => AllMeetIt(Project.File("specs"));

    [Test]
    public void Every_reference_spec_meets_it() => AllMeetIt(Project.Shared("."));

    [TestCase("trigers: {}")]
    [TestCase("triggers: {t: {when: x, severity: fatal}}")]
    [TestCase("triggers: {t: {when: x, require: y}}")]
    [TestCase("inputs: {x: {tpye: bool}}")]
    [TestCase("machines: {m: {states: {a: {machines: {n: {states: {b: {unless: [{if: x, than: b}]}}}}}}}}")]
    [TestCase("cfs: {topics: {t: {mid: 1}}}")]
    public void A_mistake_does_not(string yaml) => Assert.That(Meets($"monitor: m\n{yaml}"), Is.False);

    private static void AllMeetIt(string folder)
    {
        var specs = Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories);
        Assert.That(specs, Is.Not.Empty);
        Assert.That(specs.Where(path => !Meets(File.ReadAllText(path))), Is.Empty);
    }

    // The loader lists what it takes when it is given something far from all of it.
    private static string[] Offered(string wrong)
    {
        using var scratch = new Scratch();
        var said = Run.Monitor("check", scratch.Write("spec.yaml", $"monitor: m\n{wrong}")).Expect(2).Error;
        return Regex.Match(said, @"(?:Its keys are|Write one of) (.*)\.").Groups[1].Value.Split(", ");
    }

    private static bool Meets(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(AsJson(stream.Documents[0].RootNode))).IsValid;
    }

    // As an editor sees it: by YAML 1.2's core schema.
    private static object? AsJson(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => map.ToDictionary(entry => $"{entry.Key}", entry => AsJson(entry.Value)),
            YamlSequenceNode list => list.Select(AsJson).ToList(),
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => null,
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
            YamlScalarNode { Style: ScalarStyle.Plain } plain
                when double.TryParse(plain.Value, out var number) && double.IsFinite(number) => number,
            _ => $"{node}",
        };
}
