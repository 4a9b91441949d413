using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

internal sealed class SimulateAndTestTests
{
    private const string Counter = """
        inputs:
          n: {type: int32, model: 0 fby n + gain}
          gain: {type: int32, default: 2}
        triggers: {high: n > 4, never: n < 0}
        """;

    [Test]
    public void A_simulation_runs_on_models_and_defaults()
    {
        using var scratch = new Scratch();
        var trace = Run.Monitor(
                "simulate",
                scratch.Write("m.yaml", Specs.Whole(Counter)),
                "--steps",
                "4",
                "--period",
                "10ms",
                "--trace",
                "-"
            )
            .Expect(1)
            .Out;
        Assert.That(
            (Specs.Column(trace, "time_us"), Specs.Column(trace, "n"), Specs.Column(trace, "high")),
            Is.EqualTo(("0 10000 20000 30000", "0 2 4 6", "false false false true"))
        );
    }

    [Test]
    public void A_simulation_with_nothing_to_stand_in_for_an_input_says_so() =>
        Assert.That(
            Run.Monitor("simulate", Project.File("specs/examples/battery.yaml"), "--steps", "9").Expect(2).Error,
            Does.Contain("no model and no default")
        );

    [Test]
    public void The_tank_gives_the_same_bits_in_both_engines()
    {
        Project.Tool("cc");
        string[] command = ["simulate", Project.Shared("proofs/tank.yaml"), "--steps", "20000", "--trace", "-", "--engine"];
        var interpreted = Run.Monitor([.. command, "interpreter"]).Expect().Out;
        Assert.That(Specs.Column(interpreted, "flow").Split(' ').Distinct(), Is.EquivalentTo(["0", "0.5"]));
        Assert.That(Run.Monitor([.. command, "c"]).Expect().Out, Is.EqualTo(interpreted));
    }

    [TestCase("{steps: 5, fires: {high: [3s..4s]}, clear: [never]}", 0, "ok      e")]
    [TestCase("{records: [{n: 1}, {n: 5}, {time: 9s, n: 0}, {n: 7}], fires: {high: [1s, 10s]}}", 0, "ok      e")]
    [TestCase("{records: [{n: 1}, {n: 5}], fires: {high: [0s, 4s]}}", 1, "high     0s        1s..1s  <- differs")]
    [TestCase("{records: [{n: 5}, {n: 5}], fires: {high: [0s..2s]}}", 1, "high     0s..2s    0s..1s  <- differs")]
    [TestCase("{records: [{n: 5}]}", 1, "high     no firing  0s..0s")]
    [TestCase("{records: [{gain: 1}], clear: [high]}", 1, "no-data (lacks n)")]
    [TestCase("{records: [{gain: 1}]}", 1, "shows nothing")]
    public void An_example_passes_only_with_exactly_its_firings(string example, int status, string shown)
    {
        using var scratch = new Scratch();
        Assert.That(
            Run.Monitor("test", scratch.Write("m.yaml", Specs.Whole($"{Counter}\nexamples:\n  e: {example}"))).Expect(status).Out,
            Does.Contain(shown)
        );
    }

    [Test]
    public void A_spec_with_no_examples_does_not_pass()
    {
        using var scratch = new Scratch();
        Assert.That(Run.Monitor("test", scratch.Write("m.yaml", Specs.Whole(Counter))).Expect(2).Error, Does.Contain("no 'examples'"));
    }
}
