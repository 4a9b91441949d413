using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

internal sealed class CommandLineTests
{
    [Test]
    public void An_unknown_command_exits_2_and_is_named() =>
        Assert.That(Run.Monitor("frobnicate").Expect(2).Error, Does.Contain("frobnicate"));

    [Test]
    public void A_missing_argument_is_named() =>
        Assert.That(Run.Monitor("replay", "copter").Expect(2).Error, Does.Contain("LOG is missing"));

    [Test]
    public void With_no_command_they_are_listed() => Assert.That(Run.Monitor().Expect(2).Error, Does.Contain("check, replay, watch"));

    [TestCase("check")]
    [TestCase("test")]
    [TestCase("report")]
    [TestCase("simulate --steps 1")]
    [TestCase("gen c -o OUT")]
    [TestCase("gen cfs -o OUT")]
    public void Every_command_that_takes_a_spec_takes_a_dialect(string command)
    {
        using var scratch = new Scratch();
        var dialect = scratch.Write(
            "own.xml",
            """<mavlink><messages><message id="50000" name="OWN"><field type="uint8_t" name="x"/></message></messages></mavlink>"""
        );
        var spec = scratch.Write(
            "s.yaml",
            "monitor: own\ninputs: {x: {mavlink: OWN.x, default: 0}}\ntriggers: {t: x > 1}\nexamples: {e: {steps: 1}}\n"
        );
        string[] words = [.. command.Split(' ').Select(word => word == "OUT" ? scratch.PathOf("out") : word), spec];

        Assert.That(Run.Monitor(words).Expect(2).Error, Does.Contain("no message 'OWN'"));
        Run.Monitor([.. words, "--dialect", dialect]).Expect();
    }
}
