using FlightMonitor.Cli;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Prover;

internal sealed class ProveCommandTests
{
    private const string Counter = "inputs: {go: bool}\nstreams: {n: (0 fby n) + int32(go)}\nprove: {few: n < 3, whole: n - n == 0}";

    [Test]
    public void A_counterexample_is_shown_as_a_table_and_never_overwrites_another_file()
    {
        using var scratch = new Scratch();
        var kept = scratch.Write("m-few.csv", "my notes");
        var outcome = Run.Monitor("prove", scratch.Write("m.yaml", $"monitor: m\n{Counter}"), "--counterexamples", scratch.Folder)
            .Expect(1);
        Assert.That(
            outcome.Out,
            Does.Match(@"refuted  few +Fails at step 2\.\n +step +go +n\n +0 +true +1\n +1 +true +2\n +2 +true +3\n.*m-few-2\.csv")
        );
        Assert.That(outcome.Out, Does.Contain("assumed  arrival"));
        Assert.That(File.ReadAllText(kept), Is.EqualTo("my notes"));
    }

    [Test]
    public void A_claim_that_fails_beyond_the_depth_is_unknown_and_shows_where_induction_failed()
    {
        using var proof = new Proof(Counter, "--depth", "2");
        proof.Outcome.Expect(3);
        Assert.That(
            proof.Of("few", "detail"),
            Does.StartWith("No run breaks it within 2 steps. Induction fails").And.Contain("a bound on n")
        );
        Assert.That(proof.Obligations.First().GetProperty("trace").GetProperty("rows")[1][2].GetString(), Is.EqualTo("3"));
    }

    [Test]
    public void An_entry_never_leans_on_one_that_is_not_proved()
    {
        using var proof = new Proof(
            "streams: {n: 0 fby n + 1, lagging: 0 fby n}\nprove: {small: n < 500, lags: lagging < 500}",
            "--depth",
            "4"
        );
        Assert.That(proof.With("unknown"), Is.EqualTo(["prove small", "prove lags"]));
    }

    [Test]
    public void A_window_with_more_steps_than_the_prover_keeps_is_not_proved_small()
    {
        using var proof = new Proof(
            "step: {max_rate: 4}\ninputs: {p: bool}\nprove:\n  sparse: count_over[0, 1s](p) <= 100",
            "--depth",
            "2",
            "--timeout",
            "3s"
        );
        Assert.That(proof.With("unknown"), Is.EqualTo(["prove sparse"]));
    }

    [Test]
    public void What_is_true_of_sine_beyond_its_range_is_unknown()
    {
        using var proof = new Proof(
            "inputs: {x: float}\nprove: {rises: 1 <= x <= 2 implies sin(x) > 0.5}",
            "--depth",
            "1",
            "--timeout",
            "20s"
        );
        Assert.That(proof.Of("rises", "detail"), Does.Contain("depends on sin"));
        proof.Outcome.Expect(3);
    }

    [Test]
    public void Over_the_reals_rounding_is_ignored_and_a_run_that_fails_only_there_is_no_counterexample()
    {
        using var proof = new Proof(
            "inputs: {x: double}\nprove: {tenths: x == 0.1 implies x + 0.2 == 0.1 * 3, absorbs: x == 1e30 implies x + 1 == x}",
            "--reals",
            "--depth",
            "2"
        );
        Assert.That(proof.With("proved"), Is.EqualTo(["prove tenths"]));
        Assert.That(proof.With("unknown"), Is.EqualTo(["prove absorbs"]));
        Assert.That(proof.Of("tenths", "arithmetic"), Is.EqualTo("reals"));
    }

    [TestCase("low: x < 3, odd: x % 2 == 1, high: x > 5", "the assumptions 'low' and 'high' together, so")]
    [TestCase("rises: x > (0 fby x), low: x < 4", "the assumptions 'rises' and 'low' together for more than 3 steps")]
    public void Assumptions_that_no_run_meets_are_an_error(string assumptions, string message)
    {
        using var proof = new Proof($"inputs: {{x: int32}}\nassume: {{{assumptions}}}\nprove: {{anything: x == 1}}");
        Assert.That(proof.Outcome.Expect(2).Error, Does.Contain(message));
    }

