using System.CommandLine;
using System.Text;
using FlightMonitor.Bridge.Inspection;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string?>("LOG") { Description = "A log to take the inputs from.", Arity = ArgumentArity.ZeroOrOne };
        var output = new Option<string>("--output", "-o")
        {
            Description = "A new file to write, instead of standard output.",
            HelpName = "FILE",
        };
        var filter = InspectCommand.FilterOption();
        var command = new Command("init", "Write a commented starter spec, from a log's own fields if one is given.")
        {
            log,
            output,
            filter,
        };
        var input = new LogInputOptions(command);
        command.SetAction(parsed =>
        {
            var (path, patterns) = (parsed.GetValue(output) ?? "-", parsed.GetValue(filter) ?? []);
            var name = path == "-" ? "flight_rules" : Path.GetFileNameWithoutExtension(path);
            WriteNew(
                terminal,
                path,
                () =>
                    parsed.GetValue(log) is { } from
                        ? StarterSpec.From(
                            InspectCommand.Inspect(from, input.Read(parsed, terminal), terminal).Filtered(patterns),
                            name,
                            patterns.Length > 0
                        )
                    : patterns.Length == 0 ? StarterSpec.Plain(name)
                    : throw new UserErrorException("--filter chooses among a log's fields. Name the log too.")
            );
            return ExitStatus.Well;
        });
        return command;
    }

    /// <summary>Writes a file for the user to edit, and so never replaces one.</summary>
    public static void WriteNew(Terminal terminal, string path, Func<string> text)
    {
        if (path != "-" && File.Exists(path) && new FileInfo(path).Length > 0)
        {
            throw new UserErrorException($"{path}: is there already, and was left as it is. Name another file, or remove it.");
        }

        var bytes = Encoding.UTF8.GetBytes(text());
        terminal.WriteResult(path, stream => stream.Write(bytes));
    }
}
