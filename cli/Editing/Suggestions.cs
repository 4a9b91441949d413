using System.CommandLine;
using System.CommandLine.Completions;

namespace FlightMonitor.Cli.Editing;

/// <summary>What may come next on a command line. The shell keeps those that match, and finds the files itself.</summary>
internal sealed record Suggestions(IReadOnlyList<string> Words, IReadOnlyList<string> Options, bool TakesFiles)
{
    /// <param name="words">The whole words after the program's name.</param>
    public static Suggestions After(Command command, IEnumerable<string> words)
    {
        Option? open = null;
        var given = 0;
        foreach (var word in words)
        {
            if (open is not null)
            {
                open = null;
            }
            else if (word is ['-', _, ..])
            {
                open = command.Options.FirstOrDefault(option =>
                    (option.Name == word || option.Aliases.Contains(word)) && option.Arity.MinimumNumberOfValues > 0
                );
            }
            else if (command.Subcommands.FirstOrDefault(inner => inner.Name == word) is { } inner)
            {
                command = inner;
            }
            else
            {
                given++;
            }
        }

        if (open is not null)
        {
            return Choices(open, []);
        }

        string[] options = [.. command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help").Distinct()];
        var argument =
            command.Arguments.ElementAtOrDefault(given) ?? command.Arguments.LastOrDefault(last => last.Arity.MaximumNumberOfValues > 1);
        return argument switch
        {
            null => new([.. command.Subcommands.Where(inner => !inner.Hidden).Select(inner => inner.Name)], options, TakesFiles: false),
            { Name: "SPEC" } => new([.. RulePacks.Names], options, TakesFiles: true),
            _ => Choices(argument, options),
        };
    }

    /// <summary>A first line that says whether a file's name would do, and then a line for each word and option.</summary>
    public void Write(TextWriter output) => output.WriteLine(string.Join('\n', [TakesFiles ? "files" : "words", .. Words, .. Options]));

    private static Suggestions Choices(Symbol symbol, string[] options)
    {
        string[] choices = [.. symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label)];
        return new(choices, options, TakesFiles: choices.Length == 0);
    }
}
