using System.CommandLine;
using FlightMonitor.Cli.Editing;

namespace FlightMonitor.Cli.Commands;

internal static class PacksCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("PACK")
        {
            Description = "A pack whose rules and thresholds to show.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        name.CompletionSources.Add(_ => RulePacks.Names);
        var output = new Option<string>("--output", "-o")
        {
            Description = "Copy the pack to a new file; - is standard output.",
            HelpName = "FILE",
        };
        var command = new Command("packs", "List the built-in rule packs, show one's rules, or copy one out to edit.") { name, output };
        command.SetAction(parsed =>
        {
            switch (parsed.GetValue(name), parsed.GetValue(output))
            {
                case (null, null):
                    RulePacks.List(terminal.Out);
                    break;
                case ({ } pack, null):
                    RulePacks.Show(pack, terminal.Out);
                    break;
                case (var pack, { } path):
                    InitCommand.WriteNew(terminal, path, () => RulePacks.Open(pack).Text);
                    break;
            }

            return ExitStatus.Well;
        });
        return command;
    }
}
