using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using FlightMonitor.Report.Text;
using FlightMonitor.Tests.Support;
using nietras.SeparatedValues;

namespace FlightMonitor.Tests.Report;

internal sealed class OutputTests
{
    private const string Shown = "=1+1</script><img src=x>&\"'`]]>\\x1b[31m\\u202e";

    [Test]
    public void JUnit_fails_what_fired_and_skips_what_was_not_tested()
    {
        using var bench = Bench.Of("when: x > 5", "time,x 0,9", "  fine: x < 0\n  blind: p\n  minor: {when: x > 1, severity: info}");
        Assert.That(Outcomes(), Is.EqualTo(new[] { "t failure", "fine system-out", "blind skipped", "minor system-out" }));
        Assert.That(
            Outcomes("--strict", "--fail-on", "info"),
            Is.EqualTo(new[] { "t failure", "fine system-out", "blind failure", "minor failure" })
        );
        var suites = XElement.Parse(bench.Replay("--junit", "-").Out);
        Assert.That(
            suites.Attributes().Skip(1).Select(count => $"{count}"),
            Is.EqualTo(new[] { "tests=\"4\"", "failures=\"1\"", "errors=\"0\"", "skipped=\"1\"" })
        );

        IEnumerable<string> Outcomes(params string[] options) =>
            XElement
                .Parse(bench.Replay(["--junit", "-", .. options]).Out)
                .Descendants("testcase")
                .Select(test => $"{test.Attribute("name")!.Value} {test.Elements().Last().Name}");
    }

    [Test]
    public void A_log_that_could_not_be_used_is_in_every_output()
    {
        using var bench = Bench.Of("when: x > 5", "time,x 0,1");
        var missing = bench.Files.PathOf("missing.csv");
        Assert.That(XElement.Parse(With("--junit")).Attribute("errors")!.Value, Is.EqualTo("1"));
        Assert.That(With("--csv"), Does.Contain("missing.csv,,,,,,not-checked"));
        Assert.That(With("--html"), Does.Contain("<strong>Incomplete</strong>").And.Contain("missing.csv"));

        string With(string option) => Run.Monitor("replay", bench.Spec, bench.Log, missing, option, "-").Expect(2).Out;
    }

    [Test]
    public void The_CSV_has_a_row_for_each_episode_and_for_each_trigger_without_one()
    {
        using var bench = Bench.Of("{when: x > 5, args: [x]}", "time,x 0,9 1,0 2,7 3,8", "  fine: x < -2");
        Assert.That(
            Rows(bench.Replay("--csv", "-").Out, "trigger", "verdict", "episode", "start_us", "end_us", "args", "margin"),
            Is.EqualTo(new[] { "t|fired|1|0|0|x=9|-4", "t|fired|2|2000000|3000000|x=7|-4", "fine|clear|||||2" })
        );
    }

    [Test]
    public void A_spec_s_text_and_a_file_s_name_stay_text()
    {
        var quoted = JsonSerializer.Serialize(Bench.Awkward);
        using var bench = new Bench(
            $"monitor: awkward\ndescription: {quoted}\ninputs: {{x: {{type: double, unit: {quoted}}}}}\ntriggers: {{t: {{when: x > 5, id: {quoted}, text: {quoted}}}}}\n",
            "time,x\n0,9\n",
            "=a\"<b>'\u001b.csv"
        );
        foreach (var options in new string[][] { [], ["--explain", "t"], ["--html", "-"], ["--junit", "-"], ["--csv", "-"] })
        {
            Assert.That(bench.Replay(options).Out.AsSpan().ContainsAny("\u001b\u202e"), Is.False, string.Join(' ', options));
        }

        Assert.That(bench.Replay().Out, Does.Contain(Shown));
        Assert.That(bench.Replay("--html", "-").Out, Does.Not.Contain("<img").And.Not.Contain("\"<b>'"));
        Assert.That(XElement.Parse(bench.Replay("--junit", "-").Out).Descendants("failure").Single().Value, Does.StartWith(Shown));
        Assert.That(Rows(bench.Replay("--csv", "-").Out, "id", "text", "margin_unit"), Is.EqualTo(new[] { $"'{Shown}|'{Shown}|'{Shown}" }));
    }

