using System.CommandLine;
using FlightMonitor.Cli.Options;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var specs = SpecOptions.Arguments();

        var command = new Command("check", "List a spec's errors, or its memory and each trigger's worst delay.") { specs };
        var options = new SpecOptions(command);
        command.SetAction(parsed =>
            options.ForEach(
                parsed.GetRequiredValue(specs),
                parsed,
                terminal,
                loaded =>
                {
                    CheckSummary.Write(loaded.Flight, terminal.Out);
                    return ExitStatus.Well;
                }
            )
        );
        return command;
    }
}
