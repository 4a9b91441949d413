using System.CommandLine;
using FlightMonitor.Bridge.Simulation;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Commands;

internal static class TestCommand
{
    public static Command Create(Terminal terminal)
    {
        var specs = SpecOptions.Arguments();
        var command = new Command("test", "Run the examples in specs.") { specs };
        var (options, engines) = (new SpecOptions(command), new EngineOption(command));
        command.SetAction(parsed =>
        {
            List<ExampleOutcome> outcomes = [];
            var status = options.ForEach(
                parsed.GetRequiredValue(specs),
                parsed,
                terminal,
                loaded =>
                {
                    if (loaded.Spec.Examples.Count == 0)
                    {
                        throw new UserErrorException($"{loaded.Spec.File.Path}: has no 'examples' to run.");
                    }

                    var own = loaded.Spec.Examples.Select(new ExampleRunner(loaded.Flight, engines.Read(parsed)).Run).ToList();
                    terminal.Out.WriteLine(PlainText.Visible(loaded.Spec.File.Path));
                    own.ForEach(outcome => ExampleSummary.Write(outcome, terminal.Out));
                    outcomes.AddRange(own);
                    return own.TrueForAll(outcome => outcome.Passed) ? ExitStatus.Well : ExitStatus.Found;
                }
            );
            terminal.Out.WriteLine(
                $"Examples: {outcomes.Count(outcome => outcome.Passed)} passed, {outcomes.Count(outcome => !outcome.Passed)} failed"
            );
            return status;
        });
        return command;
    }
}
