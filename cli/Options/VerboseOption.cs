using System.CommandLine;
using System.Diagnostics;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Options;

/// <summary><c>--verbose</c>: what a command is doing, and how long it has taken, on standard error.</summary>
internal sealed class VerboseOption
{
    private readonly Option<bool> verbose = new("--verbose") { Description = "Say what is being done, and how long it takes." };

    public VerboseOption(Command command) => command.Options.Add(verbose);

    /// <summary>Null unless it was asked for, so that <c>say?.Invoke(...)</c> costs nothing.</summary>
    public Action<string>? Read(ParseResult parsed, Terminal terminal)
    {
        var started = Stopwatch.GetTimestamp();
        return parsed.GetValue(verbose)
            ? message =>
                terminal.Error.WriteLine(
                    $"monitor: [{Stopwatch.GetElapsedTime(started).TotalSeconds:0.000} s] {PlainText.Visible(message)}"
                )
            : null;
    }
}
