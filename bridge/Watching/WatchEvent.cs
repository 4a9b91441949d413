using FlightMonitor.Bridge.Links;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Bridge.Watching;

/// <summary>Something that happens while a link is watched.</summary>
internal abstract record WatchEvent
{
    public sealed record LinkChanged(LinkAddress Link, LinkState State) : WatchEvent;

    public sealed record VehicleHeard(Origin Vehicle) : WatchEvent;

    public sealed record VehicleSaid(VehicleText Text) : WatchEvent;

    /// <param name="Vehicle">Null for a fleet.</param>
    public sealed record EpisodeChanged(Origin? Vehicle, Trigger Trigger, EpisodeOutcome Episode, bool HasEnded) : WatchEvent
    {
        /// <summary>It ends only because the watch does.</summary>
        public bool IsCutShort { get; init; }
    }

    public sealed record Trouble(string Message) : WatchEvent;
}
