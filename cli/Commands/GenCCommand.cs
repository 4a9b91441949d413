using System.CommandLine;
using FlightMonitor.Cli.Options;
using FlightMonitor.CodegenC;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Commands;

internal static class GenCCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder to write to.",
            HelpName = "DIR",
            Required = true,
        };
        var copilot = new Option<bool>("--copilot") { Description = "Use Copilot 3's bare names, and void step(void)." };
        var force = new Option<bool>("--force") { Description = "Replace files that were edited." };
        var command = new Command("c", "Write NAME.h and NAME.c: C99 with no heap and no recursion.") { spec, output, copilot, force };
        var options = new SpecOptions(command);
        command.SetAction(parsed =>
        {
            var (flight, folder) = (options.Load(parsed.GetRequiredValue(spec), parsed, terminal).Flight, parsed.GetRequiredValue(output));
            var files = CMonitor.Of(flight, parsed.GetValue(copilot) ? CShape.Copilot : CShape.Prefixed).Files;
            GeneratedFiles.Write(folder, files, parsed.GetValue(force));
            files.ToList().ForEach(file => terminal.Out.WriteLine(PlainText.Visible(Path.Combine(folder, file.Name))));
            return ExitStatus.Well;
        });
        return command;
    }
}
