using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Report;

internal sealed class ExplanationTests
{
    private const string Nodes = """
        nodes:
          persists:
            params: {c: bool, d: duration, rest: duration}
            returns: not held(not c, rest) since held(c, d)
        """;

    [TestCase(
        "when: p and held(x < 10.5, 3s)",
        "time,x,p 0,11,1 1,10,1 3,10.2,1 4,10.1,1",
        "`x` stayed below 10.5 V from 1.0 s, for 3.0 s, while `p`"
    )]
    [TestCase("require: 0 <= x <= 5", "time,x 0,1 2,5.00001", "`x` was 5.00001 V (above 5 V) at 2.0 s")]
    [TestCase("require: x < 5", "time,x 0,1 2,NaN", "`x < 5` was false (`x` was NaN) at 2.0 s")]
    [TestCase("when: x > y", "time,x,y 0,1,2 1,3,2", "`x` was 3 V (above `y` (2 V)) at 1.0 s")]
    [TestCase(
        "require: rising(x < 3) implies eventually[0, 2s](q)",
        "time,x,q 0,4,0 1,2,0 3,2,0 4,2,1",
        "`x` fell below 3 V at 1.0 s; `q` stayed false from 1.0 s, for 2.0 s"
    )]
    [TestCase(
        "require: p implies always[0, 5s](x < 3)",
        "time,x,p 0,1,1 1,2,0 2,4,0",
        "`p` was true at 0.0 s; `x` was 4 V (at or above 3 V) at 2.0 s"
    )]
    [TestCase("when: q and once[1s, 5s](y > 2)", "time,y,q 0,3,0 1,0,0 4,0,1", "`y` was 3 A (above 2 A) at 0.0 s; `q` was true at 4.0 s")]
    [TestCase("when: persists(p and x > 1, 1s, 5s)", "time,x,p 0,2,1 1,2,1", "`x` stayed above 1 V from 0.0 s, for 1.0 s, while `p`")]
    [TestCase(
        "require: all([x, x + 2][i] < 3 for i in 0..2)",
        "time,x 0,0 1,2",
        "`max([x, x + 2][i] for i in 0..2)` was 4 (at or above 3) at 1.0 s"
    )]
    [TestCase("when: x in [1, 2]", "time,x 0,0 1,2", "`x in [1, 2]` was true at 1.0 s")]
    public void The_summary_and_the_results_give_the_deciding_facts(string trigger, string table, string sentence)
    {
        using var bench = Bench.Of(trigger, table, Nodes);
        Assert.That(
            bench.Trigger().GetProperty("episodes")[0].GetProperty("why").GetProperty("sentence").GetString(),
            Is.EqualTo(sentence)
        );
        Assert.That(bench.Replay().Out, Does.Contain(sentence));
    }

    [TestCase("when: p and x < 10", "time,x,p 0,1,0 1,12,1 2,10.5,1 3,11,1", 0.5, 2, "V")]
    [TestCase("when: held(x < 10, 2s)", "time,x 0,12 1,9 2,9 3,10.25 4,9 5,12", 0.25, 3, "V")]
    [TestCase("require: p implies eventually[0, 10s](q)", "time,p,q 0,1,0 3,0,1 4,1,0 11,0,1", 3, 11, "s")]
    [TestCase("when: x > 10 and y > 10", "time,x,y 0,1,9 1,8,7", 3, 1, "A")]
    public void A_margin_is_the_least_room_that_a_limit_had(string trigger, string table, double value, int second, string unit)
    {
        using var bench = Bench.Of(trigger, table);
        var margin = bench.Trigger().GetProperty("evidence").GetProperty("margins")[0];
        Assert.That(
            (margin.GetProperty("value").GetDouble(), margin.GetProperty("time_us").GetInt64(), margin.GetProperty("unit").GetString()),
            Is.EqualTo((value, second * 1_000_000L, unit))
        );
    }

