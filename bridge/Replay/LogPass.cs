using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>One reading of one log into a group of runs.</summary>
internal sealed class LogPass : IDisposable
{
    private readonly Action<long>? progress;
    private long reported;
    private string? sha256;

    /// <param name="isFirst">Whether this pass gives the results. Only that one hashes the log and reports progress.</param>
    /// <param name="slot">For a part of a merged flight, its slot.</param>
    public LogPass(LogInput log, CompiledMonitor monitor, ReplayOptions options, bool isFirst, int? slot = null)
    {
        var reading = options.Reading with { Hash = isFirst && options.Reading.Hash };
        progress = isFirst ? options.Progress : null;
        Feeder = new(monitor, slot);
        Reader = LogFormats.Open(log.Open(reading, options.WillRerun || monitor.Spec.Fleet.Count > 0), reading, Feeder);
    }

    public Feeder Feeder { get; }

    public LogReader Reader { get; }

    public bool IsMavlink => Reader.Format.Kind == SourceKind.Mavlink;

    public T Into<T>(T group)
        where T : RunGroup
    {
        Feeder.Connect(Reader.Format.Kind, Reader.Catalog, () => Reader.UtcOffsetUs, group);
        return group;
    }

    public bool ReadMore()
    {
        var more = Reader.ReadMore();
        progress?.Invoke(Reader.Source.Progress - reported);
        reported = Reader.Source.Progress;
        return more;
    }

    /// <summary>Reads to the end, or for as long as a condition holds.</summary>
    public void Read(Func<bool>? wanted = null)
    {
        while (wanted?.Invoke() != false && ReadMore()) { }
    }

    /// <summary>To be asked once the log has been read.</summary>
    public LogIdentity Identity(DateTime? startUtc) =>
        new(Reader.Source.Path, Reader.Format.Name, sha256 ??= Reader.Source.Sha256(), startUtc);

    public void Dispose() => Reader.Dispose();
}
