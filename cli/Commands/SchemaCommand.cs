using System.CommandLine;
using FlightMonitor.Cli.Editing;

namespace FlightMonitor.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write; - is standard output.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "-",
        };
        var command = new Command("schema", "Print the JSON Schema of specs, for completion in a YAML editor.") { output };
        command.SetAction(parsed =>
            terminal.WriteResult(parsed.GetRequiredValue(output), stream => EditingFiles.Copy("spec.schema.json", stream))
        );
        return command;
    }
}
