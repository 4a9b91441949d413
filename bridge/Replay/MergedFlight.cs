using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>
/// Several logs as one flight of a fleet. A first reading finds each log's vehicles and its place in UTC, which an onboard log may
/// learn only from a late GPS fix. The second takes the records of all of them in order of time.
/// </summary>
internal sealed class MergedFlight
{
    private readonly ReplayOptions options;
    private readonly List<Part> parts = [];
    private readonly List<LogWarning> warnings = [];
    private readonly DateTime start;
    private readonly DateTime end;

    public MergedFlight(IReadOnlyList<LogInput> logs, CompiledMonitor monitor, ReplayOptions options)
    {
        this.options = options;
        foreach (var log in logs)
        {
            using var pass = new LogPass(log, monitor, options, isFirst: false, slot: 0);
            var census = pass.Into(new Census());
            pass.Read();
            parts.Add(new(log, census, pass.IsMavlink));
            RequireUtc(parts[^1]);
        }

        (start, end) = (parts.Min(part => part.Start), parts.Min(part => part.Start));
        foreach (var part in parts.OrderBy(part => part.Start))
        {
            end =
                part.Start - end <= TimeSpan.FromMicroseconds(Timeline.LongestGapUs)
                    ? (part.End > end ? part.End : end)
                    : throw new UserErrorException(
                        $"{part.Log.Path}: these logs are not one flight: it starts at {part.Start:u}, and those before it end at {end:u}."
                    );
        }

        Place(monitor.Spec.Fleet);
    }

    /// <param name="observer">Null for the pass that gives the results.</param>
    public RunOutcome Replay(CompiledMonitor monitor, IRunObserver? observer = null)
    {
        var run = new SingleRun(monitor, null)
        {
            Observe = observer is null ? null : _ => observer,
            Unbound =
            [
                .. monitor.Spec.Inputs.Where(input =>
                    parts.Count(part => part.Census.Unbound.Contains(input)) >= (input.PerVehicle ? 1 : parts.Count)
                ),
            ],
        };
        List<Waiting> queues = [];
        try
        {
            foreach (var part in parts)
            {
                var pass = new LogPass(part.Log, monitor, options, isFirst: observer is null, part.Slot);
                queues.Add(pass.Into(new Waiting(pass, part, run, start)));
            }

            while (queues.MinBy(queue => queue.NextUs()) is { } earliest && earliest.Records.TryDequeue(out var record))
            {
                record.Deliver();
            }

            run.EndSegment((end - start).Ticks / TimeSpan.TicksPerMicrosecond, start);
            var logs = queues.ConvertAll(queue => queue.Pass.Identity(queue.Part.Start));
            var ofLogs = queues.SelectMany(queue =>
                queue.Pass.Reader.Warnings.All.Select(warning => warning with { Message = $"{queue.Part.Log.Path}: {warning.Message}" })
            );
            var outcome = run.Runs[0].Outcome(logs[0] with { StartUtc = start }, [.. warnings, .. ofLogs], queues[0].Pass.Feeder);
            return outcome with { MergedLogs = logs };
        }
        finally
        {
            queues.ForEach(queue => queue.Pass.Dispose());
        }
    }

    private static void RequireUtc(Part part)
    {
        var segments = part.Census.Segments;
        if (segments.Count == 0 || segments.Exists(segment => segment.StartUtc is null))
        {
            throw new UserErrorException(
                $"{part.Log.Path}: cannot be merged: it has no UTC time, from its stamps, a GPS fix or a column of dates."
            );
        }

        if (
            segments
                .Zip(segments.Skip(1))
                .Any(pair => pair.Second.StartUtc < pair.First.StartUtc!.Value.AddMicroseconds(pair.First.DurationUs))
        )
        {
            throw new UserErrorException($"{part.Log.Path}: cannot be merged: its UTC time jumps back.");
        }
    }

    // Vehicles fill the slots of their system ids. Where ids cannot tell them apart, the logs fill the slots in the order given.
    private void Place(IReadOnlyList<int> fleet)
    {
        var heard = parts.SelectMany(part => part.Census.Systems).ToList();
        var isOneEach = parts.TrueForAll(part => !part.IsMavlink || part.Census.Systems.Count == 1);
        var areAlike = isOneEach && parts.Count == fleet.Count && heard.Distinct().Count() < heard.Count;
        if (parts.TrueForAll(part => part.IsMavlink) && !areAlike)
        {
            parts.ForEach(part => part.Slots = new(fleet, part.Census.Vehicles));
            warnings.AddRange(Census.WarnOfAbsent(fleet, heard));
            return;
        }

        if (!isOneEach || parts.Count != fleet.Count)
        {
            throw new UserErrorException(
                $"--merge: these logs have no system ids to go by, so it needs {fleet.Count}: one for each vehicle, in the fleet's order."
            );
        }

        foreach (var (slot, part) in parts.Index())
        {
            part.Slot = slot;
            part.Slots = part.IsMavlink
                ? new([.. fleet.Select((_, i) => i == slot ? part.Census.Systems[0] : -1)], part.Census.Vehicles)
                : null;
        }

        if (areAlike)
        {
            warnings.Add(
                new("fleet-in-order", 1, "Several logs have the same system id, so the logs fill the fleet's slots in the order given.")
            );
        }
    }

    private sealed record Part(LogInput Log, Census Census, bool IsMavlink)
    {
        public int Slot { get; set; }

        public Slots? Slots { get; set; }

        public DateTime Start => Census.Segments[0].StartUtc!.Value;

        public DateTime End => Census.Segments[^1].StartUtc!.Value.AddMicroseconds(Census.Segments[^1].DurationUs);
    }

    // Holds one batch of a log's records until their turn.
    private sealed class Waiting(LogPass pass, Part part, SingleRun run, DateTime start) : RunGroup
    {
        private int segment;
        private bool hasEnded;

        public LogPass Pass => pass;

        public Part Part => part;

        public Queue<(long TimeUs, Action Deliver)> Records { get; } = [];

        public long NextUs()
        {
            while (Records.Count == 0 && !hasEnded)
            {
                hasEnded = !pass.ReadMore();
            }

            return Records.TryPeek(out var next) ? next.TimeUs : long.MaxValue;
        }

        public override void Feed(long timeUs, Decoder decoder, ReadOnlySpan<byte> payload, Origin origin)
        {
            var sender = new Sender(part.Slots?.Of(origin) ?? part.Slot, origin.System, origin.Component, (byte)origin.Instance);
            var copy = payload.ToArray();
            Keep(timeUs, atUs => run.Feed(atUs, decoder, copy, sender));
        }

        public override void Row(long timeUs, ReadOnlySpan<Cell> cells, InputLeaf?[] leaves)
        {
            var copy = cells.ToArray();
            Keep(timeUs, atUs => run.Row(atUs, copy, leaves));
        }

        public override void Text(VehicleText text) => Keep(text.TimeUs, atUs => run.Text(text with { TimeUs = atUs }));

        public override void EndSegment(long durationUs, DateTime? startUtc) =>
            segment = Math.Min(segment + 1, part.Census.Segments.Count - 1);

        private void Keep(long timeUs, Action<long> deliver)
        {
            var atUs = timeUs + (part.Census.Segments[segment].StartUtc!.Value - start).Ticks / TimeSpan.TicksPerMicrosecond;
            Records.Enqueue((atUs, () => deliver(atUs)));
        }
    }
}
