using System.Text;
using Spectre.Console;

namespace FlightMonitor.Cli;

/// <summary>Standard error as a place for displays that redraw themselves. Only for a terminal.</summary>
internal sealed class ErrorConsole(TextWriter writer) : IAnsiConsoleOutput
{
    public TextWriter Writer => writer;

    public bool IsTerminal => true;

    public int Width => Console.WindowWidth is > 0 and var width ? width : 80;

    public int Height => Console.WindowHeight is > 0 and var height ? height : 24;

    public static IAnsiConsole Of(Terminal terminal) =>
        AnsiConsole.Create(
            new()
            {
                Out = new ErrorConsole(terminal.Error),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
                ColorSystem = terminal.AllowsColour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            }
        );

    public void SetEncoding(Encoding encoding) { }
}
