using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Logs;

/// <summary>
/// Streams one log into a sink. A reader keeps every good record, notes what it skips, and never stops at damage. It throws
/// <see cref="Dsl.Files.UserErrorException"/> only for a log that cannot be used at all.
/// </summary>
internal abstract class LogReader : IDisposable
{
    private (long Places, long FirstAt, string Cause) damage;
    private long damageEnd = -1;

    protected LogReader(ByteSource source, ILogSink sink)
    {
        Source = source;
        Sink = sink;
        Timeline = new(sink, Warnings);
    }

    public ByteSource Source { get; }

    public LogFormat Format { get; set; } = null!;

    public LogWarnings Warnings { get; } = new();

    public Timeline Timeline { get; }

    /// <summary>The messages that are defined so far.</summary>
    public abstract IMessageCatalog Catalog { get; }

    public long SkippedBytes { get; private set; }

    /// <summary>What to add to a stamp to get Unix time in microseconds, once that is known.</summary>
    public virtual long? UtcOffsetUs { get; protected set; }

    protected ILogSink Sink { get; }

    /// <summary>Reads a little more. After the end of the log it ends the last run, completes the warnings and returns false.</summary>
    public bool ReadMore()
    {
        if (ReadBatch())
        {
            return true;
        }

        Timeline.Finish();
        if (damage.Places > 0)
        {
            var places = damage.Places == 1 ? "at" : $"in {damage.Places} places, the first at";
            var bytes = SkippedBytes == 1 ? "1 byte" : $"{SkippedBytes} bytes";
            Warnings.Add("damage", $"Skipped {bytes} {places} byte {damage.FirstAt}: {damage.Cause}.", damage.Places, isDamage: true);
        }

        if (Source.PackingIsBroken)
        {
            Warnings.Add("broken-gzip", $"The gzip data is cut or damaged after {Source.Position} bytes of the log.", isDamage: true);
        }

        return false;
    }

    public void ReadToEnd()
    {
        while (ReadMore()) { }
    }

    public virtual void Dispose() => Source.Dispose();

    /// <summary>Passes about a window's worth of records to <see cref="Timeline"/>. False once the last has been passed.</summary>
    protected abstract bool ReadBatch();

    /// <summary>Notes bytes that hold no good record. All of them make one warning, which gives the first cause.</summary>
    /// <param name="cause">A phrase, such as "the last record is cut short".</param>
    protected void Skipped(long position, long count, string cause)
    {
        if (position != damageEnd)
        {
            damage = damage.Places == 0 ? (1, position, cause) : damage with { Places = damage.Places + 1 };
        }

        SkippedBytes += count;
        damageEnd = position + count;
    }
}
