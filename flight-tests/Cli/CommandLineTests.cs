using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

internal sealed class CommandLineTests
{
    [Test]
    public void An_unknown_command_exits_2_and_is_named() =>
        Assert.That(Run.Monitor("frobnicate").Expect(2).Error, Does.Contain("frobnicate"));
}
