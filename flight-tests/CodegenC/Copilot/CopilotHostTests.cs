using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CodegenC.Copilot;

internal sealed class CopilotHostTests
{
    private static readonly string Here = Project.File("flight-tests/CodegenC/Copilot");

    [Test]
    public void A_host_written_for_Copilot_links_unchanged_and_hears_the_same_firings()
    {
        Project.Need(Run.Tool("ghc-pkg", "list", "copilot-c99").Out.Contains("copilot-c99", StringComparison.Ordinal), "Copilot");
        using var theirs = new Scratch();
        using var ours = new Scratch();
        Run.ToolIn(theirs.Folder, "runghc", $"{Here}/Battery.hs").Expect();
        Run.Monitor("gen", "c", $"{Here}/battery.yaml", "-o", ours.Folder, "--copilot").Expect();
        var expected = Firings(theirs, headers: theirs);
        Assert.That(expected, Does.Contain(" hot ").And.Contain(" sagging ").And.Contain(" disarmed"));
        Assert.That(Firings(ours, headers: ours), Is.EqualTo(expected));
        Assert.That(Firings(ours, headers: theirs), Is.EqualTo(expected), "The host need not even be compiled again.");
    }

    private static string Firings(Scratch monitor, Scratch headers)
    {
        Run.ToolIn(monitor.Folder, "gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-I", headers.Folder, "-c", $"{Here}/host.c").Expect();
        Run.ToolIn(monitor.Folder, "gcc", "-O2", "host.o", "twin.c", "-o", "host").Expect();
        return Run.Tool(monitor.PathOf("host")).Expect().Out;
    }
}
