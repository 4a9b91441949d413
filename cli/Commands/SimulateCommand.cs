using System.CommandLine;
using FlightMonitor.Bridge.Simulation;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var steps = new Option<string>("--steps")
        {
            Description = "How many steps to make.",
            HelpName = "N",
            Required = true,
        };
        var period = new Option<string>("--period")
        {
            Description = "The time between steps; by default the spec's 'every', or 1s.",
            HelpName = "D",
        };
        var command = new Command("simulate", "Run a spec on its inputs' models and defaults.") { spec, steps, period };
        var (specs, outputs, engines) = (new SpecOptions(command), new ResultOptions(command), new EngineOption(command));
        command.SetAction(parsed =>
        {
            var count =
                long.TryParse(parsed.GetValue(steps), out var number) && number > 0
                    ? number
                    : throw new UserErrorException($"--steps {parsed.GetValue(steps)}: give a whole number above 0.");
            var loaded = specs.Load(parsed.GetRequiredValue(spec), parsed, terminal);
            outputs.Check(parsed, loaded.Files);
            var simulator = new Simulator(
                loaded.Spec,
                count,
                parsed.GetValue(period) is { } every ? LogInputOptions.Duration(period.Name, every) : null
            );
            return outputs.Deliver(
                parsed,
                terminal,
                ProgressBar.Run(terminal, "Simulating", () => count, progress => simulator.Simulate(engines.Read(parsed), progress))
            );
        });
        return command;
    }
}