    [TestCase("require: p implies x < 5", "time,x,p 0,1,0 1,9,0", "never")]
    [TestCase("require: p implies x < 5", "time,x,p 0,,1 1,,0 2,9,0", "never")]
    [TestCase("require: p implies x < 5", "time,x,p 0,1,1 1,9,0", "yes")]
    [TestCase("require: p implies q implies x < 5", "time,x,p,q 0,1,1,0 1,9,0,1", "never")]
    [TestCase("require: not p or x < 5", "time,x,p 0,1,0", "never")]
    [TestCase("require: (p implies x < 5) and (q implies x > 0)", "time,x,p,q 0,1,1,0", "partly")]
    [TestCase("require: all([p, q][i] implies x < 5 for i in 0..2)", "time,x,p,q 0,1,0,0", "never")]
    [TestCase("when: held(x > 5 and p, 1s)", "time,x,p 0,1,0", "never")]
    [TestCase("when: 2 < x < 5", "time,x 0,1", "yes")]
    public void A_rule_whose_premise_never_held_is_no_pass(string trigger, string table, string exercised)
    {
        using var bench = Bench.Of(trigger, table);
        Assert.That(bench.Trigger().GetProperty("evidence").GetProperty("exercised").GetString(), Is.EqualTo(exercised));
        Assert.That(
            bench.Replay().Out,
            exercised == "yes" ? Does.Contain("Passed.") : Does.Contain($"{exercised} exercised").And.Not.Contain("Passed")
        );
        Assert.That(bench.Replay("--junit", "-").Out.Contains("<skipped", StringComparison.Ordinal), Is.EqualTo(exercised == "never"));
    }

    [TestCase(0, 10, "No rule fired; an input went stale.")]
    [TestCase(50, 100, "No rule fired; some were tested only in part.")]
    public void A_rule_that_saw_only_part_of_the_flight_is_no_pass(int from, int to, string sentence)
    {
        var rows = Enumerable.Range(0, 100).Select(t => $"{t},{(t >= from && t < to ? "1" : "")},1");
        using var bench = Bench.Of("when: x > 5", $"time,x,y {string.Join(' ', rows)}");

        Assert.That(bench.Replay().Out, Does.Contain($"No violation found.  {sentence}"));
        Assert.That(bench.Replay("--html", "-").Out, Does.Contain($"<strong>No violation found</strong> <span>{sentence}"));
    }

    [Test]
    public void A_timeline_without_evidence_does_not_say_when_a_rule_was_checked()
    {
        using var bench = Bench.Of("require: p implies eventually[0, 9s](q)", "time,p,q 0,0,0 1,1,0 2,0,0");

        Assert.That(bench.Replay("--html", "-").Out, Does.Contain("<path class=\"clear\""));
        Assert.That(
            bench.Replay("--html", "-", "--brief").Out,
            Does.Not.Contain("<path class=\"clear\"").And.Not.Contain("checked, and did not fire")
        );
    }

    [Test]
    public void A_report_names_all_that_the_flight_did_not_test()
    {
        var rows = Enumerable.Range(0, 60).Select(t => $"{t},{(t is > 20 and < 40 ? "" : "1")},{(t < 30 ? "" : "0")},{(t == 59 ? 1 : 0)}");
        using var bench = new Bench(
            """
            monitor: gaps
            inputs: {x: int32, late: int32, p: bool, absent: bool}
            assume: {small: x < 1}
            triggers:
              blind: absent
              divides: x / late > 5
              open: {require: "p implies eventually[0, 5s](x > 9)"}
            """,
            $"time,x,late,p\n{string.Join('\n', rows)}\n"
        );
        var page = System.Text.RegularExpressions.Regex.Replace(bench.Replay("--html", "-").Out, "<[^>]*>", "");
        Assert.Multiple(() =>
        {
            Assert.That(page, Does.Contain("needs absent, which never arrived"));
            Assert.That(page, Does.Contain("x had no update from 20.0 s to 40.0 s, though it usually came every 1.0 s"));
            Assert.That(page, Does.Contain("no verdict about 1 step from 59.0 s"));
            Assert.That(page, Does.Contain("not checked before 30.0 s"));
            Assert.That(page, Does.Contain("Broken assumptionsmallfalse at 0.0 s"));
            Assert.That(page, Does.Match("Arithmetic fault.*division by zero"));
        });
    }

