using System.Diagnostics;
using FlightMonitor.Bridge.Links;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Watching;

internal sealed record WatchOptions(LinkAddress Link, LogOptions Reading)
{
    public string? RecordPath { get; init; }

    /// <summary>Whether <see cref="LiveWatch.Rerun"/> will be used, for which the frames must be kept.</summary>
    public bool WillRerun { get; init; }

    public bool SendsHeartbeats { get; init; }

    /// <summary>The rate to ask each vehicle to send its telemetry at, if any.</summary>
    public int? RequestedHz { get; init; }
}

/// <summary>Monitors on a live link. They are fed as in a replay, and the clock makes their periodic steps. All on one thread.</summary>
internal sealed class LiveWatch : RunGroup, IDisposable
{
    private const int MostHeld = 1000;

    // By now a vehicle would have sent its heartbeat, so until one does, every sender is taken for a vehicle.
    private const long HeartbeatDueUs = 3_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    private readonly CompiledMonitor monitor;
    private readonly WatchOptions options;
    private readonly Action<WatchEvent> tell;
    private readonly Feeder feeder;
    private readonly MonitorGroup group;
    private readonly List<Origin> vehicles = [];
    private readonly List<Announcer> announcers = [];
    private readonly FileStream? spool;
    private readonly Stopwatch running = Stopwatch.StartNew();
    private long seconds;

    public LiveWatch(CompiledMonitor monitor, WatchOptions options, Action<WatchEvent> tell)
    {
        (this.monitor, this.options, this.tell) = (monitor, options, tell);
        var (spec, dialect) = (monitor.Spec, MavlinkReader.DialectOf(options.Reading));
        if (!spec.Inputs.Any(input => input.Bindings.ContainsKey(SourceKind.Mavlink)))
        {
            throw new UserErrorException($"{spec.File.Path}: no input has a mavlink binding, so a link cannot feed this spec.");
        }

        Replayer.CheckFleet(spec, new(options.Reading));
        feeder = new(monitor);
        feeder.Connect(SourceKind.Mavlink, dialect, () => 0, this);
        group =
            spec.Fleet.Count > 0
                ? new SingleRun(monitor, new(spec.Fleet, null)) { Observe = _ => new Announcer(this, null, []) { IsShown = true } }
                : new VehicleRuns(monitor, options.Reading.System) { Observe = Announce };
        group.Unbound = Unbound;
        Link = options.Link.Open(state => tell(new WatchEvent.LinkChanged(options.Link, state)));
        Reader = new(Link, dialect, feeder);
        try
        {
            Reader.Recorders.AddRange(options.RecordPath is { } path ? [new(path, RecordingFailed)] : []);
            Reader.Recorders.AddRange(options.WillRerun ? [new(spool = LogInput.TemporaryFile(), RecordingFailed)] : []);
        }
        catch (UserErrorException)
        {
            Dispose();
            throw;
        }
    }

    public Link Link { get; }

    public LinkReader Reader { get; }

    public TimeSpan Elapsed => running.Elapsed;

    /// <summary>The runs that would count if the watch ended now.</summary>
    public IEnumerable<(Origin? Vehicle, MonitorRun Run)> Runs => group.Current;

    /// <summary>Takes what arrives in the next moment, and makes the steps that are due.</summary>
    public void Poll()
    {
        Reader.Poll(Patience);
        if (Reader.Frames > 0)
        {
            group.AdvanceTo(Reader.Timeline.NowUs);
            ShowVehicles(Reader.Timeline.NowUs > HeartbeatDueUs);
        }

        if (Elapsed.TotalSeconds >= seconds)
        {
            seconds = (long)Elapsed.TotalSeconds + 1;
            Speak();
        }
    }

    public ResultSet Finish(bool hashed)
    {
        // Whatever had arrived by now counts, but a flood must not keep the watch from ending.
        for (var i = 0; i < 1000 && Reader.Poll(TimeSpan.Zero); i++) { }

        ShowVehicles(orAnySender: true);
        Reader.Finish();
        if (Reader.Frames == 0)
        {
            var hint = Reader.Bytes > 0 && options.Link.Scheme == "serial" ? " Is the baud rate right?" : "";
            throw new UserErrorException($"{options.Link}: no MAVLink frame arrived, in {Reader.Bytes} bytes.{hint}");
        }

        var systems = vehicles.ConvertAll(vehicle => (int)vehicle.System);
        List<LogWarning> warnings = [.. Reader.Warnings.All, .. Census.WarnOfAbsent(monitor.Spec.Fleet, systems)];
        return new(
            Outcomes.Of(monitor.Spec, hashed),
            [.. group.Runs.Select(run => run.Outcome(new($"{options.Link}", "mavlink", null, run.StartUtc), warnings, feeder))]
        );
    }

