using FlightMonitor.Dsl.Cfs;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>
/// Says when each packet may go. <c>ci_lab</c> wakes every 500 ms and passes on ten packets at once, and an app's pipe may hold no more,
/// so eight in each half second are safe, with room for a late wake. Beyond that, commands to <c>ci_lab</c> make it read on.
/// </summary>
/// <param name="rate">Packets a second, or null for the log's own pace.</param>
/// <param name="wakeMid">The id of a harmless command to <c>ci_lab</c>, or null to send none.</param>
internal sealed class Pacer(double? rate, int? wakeMid)
{
    /// <summary>ci_lab's request for housekeeping.</summary>
    public const int DefaultWakeMid = 0x1885;

    public const int SafeRate = 15;

    private const int Batch = 8;

    // With its command, this is what ci_lab reads each time it wakes.
    private const int BetweenWakes = 9;

    private static readonly TimeSpan Window = TimeSpan.FromMilliseconds(525);

    private readonly Queue<TimeSpan> recent = [];
    private TimeSpan? origin;
    private TimeSpan nextAtRate;
    private int sinceWake;

    public bool KeepsLogPace => rate is null;

    public bool IsOverSafeRate => rate > SafeRate;

    /// <summary>The most that a packet was held back from its time in the log.</summary>
    public TimeSpan LongestDelay { get; private set; }

    /// <summary>Whether more packets went in half a second than are safe.</summary>
    public bool WasCrowded { get; private set; }

    public long Wakes { get; private set; }

    /// <param name="logTimeUs">Null for a live packet, which is never held back.</param>
    public TimeSpan DueAt(TimeSpan now, long? logTimeUs)
    {
        if (rate is not null || logTimeUs is not { } timeUs)
        {
            return rate is null ? now : nextAtRate;
        }

        var inLog = (origin ??= now - TimeSpan.FromMicroseconds(timeUs)) + TimeSpan.FromMicroseconds(timeUs);
        var due = recent.Count == Batch && recent.Peek() + Window > inLog ? recent.Peek() + Window : inLog;
        LongestDelay = due - inLog > LongestDelay ? due - inLog : LongestDelay;
        return due;
    }

    /// <summary>Notes a packet that has gone. Returns the command to send after it, if one is needed.</summary>
    public byte[]? Sent(TimeSpan now)
    {
        if (rate is { } perSecond)
        {
            // A sleep that ends a little late is made up for, but a stall is not: that would be a burst.
            var earliest = now - TimeSpan.FromMilliseconds(5);
            nextAtRate = (nextAtRate > earliest ? nextAtRate : earliest) + TimeSpan.FromSeconds(1 / perSecond);
        }

        var crowded = recent.Count == Batch && now - recent.Dequeue() < TimeSpan.FromMilliseconds(490);
        recent.Enqueue(now);
        WasCrowded |= crowded;
        if (++sinceWake < BetweenWakes || !(crowded || IsOverSafeRate) || wakeMid is not { } mid)
        {
            return null;
        }

        (sinceWake, Wakes) = (0, Wakes + 1);
        byte[] wake = [(byte)(mid >> 8), (byte)mid, 0xC0, 0, 0, CfsLimits.CommandHeader - 7, 0, 0];
        wake[^1] = wake.Aggregate((byte)0xFF, (sum, next) => (byte)(sum ^ next));
        return wake;
    }
}
