using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Replay;

/// <summary>A log cannot be replayed as asked. The message lacks the log's name, which the caller adds.</summary>
internal sealed class CannotReplayException(string message) : UserErrorException(message);
