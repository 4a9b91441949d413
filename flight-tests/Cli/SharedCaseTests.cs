using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

/// <summary>Replays the reference cases beside the checkout, whose expected results come from other programs.</summary>
internal sealed class SharedCaseTests
{
    private static readonly string[] Engines = ["interpreter", "c"];

    [Test]
    public void A_conformance_case_gives_its_expected_trace(
        [ValueSource(nameof(Cases))] string name,
        [ValueSource(nameof(Engines))] string engine
    )
    {
        var folder = Project.Shared($"conformance/{name}");
        var actual = Rows(Replay(engine, $"{folder}/spec.yaml", $"{folder}/input.csv", "--trace").Out);
        var expected = Rows(File.ReadAllText($"{folder}/expected.csv"));
        Assert.That(actual, Has.Length.EqualTo(expected.Length));
        var places = Array.ConvertAll(expected[0], heading => Array.IndexOf(actual[0], heading));
        Assert.That(places, Has.None.EqualTo(-1));
        var differences =
            from row in Enumerable.Range(1, expected.Length - 1)
            from column in Enumerable.Range(0, places.Length)
            where !Agrees(expected[row][column], actual[row][places[column]])
            select $"step {row - 1}, {expected[0][column]}: '{actual[row][places[column]]}', expected '{expected[row][column]}'";
        Assert.That(differences.Take(5), Is.Empty);
    }

    [Test]
    public void A_public_log_gives_its_expected_results(
        [ValueSource(nameof(Logs))] string name,
        [ValueSource(nameof(Engines))] string engine
    )
    {
        var log = Project.Shared(name);
        var expected = JsonElement.Parse(File.ReadAllText($"{log}.expected.json"));
        var spec = Path.Combine(Path.GetDirectoryName(log)!, expected.GetProperty("spec").GetString()!);
        Assert.That(Differences(expected.GetProperty("replay"), Replay(engine, spec, log, "--json").Json, "").Take(5), Is.Empty);
    }

    private static IEnumerable<string> Cases() =>
        Find("conformance", "expected.csv").Select(path => Path.GetFileName(Path.GetDirectoryName(path))!).DefaultIfEmpty("any");

    private static IEnumerable<string> Logs() =>
        Find("logs", "*.expected.json")
            .Concat(Find("recordings", "*.expected.json"))
            .Where(path => JsonElement.Parse(File.ReadAllText(path)).TryGetProperty("replay", out _))
            .Select(path => Path.GetRelativePath(Project.File("../shared"), path[..^".expected.json".Length]))
            .DefaultIfEmpty("logs/any");

    private static IEnumerable<string> Find(string folder, string pattern) =>
        Project.File($"../shared/{folder}") is var path && Directory.Exists(path)
            ? Directory.GetFiles(path, pattern, SearchOption.AllDirectories).Order()
            : [];

    private static Outcome Replay(string engine, string spec, string log, string output)
    {
        if (engine == "c")
        {
            Project.Tool("cc");
        }

        return Run.Monitor("replay", spec, log, "--engine", engine, output, "-").Expect(0, 1);
    }

    private static string[][] Rows(string csv) =>
        [.. csv.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    // "x?" is a verdict that the end of the log may leave open.
    private static bool Agrees(string expected, string actual) =>
        expected.EndsWith('?')
            ? actual == "" || actual == expected[..^1]
            : expected == actual
                || !Int128.TryParse(expected, out _)
                    && double.TryParse(expected, out var a)
                    && double.TryParse(actual, out var b)
                    && Near(a, b, 1e-12);

    private static bool Near(double a, double b, double share) => Math.Abs(a - b) <= share * Math.Max(Math.Abs(a), Math.Abs(b));

    // Only what is expected is compared, and entries with names are matched by name.
    private static IEnumerable<string> Differences(JsonElement expected, JsonElement actual, string place) =>
        (expected.ValueKind, actual.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => expected
                .EnumerateObject()
                .SelectMany(member =>
                    Differences(member.Value, actual.TryGetProperty(member.Name, out var found) ? found : default, $"{place}.{member.Name}")
                ),
            (JsonValueKind.Array, JsonValueKind.Array) when expected.EnumerateArray().Any(entry => NameOf(entry) is not null) => expected
                .EnumerateArray()
                .SelectMany(entry =>
                    Differences(
                        entry,
                        actual.EnumerateArray().FirstOrDefault(other => NameOf(other) == NameOf(entry)),
                        $"{place}[{NameOf(entry)}]"
                    )
                ),
            (JsonValueKind.Array, JsonValueKind.Array) when expected.GetArrayLength() == actual.GetArrayLength() => expected
                .EnumerateArray()
                .SelectMany((entry, i) => Differences(entry, actual[i], $"{place}[{i}]")),
            (JsonValueKind.Number, JsonValueKind.Number)
                when Near(expected.GetDouble(), actual.GetDouble(), expected.TryGetInt64(out _) ? 0 : 1e-6) => [],
            _ when expected.ValueKind == actual.ValueKind && JsonElement.DeepEquals(expected, actual) => [],
            _ => [$"{place}: {actual}, expected {expected}"],
        };

    private static string? NameOf(JsonElement entry) =>
        entry.ValueKind == JsonValueKind.Object && entry.TryGetProperty("name", out var name) ? name.GetString() : null;
}
