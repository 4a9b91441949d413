using System.CommandLine;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var specs = SpecOptions.Arguments();
        var dialects = new Option<string[]>("--dialect") { Description = "An XML file of more MAVLink messages.", HelpName = "F.xml" };
        var command = new Command("check", "List a spec's errors, or its memory and each trigger's worst delay.") { specs, dialects };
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
                },
                own => Dialect.Load([.. new[] { own }.OfType<string>(), .. parsed.GetValue(dialects) ?? []])
            )
        );
        return command;
    }
}