    [Test]
    public void Thinning_keeps_a_spike_in_each_direction()
    {
        var rows = Enumerable
            .Range(0, 20_000)
            .Select(i => $"{i / 100.0},{i switch { 7777 => 90, 7778 => -70, _ => Math.Sin(i) }}");
        using var bench = Bench.Of("when: x > 100", $"time,x {string.Join(' ', rows)}");
        var series = bench.Trigger().GetProperty("evidence").GetProperty("overview").GetProperty("plots")[0].GetProperty("series")[0];
        var values = series.GetProperty("values").EnumerateArray().Select(value => value.GetDouble()).ToList();
        Assert.That(values, Has.Count.LessThan(1300).And.Contain(90.0).And.Contain(-70.0));
        Assert.That(series.GetProperty("thinned").GetBoolean());
    }

    [Test]
    public void Explain_gives_the_formula_in_English_and_a_figure()
    {
        var text = Run.Monitor("replay", Bench.Battery, Bench.Flight, "--explain", "low_battery").Expect(1).Out;
        Assert.That(
            text,
            Does.Contain("without a break for at least 3 s").And.Contain("decided at step").And.Match(@"\.+#+\.+ +held\(low, 3s\)")
        );
        Assert.That(
            Run.Monitor("replay", Bench.Battery, Bench.Flight, "--explain", "low_batery").Expect(2).Error,
            Does.Contain("low_battery")
        );
    }

    [Test]
    public void Brief_results_have_no_evidence_and_do_not_claim_a_pass()
    {
        using var bench = Bench.Of("require: p implies x < 5", "time,x,p 0,1,0");
        Assert.That(bench.FirstRun("--brief").GetProperty("triggers")[0].TryGetProperty("evidence", out _), Is.False);
        Assert.That(bench.Replay("--brief").Out, Does.Contain("Whether each premise held was not checked").And.Not.Contain("Passed"));
        Assert.That(bench.Replay("--brief", "--junit", "-").Out, Does.Contain("Whether each premise held was not checked"));
    }

    [Test]
    public void The_JSON_of_a_long_run_has_margins_only_on_request_and_says_so()
    {
        using var bench = Bench.Of("when: x > 5", "time,x 0,1 501,2", "step: {every: 1ms}");
        var plain = bench.Replay("--json", "-");
        Assert.That(plain.Error, Does.Contain("--evidence"));
        Assert.That(plain.Out, Does.Contain("\"premises_checked\": false").And.Not.Contain("margins"));
        Assert.That(bench.Replay("--json", "-", "--evidence").Out, Does.Contain("3 V from its limit"));
    }

    [Test]
    public void A_machine_shows_its_states_by_name_in_a_lane_and_a_diagram()
    {
        using var bench = Bench.Of(
            "when: phase.flying and x > 5",
            "time,x,p 0,0,0 1,9,1 4,0,0 5,0,0",
            """
            machines:
              phase:
                initial: ground
                states:
                  ground: {unless: [{if: p, then: flying}]}
                  flying: {unless: [{if: x > 99, then: lost}, {if: not p, then: ground}]}
                  lost: {}
            """
        );
        var states = bench.FirstRun().GetProperty("machines")[0].GetProperty("states").EnumerateArray();
        Assert.That(
            states.Select(state =>
                (
                    state.GetProperty("name").GetString(),
                    state.GetProperty("entries").GetInt32(),
                    state.GetProperty("duration_us").GetInt64()
                )
            ),
            Is.EqualTo(new[] { ("ground", 2, 2_000_000L), ("flying", 1, 3_000_000L), ("lost", 0, 0L) })
        );
        Assert.That(
            bench.Replay("--html", "-").Out,
            Does.Match("class=\"state [^>]*>flying<").And.Match("<text [^>]*>lost</text><text [^>]*>never entered<")
        );
    }
}
