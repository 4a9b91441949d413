using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>
/// A run for each MAVLink vehicle, in one pass. A vehicle is heard from the start of the log, but only a later heartbeat may show it
/// to be one. So every sender of a bound message gets a run, forked from one that has heard only what everyone hears, and those of
/// the senders that were no vehicles are dropped at the end.
/// </summary>
/// <param name="onlySystem">The <c>--system</c> option.</param>
internal sealed class VehicleRuns(CompiledMonitor monitor, int? onlySystem) : MonitorGroup
{
    public const int MostSenders = 1024;

    private readonly HashSet<int> vehicles = [];
    private readonly Dictionary<int, MonitorRun> runs = [];
    private MonitorRun? common;
    private MonitorRun? latest;
    private int latestKey = -1;

    /// <summary>The observer for a sender's run, or with null for the run that they are all forked from.</summary>
    public Func<Origin?, IRunObserver>? Observe { get; init; }

    public override IReadOnlyList<EndedRun> Runs
    {
        get
        {
            var kept = Ended.FindAll(run => run.Vehicle is { } sender && Counts(KeyOf(sender)));
            if (kept.Count == 0 && onlySystem is not null)
            {
                var others = string.Join(", ", vehicles.Select(key => key >> 8).Distinct().Order());
                throw new CannotReplayException(
                    $"there is no vehicle with system id {onlySystem}. {(others == "" ? "It has no vehicle" : $"It has {others}")}."
                );
            }

            // Where no vehicle was heard, bindings that hear everyone may still have found something.
            var heard = kept.Select(run => run.Segment).ToHashSet();
            return Ended.FindAll(run =>
                run.Vehicle is { } sender
                    ? Counts(KeyOf(sender))
                    : !heard.Contains(run.Segment) && (kept.Count == 0 || run.Result.Inputs.Any(input => input.Updates > 0))
            );
        }
    }

    public override IEnumerable<(Origin? Vehicle, MonitorRun Run)> Current => InOrder().Where(run => Counts(KeyOf(run.Vehicle!.Value)));

    private MonitorRun Common => common ??= monitor.Start(Unbound, Observe?.Invoke(null));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin)
    {
        var own = KeyOf(origin) == latestKey ? latest : RunOf(origin);
        if (own is not null)
        {
            own.AdvanceTo(timeUs);
            own.Feed(decoder, payload, new(0, origin.System, origin.Component));
        }

        if (decoder.Message.HearsEveryone)
        {
            FeedOthers(own, timeUs, decoder, payload, new(-1, origin.System, origin.Component));
        }
    }

    public override void HeardVehicle(Origin vehicle)
    {
        if (KeyOf(vehicle) != latestKey)
        {
            RunOf(vehicle);
        }

        vehicles.Add(KeyOf(vehicle));
    }

    public override void AdvanceTo(long timeUs)
    {
        Common.AdvanceTo(timeUs);
        foreach (var run in runs.Values)
        {
            run.AdvanceTo(timeUs);
        }
    }

    protected override IEnumerable<(Origin? Vehicle, MonitorRun Run)> TakeRuns()
    {
        var taken = InOrder();
        if (!runs.Keys.Any(vehicles.Contains))
        {
            taken.Add((null, Common));
        }

        runs.Clear();
        (common, latest, latestKey) = (null, null, -1);
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int KeyOf(Origin sender) => (sender.System << 8) | sender.Component;

    private bool Counts(int key) => vehicles.Contains(key) || !vehicles.Any(other => (onlySystem ?? other >> 8) == other >> 8);

    private List<(Origin? Vehicle, MonitorRun Run)> InOrder()
    {
        int[] keys = [.. runs.Keys];
        Array.Sort(keys);
        var ordered = new List<(Origin?, MonitorRun)>();
        foreach (var key in keys)
        {
            ordered.Add((new Origin((byte)(key >> 8), (byte)key), runs[key]));
        }

        return ordered;
    }

    private MonitorRun? RunOf(Origin sender)
    {
        latestKey = KeyOf(sender);
        if (!runs.TryGetValue(latestKey, out latest) && (onlySystem ?? sender.System) == sender.System)
        {
            runs[latestKey] = latest =
                runs.Count < MostSenders
                    ? Common.Fork(Observe?.Invoke(sender))
                    : throw new CannotReplayException($"it has over {MostSenders} senders. Name the vehicle with --system.");
        }

        return latest;
    }

    private void FeedOthers(MonitorRun? own, long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Sender stranger)
    {
        AdvanceTo(timeUs);
        Common.Feed(decoder, payload, stranger);
        foreach (var run in runs.Values)
        {
            if (run != own)
            {
                run.Feed(decoder, payload, stranger);
            }
        }
    }
}
