using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.ULog;

/// <summary>
/// Decides which stamps move a ULog's time. Each topic carries the time at which it was published, so stamps behind the log are normal.
/// A stamp that would start the log, or move it far, is believed only if the samples after it agree.
/// </summary>
internal sealed class ULogClock(ULogFraming framing, LogWarnings warnings)
{
    private const long PlainStepUs = 100_000;
    private const int Witnesses = 32;
    private const int Voters = 8;

    private readonly List<(ULogTopic Topic, long StampUs)> ahead = [];
    private bool started;

    /// <summary>The latest stamp that was believed.</summary>
    public long NowUs { get; private set; }

    /// <summary>The stamp, or <see cref="Timeline.NoStamp"/> for a sample that takes the time of the one before.</summary>
    /// <param name="rest">The log from this sample's message on.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Place(ULogTopic topic, long stampUs, ReadOnlySpan<byte> rest)
    {
        if (started && stampUs >= topic.LatestStampUs && stampUs - NowUs <= PlainStepUs)
        {
            topic.LatestStampUs = stampUs;
            return NowUs = Math.Max(NowUs, stampUs);
        }

        return Judge(topic, stampUs, rest) ? NowUs = stampUs : Timeline.NoStamp;
    }

    private bool Judge(ULogTopic topic, long stamp, ReadOnlySpan<byte> rest)
    {
        if (stamp == 0 && started)
        {
            return false;
        }

        framing.LookAhead(rest, started ? NowUs : stamp, ahead, Witnesses);
        if (started && stamp <= NowUs)
        {
            return StepsBack(topic, stamp);
        }

        if (IsAhead(topic, stamp))
        {
            topic.HasStrayed = true;
            if (stamp - (started ? NowUs : ahead[0].StampUs) > Timeline.LongestStepBackUs)
            {
                warnings.Add(
                    "wild-timestamp",
                    $"A sample of {topic.Layout.Name} was stamped far ahead of the rest. It was kept, and its stamp ignored."
                );
            }

            return false;
        }

        topic.LatestStampUs = stamp;
        return started = started || !IsStale(topic, stamp);
    }

    // One topic's own stamps should never decrease, unless the whole log starts again.
    private bool StepsBack(ULogTopic topic, long stamp)
    {
        var before = NowUs - Timeline.LongestStepBackUs;
        var lasts = stamp < before && ahead.Count > 0 && ahead.TrueForAll(next => next.StampUs < before);
        if (!lasts && stamp < topic.LatestStampUs && topic.LatestStampUs <= NowUs && topic.Layout != ULogCatalog.Logged)
        {
            warnings.Add(
                "time-went-back",
                $"The stamps of {topic.Layout.Name} stepped back. Each such sample took the time of the one before it."
            );
        }

        topic.LatestStampUs = stamp;
        return lasts;
    }

    private bool IsAhead(ULogTopic topic, long stamp)
    {
        var fresh = ahead.FindAll(next => next.StampUs > NowUs);
        var others = fresh.FindAll(next => next.Topic != topic);

        // A topic that is new or has strayed cannot vouch for itself, unless it is all that is being logged.
        var isDoubted = topic.LatestStampUs == 0 || topic.HasStrayed;
        var voters = (started && isDoubted && (others.Count > 0 || fresh.Count < Voters) ? others : fresh).Take(Voters).ToList();
        if (voters.Count == 0)
        {
            return started && stamp - NowUs > (isDoubted ? Timeline.LongestStepBackUs : Timeline.LongestGapUs);
        }

        // Just after logging starts, most topics repeat their last sample from long before.
        var slack = started ? PlainStepUs : Timeline.LongestStepBackUs;
        return voters.Count(next => next.StampUs < stamp - slack) * 2 > voters.Count;
    }

    // Whether the samples that follow are close together, and long after this one.
    private bool IsStale(ULogTopic topic, long stamp)
    {
        if (stamp == 0)
        {
            return !ahead.Exists(next => next.Topic == topic && next.StampUs <= Timeline.LongestStepBackUs);
        }

        var stamps = ahead.ConvertAll(next => next.StampUs);
        stamps.Sort();
        return stamps.Count >= 3
            && stamps[stamps.Count / 2] - stamp
                > Math.Max(Timeline.LongestStepBackUs, 2 * (stamps[stamps.Count * 3 / 4] - stamps[stamps.Count / 4]));
    }
}
