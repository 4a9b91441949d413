using System.CommandLine;
using FlightMonitor.Bridge.Inspection;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("LOG") { Description = "A log in any format; - is standard input." };
        var json = new Option<string>("--json") { Description = "Write the summary as JSON; - is standard output.", HelpName = "FILE" };
        var filter = FilterOption();
        var brief = new Option<bool>("--brief") { Description = "List the messages without their fields." };
        var command = new Command("inspect", "Show what a log holds: senders, messages, rates, fields, ranges and damage.")
        {
            log,
            filter,
            brief,
            json,
        };
        var input = new LogInputOptions(command);
        command.SetAction(parsed =>
        {
            var output = parsed.GetValue(json);
            RefuseToReplace(output);
            var options = input.Read(parsed, terminal) with { Hash = output is not null };
            var summary = Inspect(parsed.GetRequiredValue(log), options, terminal).Filtered(parsed.GetValue(filter) ?? []);
            if (output is not null)
            {
                terminal.WriteResult(output, stream => SummaryJson.Write(summary, stream));
            }

            if (output != "-")
            {
                SummaryText.Write(summary, !parsed.GetValue(brief), terminal.Out);
            }

            return ExitStatus.Well;
        });
        return command;
    }

    public static Option<string[]> FilterOption() =>
        new("--filter")
        {
            Description = "Only the messages and fields whose name contains this, in any case; * stands for anything. May be repeated.",
            HelpName = "TEXT",
        };

    public static LogSummary Inspect(string path, LogOptions options, Terminal terminal)
    {
        var source = ByteSource.Open(path, options);
        return ProgressBar.Run(
            terminal,
            Path.GetFileName(path),
            () => source.Length ?? 0,
            advance => Inspector.Inspect(source, options, advance)
        );
    }

    // "inspect --json *.bin" would otherwise write over the first log.
    private static void RefuseToReplace(string? path)
    {
        using var file = path is not (null or "-") && File.Exists(path) && new FileInfo(path).Length > 0 ? File.OpenRead(path) : null;
        if (file is not null && file.ReadByte() != '{')
        {
            throw new UserErrorException($"--json {path} would overwrite a file that is not JSON. Name another file.");
        }
    }
}
