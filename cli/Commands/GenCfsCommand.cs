using System.CommandLine;
using FlightMonitor.CfsAppGen;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Commands;

internal static class GenCfsCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var output = new Option<string>("--output", "-o")
        {
            Description = "The app's folder, such as apps/NAME in a cFS tree.",
            HelpName = "DIR",
            Required = true,
        };
        var system = new Option<string>("--system") { Description = "The MAVLink system id of the vehicle. Default: 1.", HelpName = "N" };
        var force = new Option<bool>("--force") { Description = "Replace files that were edited." };
        var command = new Command("cfs", "Write a complete application for NASA's core Flight System.") { spec, output, system, force };
        var options = new SpecOptions(command);
        command.SetAction(parsed =>
        {
            var (loaded, folder) = (options.Load(parsed.GetRequiredValue(spec), parsed, terminal), parsed.GetRequiredValue(output));
            var vehicle =
                parsed.GetValue(system) is not { } id ? 1
                : loaded.Spec.Fleet.Count > 0
                    ? throw new UserErrorException("--system is for one vehicle, and this spec's fleet names its own")
                : LogInputOptions.SystemId(id);
            var app = AppGenerator.Generate(loaded.Flight, () => loaded.Dialect.Value, vehicle);
            app.Diagnostics.ToList().ForEach(terminal.Error.WriteLine);
            if (app.Files.Count == 0)
            {
                return ExitStatus.Unusable;
            }

            AppFolder.Write(folder, app, parsed.GetValue(force));
            terminal.Out.WriteLine(PlainText.Visible($"Wrote the cFS app {app.Name} to {folder}."));
            terminal.Out.WriteLine($"Its README says how to add it to a cFS tree, as apps/{app.Name}.");
            return ExitStatus.Well;
        });
        return command;
    }
}
