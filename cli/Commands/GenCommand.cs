using System.CommandLine;

namespace FlightMonitor.Cli.Commands;

internal static class GenCommand
{
    public static Command Create(Terminal terminal) =>
        new("gen", "Generate flight code from a spec.") { GenCCommand.Create(terminal), GenCfsCommand.Create(terminal) };
}