    /// <summary>See <see cref="Replay.Rerun"/>. It replays the frames that were kept.</summary>
    public void Rerun(IReadOnlyList<RunOutcome> runs, CompiledMonitor again, Func<RunOutcome, IRunObserver> observe)
    {
        if (spool is null || Reader.Recorders[^1].HasFailed)
        {
            throw new UserErrorException($"{options.Link}: its frames could not be kept, so its steps cannot be shown.");
        }

        var replayer = new Replayer(monitor, new(options.Reading with { Format = MavlinkReader.Tlog }));
        var replayed = replayer.Replay([LogInput.Of($"{options.Link}", spool)]).Runs;
        foreach (var run in runs)
        {
            replayer.Rerun(
                [.. replayed.Where(twin => (twin.Segment, twin.Vehicle) == (run.Segment, run.Vehicle))],
                again,
                _ => observe(run)
            );
        }
    }

    public override void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin) =>
        group.Feed(timeUs, decoder, payload, origin);

    public override void HeardVehicle(Origin vehicle)
    {
        group.HeardVehicle(vehicle);
        if (!vehicles.Contains(vehicle))
        {
            vehicles.Add(vehicle);
            tell(new WatchEvent.VehicleHeard(vehicle));
            RequestStreams(vehicle);
        }
    }

    public override void Text(VehicleText text)
    {
        group.Text(text);
        tell(new WatchEvent.VehicleSaid(text));
    }

    public override void EndSegment(long durationUs, DateTime? startUtc)
    {
        group.EndSegment(durationUs, startUtc);
        announcers.Clear();
    }

    public void Dispose()
    {
        Link.Dispose();
        Reader.Recorders.ForEach(recorder => recorder.Dispose());
    }

    private void RecordingFailed(string message)
    {
        Reader.Warnings.Add("recording-stopped", message, isDamage: true);
        tell(new WatchEvent.Trouble(message));
    }

    // An onboard computer's heartbeat, since a ground station's would keep the vehicle from noticing that it has lost the real one.
    private void Speak()
    {
        if (options.SendsHeartbeats)
        {
            Reader.Send(
                "HEARTBEAT",
                ("type", Heartbeat.OnboardComputer),
                ("autopilot", Heartbeat.NoAutopilot),
                ("system_status", 4),
                ("mavlink_version", 3)
            );
        }

        if (seconds % 5 == 0)
        {
            vehicles.ForEach(RequestStreams);
        }
    }

    private void RequestStreams(Origin vehicle)
    {
        var isWatched =
            monitor.Spec.Fleet.Count > 0
                ? monitor.Spec.Fleet.Contains(vehicle.System)
                : (options.Reading.System ?? vehicle.System) == vehicle.System;
        if (options.RequestedHz is { } rate && isWatched)
        {
            Reader.Send(
                "REQUEST_DATA_STREAM",
                ("target_system", vehicle.System),
                ("target_component", vehicle.Component),
                ("req_message_rate", rate),
                ("start_stop", 1)
            );
        }
    }

    // A sender's run is forked from the common one, so it starts with that one's episodes.
    private Announcer Announce(Origin? sender)
    {
        announcers.Add(new(this, sender, [.. announcers.Find(other => other.Sender is null)?.Held ?? []]));
        return announcers[^1];
    }

    private void ShowVehicles(bool orAnySender)
    {
        var takesAny = orAnySender && !vehicles.Exists(vehicle => (options.Reading.System ?? vehicle.System) == vehicle.System);
        foreach (var announcer in announcers)
        {
            announcer.IsShown = announcer.Sender is { } sender && (takesAny || vehicles.Contains(sender));
            announcer.Flush();
        }
    }

    // Holds a run's episodes until its sender is known to be a vehicle.
    private sealed class Announcer(LiveWatch watch, Origin? sender, List<WatchEvent.EpisodeChanged> held) : IRunObserver
    {
        private long steps;

        public Origin? Sender => sender;

        public List<WatchEvent.EpisodeChanged> Held => held;

        public bool IsShown { get; set; }

        public void OnStep(MonitorRun run) => steps = run.Steps;

        public void OnEpisode(Trigger trigger, Episode episode, bool hasEnded)
        {
            if (held.Count < MostHeld)
            {
                var isCutShort = hasEnded && episode.LastStep == steps - 1;
                held.Add(new(sender, trigger, Outcomes.Of(episode), hasEnded) { IsCutShort = isCutShort });
            }

            Flush();
        }

        public void Flush()
        {
            if (IsShown)
            {
                held.ForEach(change => watch.tell(change with { Vehicle = sender }));
                held.Clear();
            }
        }
    }
}
