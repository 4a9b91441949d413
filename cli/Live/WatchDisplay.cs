using FlightMonitor.Bridge.Watching;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli.Live;

/// <summary>Sends a watch's events to the event log and to the person, and on a terminal keeps the table under them.</summary>
internal sealed class WatchDisplay : IDisposable
{
    private readonly Terminal terminal;
    private readonly LiveTable? table;

    public WatchDisplay(Terminal terminal, string? eventsPath)
    {
        this.terminal = terminal;
        table = terminal.ErrorIsInteractive ? new(terminal) : null;
        Log = eventsPath is null ? null : new(eventsPath, terminal.Warn);
    }

    public EventLog? Log { get; }

    /// <summary>Whether to show everything that a vehicle says, and not only its warnings.</summary>
    public bool ShowsChatter { get; init; }

    /// <summary>Whether standard output is free for episodes, which are results.</summary>
    public bool HasStandardOutput { get; init; }

    public void Tell(WatchEvent happened)
    {
        Log?.Write(happened);
        if (EventLines.Of(happened, ShowsChatter) is not { } line)
        {
            return;
        }

        table?.WriteLine(line);
        var isResult = happened is WatchEvent.EpisodeChanged && HasStandardOutput && !(table is not null && terminal.OutIsInteractive);
        if (!(isResult && TryResult(line)) && table is null)
        {
            terminal.Error.WriteLine(line);
        }
    }

    /// <summary>Polls a watch until Ctrl-C, or until it has run for long enough.</summary>
    public void Follow(LiveWatch watch, string title, TimeSpan limit)
    {
        if (table is not null)
        {
            table.Show(watch, title, Poll);
            return;
        }

        while (Poll()) { }

        bool Poll()
        {
            watch.Poll();
            return !terminal.Interrupted.IsCancellationRequested && watch.Elapsed < limit;
        }
    }

    public void Dispose() => Log?.Dispose();

    // A full disk under standard output must not end the watching. The line goes to standard error instead.
    private bool TryResult(string line)
    {
        try
        {
            terminal.Out.WriteLine(line);
            terminal.Out.Flush();
            return true;
        }
        catch (UserErrorException)
        {
            return false;
        }
    }
}
