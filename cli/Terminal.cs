using System.Text;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli;

/// <summary>The streams that a command may use. Results go to <see cref="Out"/>, and everything else to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter error, CancellationToken interrupted)
{
    public Stream Input => input;

    public TextWriter Out { get; } = new StreamWriter(output, new UTF8Encoding(false), 1 << 14) { NewLine = "\n" };

    public TextWriter Error => error;

    /// <summary>Whether a person is reading the results.</summary>
    public bool OutIsInteractive { get; init; }

    /// <summary>Whether a person is reading the messages, so that progress may be shown.</summary>
    public bool ErrorIsInteractive { get; init; }

    public bool AllowsColour { get; init; }

    /// <summary>Signalled by Ctrl-C, in a command that has set <see cref="FinishesWhenInterrupted"/>.</summary>
    public CancellationToken Interrupted => interrupted;

    public bool FinishesWhenInterrupted { get; set; }

    public static Terminal OfProcess(CancellationToken interrupted)
    {
        var error = new StreamWriter(StandardStream.Error(), new UTF8Encoding(false)) { AutoFlush = true };
        var capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(Console.OpenStandardInput(), StandardStream.Output(), TextWriter.Synchronized(error), interrupted)
        {
            OutIsInteractive = capable && !Console.IsOutputRedirected,
            ErrorIsInteractive = capable && !Console.IsErrorRedirected,
            AllowsColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    /// <summary>Writes a result whole to a file, or to standard output for <c>-</c>.</summary>
    public void WriteResult(string path, Action<Stream> write)
    {
        if (path == "-")
        {
            Out.Flush();
            write(output);
            output.Flush();
        }
        else
        {
            AtomicFile.Write(path, write);
        }
    }

    public void Warn(string message) => error.WriteLine($"monitor: warning: {PlainText.Visible(message, keepLines: true)}");

    public void Fail(string message) => error.WriteLine($"monitor: error: {PlainText.Visible(message, keepLines: true)}");
}
