using FlightMonitor.Bridge.Results;
using FlightMonitor.Bridge.Watching;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Live;

/// <summary>Events as lines for a person.</summary>
internal static class EventLines
{
    private const int Warning = 4;

    /// <summary>Null for a vehicle's routine chatter, unless it is wanted.</summary>
    public static string? Of(WatchEvent happened, bool withChatter) =>
        happened switch
        {
            WatchEvent.LinkChanged(var link, var state) => $"{link}: {state.Detail}",
            WatchEvent.VehicleHeard(var vehicle) => $"vehicle {vehicle.System}/{vehicle.Component} heard",
            WatchEvent.VehicleSaid(var text) when withChatter || text.Severity <= Warning =>
                $"{At(text.TimeUs)}  system {text.Origin.System} says: {text.Text}",
            WatchEvent.EpisodeChanged { IsCutShort: true } => null,
            WatchEvent.EpisodeChanged { HasEnded: true } change =>
                $"{At(change.Episode.EndUs)}  {Whose(change)}{change.Trigger.Name} ended",
            WatchEvent.EpisodeChanged change =>
                $"{At(change.Episode.StartUs)}  {Whose(change)}{change.Trigger.Name} FIRED ({Outcomes.Of(change.Trigger.Severity)})  {change.Episode.Arguments.Listed}",
            WatchEvent.Trouble(var message) => $"warning: {message}",
            _ => null,
        }
            is { } line
            ? PlainText.Visible(line).TrimEnd()
            : null;

    private static string At(long timeUs) => $"{timeUs / 1e6,9:0.000} s";

    private static string Whose(WatchEvent.EpisodeChanged change) => change.Vehicle is { } vehicle ? $"system {vehicle.System}: " : "";
}
