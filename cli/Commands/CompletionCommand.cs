using System.CommandLine;
using FlightMonitor.Cli.Editing;

namespace FlightMonitor.Cli.Commands;

internal static class CompletionCommand
{
    public static Command Create(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell that will read it." }.AcceptOnlyFromAmong(
            "bash",
            "zsh",
            "fish"
        );
        var command = new Command("completion", "Print a script that makes Tab complete commands, options and rule packs.") { shell };
        command.SetAction(parsed =>
            terminal.WriteResult("-", stream => EditingFiles.Copy($"completion.{parsed.GetRequiredValue(shell)}", stream))
        );
        return command;
    }

    /// <summary>What those scripts run, with the words so far.</summary>
    public static Command CreateSuggest(Terminal terminal)
    {
        var words = new Argument<string[]>("WORD") { Arity = ArgumentArity.ZeroOrMore };
        var command = new Command("suggest") { words };
        command.Hidden = true;
        command.SetAction(parsed => Suggestions.After(parsed.RootCommandResult.Command, parsed.GetValue(words) ?? []).Write(terminal.Out));
        return command;
    }
}
