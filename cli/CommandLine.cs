using System.CommandLine;
using System.CommandLine.Parsing;
using FlightMonitor.Cli.Commands;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli;

/// <summary>The list of commands, and the one place where a failure becomes an exit status.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var parsed = Commands(terminal).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                return Refuse(parsed, terminal);
            }

            var status = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            terminal.Out.Flush();
            return status;
        }
        catch (BadSpecException)
        {
            return ExitStatus.Unusable;
        }
        catch (Exception e) when (e is UserErrorException || WriteFailure.Is(e))
        {
            terminal.Fail(e.Message);
            return ExitStatus.Unusable;
        }
    }

    private static RootCommand Commands(Terminal terminal) =>
        new("Checks flight logs against safety rules, turns the rules into flight code, and proves them.")
        {
            CheckCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            WatchCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            TestCommand.Create(terminal),
            GenCommand.Create(terminal),
            ImportCCommand.Create(terminal),
            BridgeCommand.Create(terminal),
            ProveCommand.Create(terminal),
            InspectCommand.Create(terminal),
            InitCommand.Create(terminal),
            ReportCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            CompletionCommand.Create(terminal),
            CompletionCommand.CreateSuggest(terminal),
            PacksCommand.Create(terminal),
        };

    private static int Refuse(ParseResult parsed, Terminal terminal)
    {
        foreach (var error in parsed.Errors)
        {
            terminal.Fail(
                error.SymbolResult is ArgumentResult { Tokens.Count: 0, Argument: var missing }
                    ? $"{missing.Name} is missing. {missing.Description}"
                    : error.Message
            );
        }

        var choices = parsed.CommandResult.Command.Subcommands.Where(command => !command.Hidden).Select(command => command.Name).ToList();
        if (choices.Count > 0)
        {
            terminal.Error.WriteLine($"The commands are {string.Join(", ", choices)}.");
        }

        terminal.Error.WriteLine("Add --help to see how the command is used.");
        return ExitStatus.Unusable;
    }
}
