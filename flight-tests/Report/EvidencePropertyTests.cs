using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Report;

/// <summary>Random formulas on random flights. EVIDENCE_SEEDS gives another number of flights.</summary>
internal sealed class EvidencePropertyTests
{
    private const int Triggers = 30;

    private static IEnumerable<int> Seeds => Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("EVIDENCE_SEEDS") ?? "3"));

    [TestCaseSource(nameof(Seeds))]
    public void Every_fact_of_an_explanation_holds_in_the_trace(int seed)
    {
        var random = new Random(seed);
        var maker = new FormulaMaker(random, isMonotone: false);
        using var bench = new Bench(
            SpecOf(Enumerable.Range(0, Triggers).Select(_ => maker.Formula(3, () => maker.Comparison($"{random.Next(1, 9)}")))),
            Table(random, hasNaN: true)
        );
        var episodes = TriggersOf(bench).SelectMany(trigger => trigger.GetProperty("episodes").EnumerateArray()).ToList();
        var facts = episodes.SelectMany(episode => episode.GetProperty("why").GetProperty("facts").EnumerateArray()).ToList();
        Assert.That(facts, Has.Count.GreaterThan(episodes.Count).And.Count.GreaterThan(30));

        // A second spec names each formula that a fact is about, and its trace knows nothing of explanations.
        var formulas = facts.SelectMany(fact => new[] { Text(fact, "formula"), Text(fact, "signal") }).OfType<string>().Distinct().ToList();
        var spec = bench.Files.Write(
            "facts.yaml",
            $"{SpecOf(["step < 0"])}\nstreams:\n{string.Join('\n', formulas.Select((formula, i) => $"  s{i}: \"{formula}\""))}\n"
        );
        var trace = Run.Monitor("replay", spec, bench.Log, "--trace", "-")
            .Expect(0, 1)
            .Out.TrimEnd('\n')
            .Split('\n')
            .Select(line => line.Split(','))
            .ToList();
        foreach (var fact in facts)
        {
            var rows = trace[(1 + fact.GetProperty("first_step").GetInt32())..(2 + fact.GetProperty("last_step").GetInt32())];
            Assert.That(
                rows.Select(row => row[ColumnOf("formula")]),
                Is.All.EqualTo(fact.GetProperty("value").GetRawText()),
                fact.ToString()
            );
            Assert.That(
                (rows[0][1], rows[^1][1]),
                Is.EqualTo((fact.GetProperty("start_us").GetRawText(), fact.GetProperty("end_us").GetRawText())),
                fact.ToString()
            );
            if (fact.TryGetProperty("reading", out var reading))
            {
                Assert.That(double.Parse(rows[0][ColumnOf("signal")]), Is.EqualTo(reading.GetDouble()), fact.ToString());
            }

            int ColumnOf(string field) => Array.IndexOf(trace[0], $"s{formulas.IndexOf(Text(fact, field)!)}");
        }
    }

    [TestCaseSource(nameof(Seeds))]
    public void The_sign_of_every_margin_agrees_with_the_verdict(int seed)
    {
        var random = new Random(seed);
        var maker = new FormulaMaker(random, isMonotone: false);

        // No value equals a limit, so no margin is zero.
        var formulas = Enumerable.Range(0, Triggers).Select(_ => maker.Formula(3, () => maker.Comparison($"{random.Next(-3, 12)}.125")));
        using var bench = new Bench(SpecOf(formulas), Table(random, hasNaN: true));
        var margins = TriggersOf(bench)
            .SelectMany(trigger => MarginsOf(trigger).Select(margin => (Verdict: Text(trigger, "verdict"), Sign: Math.Sign(margin))))
            .ToList();
        Assert.That(margins, Is.Not.Empty.And.All.AnyOf(("clear", 1), ("fired", -1)));
    }

    [TestCaseSource(nameof(Seeds))]
    public void Moving_a_limit_changes_whether_a_trigger_fires_just_past_its_margin(int seed)
    {
        var random = new Random(seed);
        var maker = new FormulaMaker(random, isMonotone: true);
        var formulas = Enumerable.Range(0, Triggers).Select(i => maker.Around(3, maker.Comparison($"K{i}")));
        using var bench = new Bench(
            $"{SpecOf(formulas)}\nconstants: {{{string.Join(", ", Enumerable.Range(0, Triggers).Select(i => $"K{i}: 4.125"))}}}\n",
            Table(random, hasNaN: false)
        );
        var before = TriggersOf(bench);
        var margins = before.ConvertAll(trigger => MarginsOf(trigger).Select(Math.Abs).Cast<double?>().LastOrDefault());
        Assert.That(margins.OfType<double>(), Is.Not.Empty);
        var (within, past) = (new[] { Moved(-0.01, 1), Moved(-0.01, -1) }, new[] { Moved(0.01, 1), Moved(0.01, -1) });
        foreach (var i in Enumerable.Range(0, Triggers).Where(i => margins[i] is not null))
        {
            // At the end of a log, a verdict that is on its way over may stay undecided.
            var (verdict, opposite) = Text(before[i], "verdict") == "fired" ? ("fired", "clear") : ("clear", "fired");
            Assert.That(
                within.Select(after => Text(after[i], "verdict")),
                Has.None.EqualTo(opposite),
                $"t{i} of {File.ReadAllText(bench.Spec)}"
            );
            Assert.That(
                past.Select(after => Text(after[i], "verdict")),
                Has.Some.Not.EqualTo(verdict),
                $"t{i} of {File.ReadAllText(bench.Spec)}"
            );
        }

        List<JsonElement> Moved(double beyond, int way) =>
            TriggersOf(
                bench,
                ["--brief", .. margins.SelectMany((margin, i) => new[] { "--set", $"K{i}={4.125 + way * (margin + beyond ?? 0):0.0###}" })]
            );
    }

    private static string? Text(JsonElement owner, string name) => owner.TryGetProperty(name, out var text) ? text.GetString() : null;

    private static List<JsonElement> TriggersOf(Bench bench, params string[] options) =>
        [.. bench.FirstRun(options).GetProperty("triggers").EnumerateArray()];

    // Those of comparisons. A deadline's is in seconds.
    private static IEnumerable<double> MarginsOf(JsonElement trigger) =>
        !trigger.TryGetProperty("evidence", out var evidence)
            ? []
            : evidence
                .GetProperty("margins")
                .EnumerateArray()
                .Where(margin => Text(margin, "unit") != "s")
                .Select(margin => margin.GetProperty("value").GetDouble());

    private static string SpecOf(IEnumerable<string> formulas) =>
        "monitor: random\ninputs: {x: double, y: double, p: bool, q: bool}\ntriggers:\n"
        + string.Join('\n', formulas.Select((formula, i) => $"  t{i}: {{{(i % 2 == 0 ? "when" : "require")}: \"{formula}\"}}"));

    // Inputs arrive late and seldom, and steps bunch and share times.
    private static string Table(Random random, bool hasNaN)
    {
        var time = 0;
        return "time_ms,x,y,p,q\n"
            + string.Concat(
                Enumerable.Range(0, 40).Select(_ => $"{time += 250 * random.Next(4)},{Number()},{Number()},{Truth()},{Truth()}\n")
            );

        string Number() =>
            random.Next(30) switch
            {
                0 when hasNaN => "NaN",
                < 15 => "",
                _ => $"{random.Next(40) / 4.0}",
            };

        string Truth() => random.Next(2) == 0 ? "" : $"{random.Next(2)}";
    }

    /// <param name="isMonotone">Whether to leave out the operators that read an operand both ways.</param>
    private sealed class FormulaMaker(Random random, bool isMonotone)
    {
        public string Comparison(string limit) => $"{Pick("x", "y", "abs(x - y)")} {Pick("<", "<=", ">", ">=")} {limit}";

        public string Formula(int depth, Func<string> comparison) =>
            depth == 0 || random.Next(8) == 0
                ? random.Next(3) == 0
                    ? Pick("p", "q")
                    : comparison()
                : Join(Formula(depth - 1, comparison), () => Formula(depth - 1, comparison));

        /// <summary>A formula with one comparison in it.</summary>
        public string Around(int depth, string comparison) =>
            depth == 0 ? comparison : Around(depth - 1, Join(comparison, () => Pick("p", "q")));

        private string Join(string a, Func<string> other) =>
            random.Next(isMonotone ? 7 : 9) switch
            {
                0 => $"{Pick("not", "previous", "next")}({a})",
                1 => $"held({a}, {Pick("2", "500ms", "1s")})",
                2 => $"{Pick("once", "historically")}{Pick("", "[2, inf]", Window(), Window(), Window())}({a})",
                3 => $"{Pick("eventually", "always")}{Window()}({a})",
                4 => Either(a, Pick("since", $"since{Window()}", $"until{Window()}", $"release{Window()}"), other()),
                5 or 6 => Either(a, Pick("and", "or", "implies"), other()),
                7 => $"{Pick("rising", "falling")}({a})",
                _ => Either(a, Pick("xor", "iff", "and"), other()),
            };

        private string Either(string a, string op, string b) => random.Next(2) == 0 ? $"({a}) {op} ({b})" : $"({b}) {op} ({a})";

        private string Window() => Pick("[0, 3]", "[1, 4]", "[2, 2]", "[0, 1s]", "[500ms, 1500ms]");

        private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }
}
