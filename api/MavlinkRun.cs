using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Api;

/// <summary>A run that reads one stream of MAVLink 1 and 2, for one vehicle or for the spec's fleet.</summary>
public sealed class MavlinkRun : SpecRun
{
    private readonly LogWarnings warnings = new();
    private readonly Dialect dialect;
    private readonly SingleRun run;
    private readonly Timeline timeline;
    private readonly MessageRouter router;
    private byte[] unfinished = [];
    private long skippedBytes;

    internal MavlinkRun(Spec spec, byte system)
        : base(spec)
    {
        var rules = spec.Monitor.Spec;
        if (!rules.Inputs.Any(input => input.Bindings.ContainsKey(SourceKind.Mavlink)))
        {
            throw new SpecException([$"{rules.File.Path}: no input has a mavlink binding, so MAVLink cannot feed this spec."]);
        }

        var feeder = new Feeder(spec.Monitor);
        run = new(spec.Monitor, new(rules.Fleet.Count > 0 ? rules.Fleet : [system], null)) { Observe = _ => Observer };
        feeder.Connect(SourceKind.Mavlink, dialect = spec.Dialect, () => null, run);
        timeline = new(feeder, warnings) { JumpsAtOnce = true };
        timeline.Pass(0);
        router = new(timeline, feeder, warnings);
    }

    /// <summary>Takes bytes as they came from the link, cut anywhere. What is no good frame of a known message is skipped.</summary>
    /// <param name="time">Since the run began. A time earlier than the one before is taken as that one.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative, or over an hour after that of the call before.</exception>
    public void Feed(TimeSpan time, ReadOnlySpan<byte> bytes)
    {
        using (InvariantCulture.Enter())
        {
            var timeUs = MoveTo(time);
            Pass(timeUs);
            unfinished = TakeFrames(unfinished.Length == 0 ? bytes : [.. unfinished, .. bytes], timeUs).ToArray();
        }

        Announce();
    }

    private protected override void Pass(long timeUs)
    {
        timeline.Pass(timeUs);
        run.AdvanceTo(timeUs);
    }

    private protected override RunResult End()
    {
        router.Finish();
        timeline.Finish();
        string[] skipped = skippedBytes == 0 ? [] : [$"Skipped {skippedBytes} bytes: they held no good frame of a known message."];
        return new(run.Runs[0].Result, [.. skipped, .. warnings.All.Select(warning => warning.Message)]);
    }

    // Gives back the start of a frame that has yet to arrive.
    private ReadOnlySpan<byte> TakeFrames(ReadOnlySpan<byte> bytes, long timeUs)
    {
        while (!bytes.IsEmpty)
        {
            var frame = new Frame(bytes, dialect);
            if (frame.IsGood)
            {
                router.Deliver(router.RouteOf(frame.Message!), timeUs, frame.Payload, frame.Origin);
                bytes = bytes[frame.Size..];
            }
            else if (frame.State == FrameState.Partial && Frame.FindGood(bytes, 1, bytes.Length, dialect) < 0)
            {
                break;
            }
            else
            {
                skippedBytes++;
                bytes = bytes[1..];
            }
        }

        return bytes;
    }
}
