using System.Runtime.CompilerServices;

namespace FlightMonitor.Bridge.Logs;

/// <summary>
/// Turns a log's stamps into runs whose time starts at 0 and never decreases, and passes the records on. Only the stamp after a
/// jump tells a lone wild stamp from a lasting change, so the record that jumps is held back until then.
/// </summary>
internal sealed class Timeline(ILogSink sink, LogWarnings warnings)
{
    /// <summary>For a record that has no stamp, and so takes the time of the one before.</summary>
    public const long NoStamp = long.MinValue;

    public const long LongestStepBackUs = 5_000_000;
    public const long LongestGapUs = 3_600_000_000;

    // Stamps are clamped to this, so that no difference overflows.
    private const long Farthest = long.MaxValue / 4;
    private const int MostHeld = 4096;

    private readonly List<Action<long>> held = [];
    private long heldStamp = NoStamp;
    private long first;
    private long last;

    // A step forward that is shorter than this needs no thought. It is zero while every stamp does.
    private ulong plainStep;
    private bool started;
    private bool alone;
    private bool unstamped;
    private (long Count, long LongestUs) wentBack;

    /// <summary>Steps back that are shorter than this are normal in the format, and earn no warning.</summary>
    public long QuietStepBackUs { get; set; }

    /// <summary>Whether every jump is taken to last, as it is by a monitor in flight, which cannot wait for the next stamp.</summary>
    public bool JumpsAtOnce { get; set; }

    /// <summary>The time of the latest record in its run.</summary>
    public long NowUs => last - first;

    /// <summary>The log's own stamp at time 0 of the current run.</summary>
    public long FirstStampUs => first;

    /// <summary>The moment that a Unix time in microseconds stands for, if it is one that a calendar has.</summary>
    public static DateTime? UtcOf(long? unixUs) =>
        unixUs is >= 0 and < 200_000_000_000_000_000 and var us ? DateTime.UnixEpoch.AddTicks(us * TimeSpan.TicksPerMicrosecond) : null;

    /// <summary>A record that nobody wants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(long stampUs)
    {
        if (!IsPlain(stampUs))
        {
            Place(stampUs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(long stampUs, IRecordReceiver receiver, ReadOnlySpan<byte> payload, Origin origin = default)
    {
        if (IsPlain(stampUs) || Place(stampUs))
        {
            receiver.Receive(last - first, payload, origin);
        }
        else
        {
            Hold(receiver, payload.ToArray(), origin);
        }
    }

    public void Row(long stampUs, ReadOnlySpan<Cell> cells)
    {
        if (IsPlain(stampUs) || Place(stampUs))
        {
            sink.Row(last - first, cells);
        }
        else
        {
            Hold(cells.ToArray());
        }
    }

    /// <summary>What the vehicle said, at the time of the latest record.</summary>
    public void Text(int severity, string text, Origin origin = default)
    {
        if (Place(NoStamp))
        {
            sink.Text(new(NowUs, severity, text, origin));
        }
        else
        {
            held.Add(timeUs => sink.Text(new(timeUs, severity, text, origin)));
        }
    }

    public void Finish()
    {
        if (heldStamp != NoStamp)
        {
            Settle(NoStamp);
        }

        if (wentBack.Count > 0)
        {
            warnings.Add(
                "time-went-back",
                $"Time stepped back, by up to {Seconds(wentBack.LongestUs)}. Each such record took the time of the one before it.",
                wentBack.Count
            );
        }

        if (started || unstamped)
        {
            sink.EndRun(first, NowUs);
        }
    }

    private static bool Continues(long from, long to) => to - from is >= -LongestStepBackUs and <= LongestGapUs;

    private static string Seconds(long us) => $"{us / 1e6:0.######} s";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlain(long stampUs)
    {
        if ((ulong)(stampUs - last) >= plainStep)
        {
            return false;
        }

        last = stampUs;
        return true;
    }

    private void Hold(IRecordReceiver receiver, byte[] payload, Origin origin) =>
        held.Add(timeUs => receiver.Receive(timeUs, payload, origin));

    private void Hold(Cell[] cells) => held.Add(timeUs => sink.Row(timeUs, cells));

    // Whether the record can go on now, at the time of `last`.
    private bool Place(long stamp)
    {
        if (stamp == NoStamp)
        {
            if (held.Count >= MostHeld)
            {
                Settle(heldStamp);
            }

            unstamped = true;
            return heldStamp == NoStamp;
        }

        stamp = Math.Clamp(stamp, -Farthest, Farthest);
        if (heldStamp != NoStamp)
        {
            Settle(stamp);
        }

        if (!started)
        {
            (first, last, started, alone) = (stamp, stamp, true, true);
            return true;
        }

        if (Math.Abs(stamp - last) > LongestStepBackUs && !JumpsAtOnce)
        {
            (heldStamp, plainStep) = (stamp, 0);
            return false;
        }

        MoveTo(stamp);
        return true;
    }

    private void Settle(long next)
    {
        var stamp = heldStamp;
        heldStamp = NoStamp;
        var lasts =
            next == NoStamp ? stamp > last && Continues(last, stamp)
            : stamp > last ? Continues(stamp, next) || Continues(last, stamp) && !Continues(last, next)
            : Continues(stamp, next) && next < last;
        if (!lasts)
        {
            WarnOfWildStamp(stamp - last);
        }
        else if (alone && !Continues(last, stamp))
        {
            // It is the run's only stamp so far that was wild.
            WarnOfWildStamp(last - stamp);
            (first, last, alone) = (stamp, stamp, false);
        }
        else
        {
            MoveTo(stamp);
        }

        foreach (var deliver in held)
        {
            deliver(NowUs);
        }

        held.Clear();
    }

    private void MoveTo(long stamp)
    {
        (alone, plainStep) = (false, LongestStepBackUs + 1);
        if (!Continues(last, stamp))
        {
            var way = stamp > last ? "forward" : "back";
            warnings.Add(
                "time-jumped",
                $"Time jumped {way} by {Seconds(Math.Abs(stamp - last))} at {Seconds(NowUs)}, so a new run starts there."
            );
            sink.EndRun(first, NowUs);
            first = last = stamp;
        }
        else if (stamp >= last)
        {
            last = stamp;
        }
        else if (last - stamp >= QuietStepBackUs)
        {
            wentBack = (wentBack.Count + 1, Math.Max(wentBack.LongestUs, last - stamp));
        }
    }

    private void WarnOfWildStamp(long offUs) =>
        warnings.Add(
            "wild-timestamp",
            $"A lone timestamp at {Seconds(NowUs)} was {Seconds(Math.Abs(offUs))} away from its neighbours, and was ignored. Its record was kept."
        );
}