    [Test]
    public void An_assumption_that_bounds_the_run_is_only_warned_of()
    {
        using var proof = new Proof("streams: {n: 0 fby n + 1}\nassume: {brief: step < 10}\nprove: {small: n < 10}");
        Assert.That(proof.Outcome.Expect(0).Error, Does.Contain("no run meets the assumption 'brief' for more than 10 steps"));
    }

    [Test]
    public void Triggers_that_never_fire_always_fire_or_conflict_are_warned_of()
    {
        using var proof = new Proof(
            """
            inputs: {x: uint8, p: bool}
            triggers:
              impossible: x > 9 and x < 5
              vacuous: {require: "x > 255 implies eventually[0, 1s](p)"}
              constant: x > 3 or x < 8
              high: {require: x > 100}
              low: {require: x < 50}
              sensible: held(p, 2s)
            """
        );
        var warnings = proof
            .Outcome.Expect(0)
            .Json.GetProperty("warnings")
            .EnumerateArray()
            .Select(warning => warning.GetProperty("message").GetString());
        Assert.That(
            warnings,
            Is.EqualTo(
                [
                    "spec.yaml:4: the trigger 'impossible' can never fire.",
                    "spec.yaml:5: the trigger 'vacuous' can never fire.",
                    "spec.yaml:6: the trigger 'constant' fires at every step.",
                    "the requirements 'high' and 'low' cannot hold together.",
                ]
            )
        );
    }

    [Test]
    public void Another_solver_decides_the_same_and_agrees_with_each_saved_query()
    {
        using var scratch = new Scratch();
        const string Spec =
            "inputs: {x: int16, f: float}\nprove: {square: x * 3 != 1002, fits: x + x < 70000, halves: f == 5 implies f / 2 == 2.5}";
        using var outside = new Proof(Spec, "--solver", Project.Tool("cvc5"));
        Assert.That(outside.With("proved"), Is.EqualTo(["prove fits", "prove halves"]));
        outside.ExpectReplay("square");

        using var inside = new Proof(Spec, "--smt", scratch.Folder);
        var answered = Directory
            .GetFiles(scratch.Folder, "*.smt2")
            .Select(path => (Path: path, Answer: File.ReadLines(path).First().Split(' ')[1]))
            .Where(query => query.Answer != "no")
            .ToList();
        Assert.That(answered, Is.Not.Empty);
        answered.ForEach(query => Assert.That(Run.Tool("cvc5", "--fp-exp", query.Path).Out.Trim(), Is.EqualTo(query.Answer), query.Path));
    }

    [TestCase("--solver", "no-such-solver", "cannot be started")]
    [TestCase("--solver", "echo unsat", "does not answer SMT-LIB")]
    [TestCase("--depth", "0", "from 1 to")]
    [TestCase("--timeout", "5", "with its unit")]
    public void A_bad_option_is_refused(string option, string value, string message)
    {
        using var proof = new Proof(Counter, option, value);
        Assert.That(proof.Outcome.Expect(2).Error, Does.Contain(message));
    }

    [Test]
    public void An_interrupted_proof_still_reports()
    {
        using var output = new MemoryStream();
        var terminal = new Terminal(Stream.Null, output, TextWriter.Null, new CancellationToken(canceled: true));
        Assert.That(CommandLine.Run(["prove", Project.File("specs/proofs/tank.yaml")], terminal), Is.EqualTo(3));
        Assert.That(System.Text.Encoding.UTF8.GetString(output.ToArray()), Does.Contain("2 unknown"));
    }

    [Test]
    public void Without_the_Z3_library_the_message_says_how_to_install_it_and_other_commands_work()
    {
        string[] monitor = ["MONITOR_Z3_LIBRARY=/nowhere/libz3.so", "dotnet", Project.Program];
        Assert.That(Run.Tool("env", [.. monitor, "prove", "specs/proofs/tank.yaml"]).Expect(2).Error, Does.Contain("Install it with"));
        Run.Tool("env", [.. monitor, "check", "specs/proofs/tank.yaml"]).Expect(0);
    }
}
