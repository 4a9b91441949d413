using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Report;

internal sealed class ReportCommandTests
{
    private const string Proofs = """
        {"format": 1, "spec": {"name": "bench", "path": "spec.yaml", "sha256": "HASH"},
         "obligations": [
           {"name": "bounded", "kind": "prove", "status": "proved", "arithmetic": "reals"},
           {"name": "small", "kind": "prove", "status": "refuted", "arithmetic": "reals", "trace": {"columns": ["step", "x"], "rows": [["0", "77"]]}},
           {"name": "hard", "kind": "guarantee", "status": "unknown", "arithmetic": "reals"}],
         "assumptions": [{"name": "gentle", "formula": "x < 5", "watched": true}]}
        """;

    private static readonly Lazy<string> Saved = new(() => Run.Monitor("replay", Bench.Battery, Bench.Flight, "--json", "-").Expect(1).Out);

    [Test]
    public void Saved_results_render_as_the_replay_did([Values("--html", "--junit", "--csv", "--json")] string output) =>
        Assert.That(
            Run.Monitor(Encoding.UTF8.GetBytes(Saved.Value), "report", "-", output, "-").Expect(1).Out,
            Is.EqualTo(Run.Monitor("replay", Bench.Battery, Bench.Flight, output, "-").Out)
        );