    [Test]
    public void The_command_in_the_provenance_gives_the_same_bytes_again()
    {
        using var bench = new Bench(
            "monitor: again\nconstants: {LIMIT: 5}\ninputs: {x: double}\ntriggers: {t: x > LIMIT}\n",
            "time,x\n0,9\n",
            "it's $HOME\t.csv"
        );
        var first = bench.Replay("--set", "LIMIT=2 + 1", "--junit", bench.Files.PathOf("other.xml"), "--json", "-");
        var command = first.Json.GetProperty("provenance").GetProperty("command").GetString();
        Assert.That(
            Run.Tool("bash", "-c", $"monitor() {{ dotnet \"$0\" \"$@\"; }}; {command} --json -", Project.Program).Expect(1).Out,
            Is.EqualTo(first.Out)
        );
    }

    [Test]
    public void A_report_gives_the_hash_of_the_spec_its_imports_and_the_log()
    {
        using var bench = Bench.Of("when: x > LIMIT", "time,x 0,9", "import: [common.yaml]");
        var common = bench.Files.Write("common.yaml", "monitor: common\nconstants: {LIMIT: 5}\n");
        var page = bench.Replay("--html", "-", "--set", "LIMIT=6").Out;
        foreach (var file in new[] { bench.Spec, common, bench.Log })
        {
            Assert.That(
                page,
                Does.Contain(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file))))
            );
        }

        Assert.That(page, Does.Contain("<code>LIMIT=6</code>").And.Contain("Flight Monitor 0."));
    }

    [Test]
    public void An_hour_with_twelve_thousand_episodes_of_ten_rules_stays_small_and_says_what_it_left_out()
    {
        var rows = Enumerable.Range(0, 24_000).Select(i => $"{i * 0.15:0.00},{i % 2 * 10 + Math.Sin(i):0.0000},{Math.Cos(i):0.0000}");
        using var bench = Bench.Of(
            "when: x > 5",
            $"time,x,y {string.Join(' ', rows)}",
            string.Join('\n', Enumerable.Range(1, 9).Select(i => $"  t{i}: x + y > 4.{i:00}"))
        );
        var page = bench.Replay("--html", "-").Out;
        Assert.That(Encoding.UTF8.GetByteCount(page), Is.LessThan(5_000_000));
        Assert.That(
            page,
            Does.Contain("Episode 1 of 12,000").And.Match(@"Left out here: 11,\d+ more episodes").And.Contain("Plots of episodes: ")
        );
    }

    [Test]
    public void An_output_does_not_overwrite_a_log_that_a_wildcard_put_in_its_place()
    {
        using var files = new Scratch();
        var first = files.Write("a.tlog", File.ReadAllBytes(Bench.Flight));
        Assert.That(Run.Monitor("replay", Bench.Battery, "--json", first, Bench.Flight).Expect(2).Error, Does.Contain("looks like a log"));
        Assert.That(File.ReadAllBytes(first), Is.EqualTo(File.ReadAllBytes(Bench.Flight)));
    }

    [Test]
    public void On_a_terminal_lines_fold_under_their_column_and_have_colour()
    {
        using var output = new StringWriter { NewLine = "\n" };
        new TextPage(output, isColoured: true, width: 40).Row(
            1,
            ("fired", Ink.Red),
            ("one two three four five six seven eight", Ink.Plain)
        );
        Assert.That(output.ToString(), Is.EqualTo(" \e[31mfired\e[0m  one two three four five six\n        seven eight\n"));
    }

    private static List<string> Rows(string csv, params string[] columns)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(csv);
        return [.. reader.Enumerate(row => string.Join('|', row[columns].ToStringsArray()))];
    }
}
