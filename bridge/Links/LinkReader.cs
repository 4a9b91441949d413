using System.Diagnostics;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;

namespace FlightMonitor.Bridge.Links;

/// <summary>
/// Reads a live link into a sink, as a log's reader would. Frames are stamped as they arrive, by a clock that is never set back, and
/// time 0 is the first. Each silent second adds a frame of our own, so that a replay of the recording sees the same time pass.
/// </summary>
internal sealed class LinkReader
{
    /// <summary>The sender of the frames that we make. Autopilots do not take this system id for their ground station's.</summary>
    public static readonly Origin Self = new(254, 25);

    private const long SilenceUs = 1_000_000;
    private const int MostPeers = 64;

    private readonly Link link;
    private readonly Dialect dialect;
    private readonly MessageRouter router;
    private readonly UnreadFrames unread = new();
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Dictionary<object, byte[]> unfinished = [];
    private readonly long openedUs = (DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
    private readonly long openedAt = Stopwatch.GetTimestamp();
    private long? lastFrameUs;
    private long skippedBytes;
    private byte sequence;

    public LinkReader(Link link, Dialect dialect, ILogSink sink)
    {
        (this.link, this.dialect) = (link, dialect);
        Timeline = new(sink, Warnings) { JumpsAtOnce = true };
        router = new(Timeline, sink, Warnings);
    }

    public LogWarnings Warnings { get; } = new();

    /// <summary>Its stamps are Unix time, and its <see cref="Timeline.NowUs"/> follows the clock through silence.</summary>
    public Timeline Timeline { get; }

    public List<TlogRecorder> Recorders { get; } = [];

    /// <summary>Good frames received.</summary>
    public long Frames { get; private set; }

    public long Bytes { get; private set; }

    private long ClockUs => openedUs + Stopwatch.GetElapsedTime(openedAt).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>
    /// Takes what arrives within <paramref name="patience"/>, or else lets that time pass. Says whether anything did arrive.
    /// </summary>
    public bool Poll(TimeSpan patience)
    {
        var count = link.Receive(buffer, patience);
        var nowUs = ClockUs;
        if (count > 0)
        {
            Bytes += count;
            var rest = Split(
                unfinished.Remove(link.Peer, out var start) ? [.. start, .. buffer.AsSpan(0, count)] : buffer.AsSpan(0, count),
                nowUs
            );
            if (!rest.IsEmpty)
            {
                if (unfinished.Count == MostPeers)
                {
                    unfinished.Clear();
                }

                unfinished[link.Peer] = rest.ToArray();
            }
        }

        if (nowUs - lastFrameUs >= SilenceUs)
        {
            MarkTime(nowUs);
        }
        else if (Frames > 0)
        {
            Timeline.Pass(nowUs);
        }

        Recorders.ForEach(recorder => recorder.Flush());
        return count > 0;
    }

    /// <summary>Sends one of the built-in messages.</summary>
    public void Send(string message, params ReadOnlySpan<(string Field, object Value)> values) => link.Send(Make(message, values));

    /// <summary>Ends the run now, and completes the warnings.</summary>
    public void Finish()
    {
        if (Frames > 0)
        {
            MarkTime(ClockUs);
        }

        Recorders.ForEach(recorder => recorder.Flush());
        router.Finish();
        Timeline.Finish();
        unread.Report(Warnings, skippedBytes > 0, (_, size) => skippedBytes += size);
        if (skippedBytes > 0)
        {
            Warnings.Add("damage", $"Skipped {skippedBytes} of the {Bytes} bytes received: they held no good frame.", isDamage: true);
        }
    }

    // Takes every whole frame, and gives back the start of one that has yet to arrive.
    private ReadOnlySpan<byte> Split(ReadOnlySpan<byte> bytes, long nowUs)
    {
        while (!bytes.IsEmpty)
        {
            var frame = new Frame(bytes, dialect);
            var size = frame.IsWhole ? frame.Size : bytes.Length;

            // Noise that looks like the start of a long frame must not hold up the good ones behind it.
            var inner = frame.IsGood || frame.State == FrameState.NoFrame ? -1 : Frame.FindGood(bytes, 1, size, dialect);
            if (frame.IsGood)
            {
                Frames++;
                Accept(frame, bytes[..size], nowUs);
            }
            else if (frame.State == FrameState.Partial && inner < 0)
            {
                break;
            }
            else if (
                frame.IsWhole
                && inner < 0
                && bytes[size..] is [] or [Frame.Mark1 or Frame.Mark2, ..]
                && (frame.State == FrameState.Unknown || !router.HasHeard(frame.Id))
            )
            {
                // It is recorded all the same, since a replay with its dialect can read it.
                unread.Add(frame, 0, size);
                Record(nowUs, bytes[..size]);
            }
            else
            {
                size = Math.Max(1, inner);

                // A stream that is joined in the middle of a frame is not damaged.
                skippedBytes += Frames > 0 ? size : 0;
            }

            bytes = bytes[size..];
        }

        return bytes;
    }

    private void Accept(Frame frame, ReadOnlySpan<byte> bytes, long nowUs)
    {
        lastFrameUs = nowUs;
        unread.Trimmed += frame.State == FrameState.Trimmed ? 1 : 0;
        Record(nowUs, bytes);
        router.Deliver(router.RouteOf(frame.Message!), nowUs, frame.Payload, frame.Origin);
    }

    private void Record(long nowUs, ReadOnlySpan<byte> frame)
    {
        foreach (var recorder in Recorders)
        {
            recorder.Write(nowUs, frame);
        }
    }

    private void MarkTime(long nowUs)
    {
        var bytes = Make("SYSTEM_TIME", ("time_unix_usec", nowUs));
        Accept(new(bytes, Dialect.BuiltIn), bytes, nowUs);
    }

    private byte[] Make(string name, params ReadOnlySpan<(string Field, object Value)> values)
    {
        var message = Dialect.BuiltIn.Find(name)!;
        return FrameWriter.Version2(message, Self, sequence++, FrameWriter.Payload(message, values));
    }
}