    [Test]
    public void Results_that_a_Windows_shell_saved_are_read()
    {
        byte[] saved = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Saved.Value.ReplaceLineEndings("\r\n"))];
        Assert.That(Run.Monitor(saved, "report", "-", "--json", "-").Expect(1).Out, Is.EqualTo(Saved.Value));
    }

    [Test]
    public void A_folder_of_results_becomes_a_campaign_with_the_worst_first()
    {
        using var bench = Bench.Of("{when: x > 5, severity: warning}", "time,x 0,1", "  grave: {when: x > 8, severity: critical}");
        foreach (var (name, x) in new[] { ("a-calm", 1), ("b-rough", 6), ("c-wild", 9) })
        {
            Run.Monitor(
                    "replay",
                    bench.Spec,
                    bench.Files.Write($"{name}.csv", $"time,x\n0,{x}\n"),
                    "--json",
                    bench.Files.PathOf($"results/{name}/result.json")
                )
                .Expect(0, 1);
        }

        var page = Run.Monitor("report", bench.Files.PathOf("results"), "--html", "-").Expect(1).Out;
        var matrix = Regex.Match(page, "<table class=\"matrix\">.*?</table>", RegexOptions.Singleline).Value;
        Assert.That(
            Regex.Matches(matrix, @"grave|\w-\w+(?=\.csv)|(?<=<td class="")\w+").Select(found => found.Value),
            Is.EqualTo(new[] { "grave", "c-wild", "fired", "fired", "b-rough", "clear", "fired", "a-calm", "clear", "clear" })
        );
        Assert.That(page, Does.Contain("2 of 2 rules fired in 2 of 3 runs"));
        Run.Monitor("report", bench.Files.PathOf("results/b-rough"), "--fail-on", "critical").Expect(0);
    }

    [TestCase("sha256", "\"0\"", "hash differs")]
    [TestCase("set", "{\"RESERVE\": \"14.0\"}", "--set values differ")]
    [TestCase("name", "\"other\"", "spec 'other'")]
    public void Results_of_different_specs_are_not_merged(string field, string value, string cause)
    {
        using var files = new Scratch();
        var other = JsonNode.Parse(Saved.Value)!;
        other["spec"]![field] = JsonNode.Parse(value);
        Assert.That(
            Run.Monitor("report", files.Write("a.json", Saved.Value), files.Write("b.json", other.ToJsonString())).Expect(2).Error,
            Does.Contain("b.json").And.Contain(cause)
        );
    }

    [TestCase("\"format\": 1", "\"format\": 2", "format 2, from a later version")]
    [TestCase("\"runs\"", "\"messages\"", "not a result of replay")]
    [TestCase("\"verdict\": \"fired\"", "\"verdict\": \"fine\"", "'runs[0].triggers[0].verdict' should be")]
    [TestCase("\"verdict\": \"fired\"", "\"verdict\": \"clear\"", "episode_count' should be in keeping")]
    [TestCase("\"duration_us\"", "\"length\"", "'runs[0].duration_us' is missing")]
    [TestCase("\"margins\": [", "\"margins\": [null,", "evidence' should be free of nulls")]
    [TestCase("\"thinned\": false", "\"thinned\": 3", "thinned' should be")]
    [TestCase("\"triggers\":", "\"triggers\"", "not valid JSON, at line")]
    public void A_result_that_is_not_ours_is_refused_with_the_cause(string right, string wrong, string cause) =>
        Assert.That(Refusal(Saved.Value.Replace(right, wrong, StringComparison.Ordinal)), Does.Contain(cause));

    [Test]
    public void A_result_that_is_cut_or_empty_is_refused_with_the_cause()
    {
        Assert.That(
            Enumerable.Range(1, 9).Select(tenth => Refusal(Saved.Value[..(Saved.Value.Length * tenth / 10)])),
            Is.All.Contains("cut short")
        );
        Assert.That(Refusal(""), Does.Contain("empty"));
        Assert.That(Refusal("time,x\n"), Does.Contain("not a result"));
    }

    [Test]
    public void Proofs_are_shown_with_their_assumptions_and_whether_flights_kept_them()
    {
        using var bench = Bench.Of("when: x > 50", "time,x 0,9", "assume: {gentle: x < 5}");
        var flight = bench.Replay("--json", "-");
        var proofs = bench.Files.Write(
            "proofs.json",
            Proofs.Replace("HASH", flight.Json.GetProperty("spec").GetProperty("sha256").GetString(), StringComparison.Ordinal)
        );
        var page = Run.Monitor("report", proofs, bench.Files.Write("flight.json", flight.Out), "--html", "-").Expect(1).Out;
        Assert.That(
            page,
            Does.Contain("1 of 3 obligations proved, 1 refuted, 1 unknown")
                .And.Contain("read as real numbers")
                .And.Contain("<td>77</td>")
                .And.Contain("</i>broken<")
        );
        var tests = XElement.Parse(Run.Monitor("report", proofs, "--junit", "-").Expect(1).Out).Descendants("testcase").ToList();
        Assert.That(
            tests.Select(test => test.Elements().ElementAt(1).Name.LocalName),
            Is.EqualTo(new[] { "system-out", "failure", "skipped" })
        );
        Assert.That(tests[0].Value, Does.Contain("assumes gentle: x < 5"));
    }

    [Test]
    public void Saved_proofs_render_as_prove_did([Values("--html", "--junit")] string output)
    {
        Project.Tool("z3");
        using var bench = Bench.Of("when: x > 3", "", "assume: {gentle: x < 5}\nprove: {bounded: x < 6, small: x < 4}");
        var saved = bench.Files.PathOf("proofs.json");
        var direct = Run.Monitor("prove", bench.Spec, "--counterexamples", bench.Files.Folder, "--json", saved, output, "-").Expect(1).Out;
        Assert.That(direct, Does.Contain("refuted").And.Contain("gentle").And.Contain("bench-small.csv"));
        Assert.That(Run.Monitor("report", saved, output, "-").Expect(1).Out, Is.EqualTo(direct));
    }

    [TestCase("when: p and not q or x >= 2", "Fires whenever (`p` is true and `q` is false) or `x` is at least 2 V.")]
    [TestCase(
        "require: p implies eventually[0, 500ms](not (x < 1))",
        "Whenever `p` is true, requires that `x` is not below 1 V within 500 ms."
    )]
    [TestCase("require: historically[1, 3](p)", "Requires at every step that `p` is true at every step between 1 step and 3 steps ago.")]
    [TestCase(
        "when: p since[0, 2s] q",
        "Fires whenever `q` is true at some step in the last 2 s, and `p` is true at every step after that one."
    )]
    [TestCase(
        "when: not (p and fresh(x))",
        "Fires whenever it is not so that (`p` is true and `x` has been updated since the step before)."
    )]
    public void A_spec_alone_is_put_into_English(string trigger, string english)
    {
        using var bench = Bench.Of(trigger, "");
        Assert.That(Run.Monitor("report", bench.Spec).Expect().Out, Does.Contain(english));
    }

    [Test]
    public void A_review_gives_the_inputs_delay_and_memory_that_check_does()
    {
        var page = Run.Monitor("report", Bench.Battery, "--html", "-").Expect().Out;
        var size = Regex.Match(Run.Monitor("check", Bench.Battery).Out, "state size: ([0-9,]+ bytes)").Groups[1].Value;
        Assert.That(page, Does.Contain($"<b>{size}</b> of state").And.Contain("<dd>volts, armed</dd><dt>Worst delay</dt><dd>60s"));
        Assert.That(Run.Monitor("report", Bench.Battery, "--csv", "-").Expect(2).Error, Does.Contain("needs results"));
    }

    private static string Refusal(string content)
    {
        using var files = new Scratch();
        var error = Run.Monitor("report", files.Write("result.json", content), "--html", files.PathOf("page.html")).Expect(2).Error;
        Assert.That(files.PathOf("page.html"), Does.Not.Exist);
        return error;
    }
}
