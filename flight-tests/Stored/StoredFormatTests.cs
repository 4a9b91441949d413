using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Stored;

/// <summary>What users stored in each format, a folder for each, still opens whole. The flight in the results is synthetic.</summary>
internal sealed class StoredFormatTests
{
    private static IEnumerable<string> Formats =>
        Directory.GetDirectories(Project.File("flight-tests/Stored")).Select(path => Path.GetFileName(path)).Order();

    [Test]
    public void A_stored_spec_passes_its_examples([ValueSource(nameof(Formats))] string format) =>
        Assert.That(Run.Monitor("test", Stored(format, "spec.yaml")).Expect().Out, Does.Contain("1 passed"));

    [Test]
    public void Stored_results_lose_nothing_when_they_are_read(
        [ValueSource(nameof(Formats))] string format,
        [Values("flight.json", "proofs.json")] string name
    )
    {
        var again = Run.Monitor("report", Stored(format, name), "--json", "-").Expect(1).Json;

        Assert.That(Facts(JsonElement.Parse(File.ReadAllText(Stored(format, name)))).Except(Facts(again)), Is.Empty);
        Assert.That(Run.Monitor("report", Stored(format, name), "--html", "-").Expect(1).Out, Does.Contain("never_flat"));
    }

    // An app takes a table only if this number, which sums up the tunables' names and types, is its own.
    [Test]
    public void A_stored_table_fits_the_app_of_its_spec([ValueSource(nameof(Formats))] string format)
    {
        using var scratch = new Scratch();
        Run.Monitor("gen", "cfs", Stored(format, "spec.yaml"), "-o", scratch.PathOf("app")).Expect();

        Assert.That(
            File.ReadAllText(scratch.PathOf("app/fsw/inc/stored_tbl.h")),
            Does.Contain($"TABLE_LAYOUT {File.ReadAllText(Stored(format, "table-layout.txt")).Trim()}")
        );
    }

    private static string Stored(string format, string name) => Project.File($"flight-tests/Stored/{format}/{name}");

    private static IEnumerable<string> Facts(JsonElement json, string path = "") =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(member => Facts(member.Value, $"{path}.{member.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany((item, i) => Facts(item, $"{path}[{i}]")),
            _ => [$"{path} = {json}"],
        };
}
