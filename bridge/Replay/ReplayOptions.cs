using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.Replay;

internal sealed record ReplayOptions(LogOptions Reading)
{
    /// <summary>The logs are one flight of a fleet.</summary>
    public bool Merges { get; init; }

    /// <summary>Whether <see cref="Findings.Rerun"/> will be used, for which a pipe's bytes must be kept.</summary>
    public bool WillRerun { get; init; }

    /// <summary>Told of each further number of stored bytes that has been read, from any thread.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>Told of each log when it is done, from any thread, with how long it took.</summary>
    public Action<LogInput, TimeSpan>? LogDone { get; init; }
}
