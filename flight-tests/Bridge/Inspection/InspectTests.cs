using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Inspection;

internal sealed class InspectTests
{
    private static byte[] Telemetry =>
        new TlogBuilder()
            .Heartbeat(0)
            .Add(0, "ATTITUDE", ("roll", -0.5f))
            .Add(0.5, "ATTITUDE", ("roll", float.NaN))
            .Add(1, "ATTITUDE", ("roll", 0.25f))
            .Junk(1, 2, 3)
            .From(255, 190)
            .Add(2, "HEARTBEAT", ("type", 6), ("autopilot", 8))
            .ToArray();

    [Test]
    public void The_text_shows_senders_rates_ranges_units_and_damage() =>
        Assert.That(
            Run.Monitor(Telemetry, "inspect", "-").Expect().Out,
            Does.StartWith("-: tlog, 2.0 s, from 2024-05-01 10:00:00 UTC")
                .And.Contain("sender 1/1: vehicle, 4 records")
                .And.Contain("sender 255/190: ground station")
                .And.Contain("ATTITUDE from 1/1: 3 records, 2 Hz")
                .And.Match("roll +float +-0.5 to 0.25 rad")
                .And.Contain("Damage: Skipped 3 bytes")
        );

    [Test]
    public void The_JSON_has_the_promised_fields()
    {
        var json = Run.Monitor(Telemetry, "inspect", "-", "--json", "-", "--filter", "att*.ROLL").Expect().Json;

        Assert.That(json.GetProperty("last_us").GetInt64() - json.GetProperty("first_us").GetInt64(), Is.EqualTo(2_000_000));
        Assert.That(json.GetProperty("skipped_bytes").GetInt32(), Is.EqualTo(3));
        Assert.That(json.GetProperty("log").GetProperty("sha256").GetString(), Has.Length.EqualTo(64));
        Assert.That(
            JsonSerializer.Serialize(json.GetProperty("messages")),
            Does.StartWith("""[{"name":"ATTITUDE","count":3,"system":1,"component":1,"rate_hz":2,"fields":[""")
                .And.Contain("""[{"name":"roll","type":"float","unit":"rad","min":-0.5,"max":0.25},{"name":"rollspeed",""")
        );
    }

    [Test]
    public void The_JSON_replaces_an_earlier_one_but_never_a_log()
    {
        using var scratch = new Scratch();
        var log = scratch.Write("flight.tlog", Telemetry);

        Run.Monitor("inspect", log, "--json", scratch.Write("earlier.json", "{}")).Expect();
        Run.Monitor("inspect", log, "--json", log).Expect(2);

        Assert.That(File.ReadAllText(scratch.PathOf("earlier.json")), Does.Contain("ATTITUDE"));
        Assert.That(File.ReadAllBytes(log), Is.EqualTo(Telemetry));
    }

    [Test]
    public void A_filter_that_matches_nothing_suggests_the_nearest_name() =>
        Assert.That(Run.Monitor(Telemetry, "inspect", "-", "--filter", "ATITUDE").Expect(2).Error, Does.Contain("'ATTITUDE'"));

    [Test]
    public void A_table_is_listed_by_its_columns() =>
        Assert.That(
            Run.Monitor("time,alt (m),on,note\n0,1,true,a\n1,2.5,false,b\n"u8.ToArray(), "inspect", "-").Expect().Out,
            Does.Match(@"alt \(m\) +double +1 to 2.5 m").And.Match("on +bool +false to true").And.Match("note +text")
        );

    [Test]
    public void A_logs_own_text_cannot_act_on_the_terminal() =>
        Assert.That(Run.Monitor("time,a\u001b[2Jb\n0,1\n"u8.ToArray(), "inspect", "-").Expect().Out, Does.Contain(@"a\x1b[2Jb"));

    [Test]
    public void A_file_that_is_no_log_exits_2_whatever_format_is_named(
        [Values("auto", "dataflash", "ulog", "ccsds", "csv")] string format,
        [Values("empty", "zeros", "noise")] string content
    )
    {
        var bytes = new byte[content == "empty" ? 0 : 100_000];
        new Random(1).NextBytes(content == "noise" ? bytes : []);

        Assert.That(Run.Monitor(bytes, "inspect", "-", "--format", format).Expect(2).Error, Does.StartWith("monitor: error: -"));
    }

    [Test]
    public void Public_logs_give_what_their_reference_readers_give([Values("logs", "recordings")] string folder)
    {
        var paths = Directory.GetFiles(Project.Shared(folder), "*.expected.json");
        Assert.That(paths, Is.Not.Empty);
        foreach (var path in paths)
        {
            var expected = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(path)).GetProperty("inspect");
            var read = Messages(Run.Monitor("inspect", path[..^".expected.json".Length], "--json", "-").Expect().Json);
            foreach (var (key, message) in Messages(expected))
            {
                Assert.That(
                    read[key].GetProperty("count").GetInt64(),
                    Is.EqualTo(message.GetProperty("count").GetInt64()),
                    $"{path} {key}"
                );
                foreach (var field in message.TryGetProperty("fields", out var fields) ? fields.EnumerateArray().ToList() : [])
                {
                    var ours = read[key].GetProperty("fields").EnumerateArray().Single(f => Text(f, "name") == Text(field, "name"));
                    Assert.That(Range(ours), Is.EqualTo(Range(field)).Within(1e-4).Percent, $"{path} {key} {field}");
                }
            }
        }
    }

    private static double[] Range(JsonElement field) => [field.GetProperty("min").GetDouble(), field.GetProperty("max").GetDouble()];

    private static string Text(JsonElement item, string name) => item.TryGetProperty(name, out var value) ? value.ToString() : "";

    private static Dictionary<string, JsonElement> Messages(JsonElement summary) =>
        summary
            .GetProperty("messages")
            .EnumerateArray()
            .ToDictionary(message =>
                $"{Text(message, "name")} {Text(message, "system")} {Text(message, "component")} {Text(message, "instance")}"
            );
}
