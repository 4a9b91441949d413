using System.CommandLine;
using FlightMonitor.Bridge.Mavlink.Dialects;

namespace FlightMonitor.Cli.Options;

/// <summary><c>--dialect</c>, for every command that takes a spec or a log.</summary>
internal static class DialectOption
{
    private const string Name = "--dialect";

    public static void AddTo(Command command)
    {
        if (command.Options.All(option => option.Name != Name))
        {
            command.Options.Add(new Option<string[]>(Name) { Description = "An XML file of more MAVLink messages.", HelpName = "FILE" });
        }
    }

    /// <summary>The built-in messages, those of the spec's own <c>dialect</c> file if it has one, and those of the option.</summary>
    public static Dialect Load(ParseResult parsed, string? ofSpec = null) =>
        Dialect.Load([.. ofSpec is null ? [] : new[] { ofSpec }, .. parsed.GetValue<string[]>(Name) ?? []]);
}
