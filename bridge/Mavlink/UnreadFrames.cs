using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Frames;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>Counts the frames that were whole but could not be read as they stood, and says so once.</summary>
internal sealed class UnreadFrames
{
    private const int MostNamed = 8;
    private const int MostKinds = 4096;

    private readonly Dictionary<uint, Kind> kinds = [];
    private long others;

    public long Trimmed { get; set; }

    public void Add(Frame frame, long position, int size)
    {
        if (kinds.TryGetValue(frame.Id, out var kind))
        {
            kind.Count++;
        }
        else if (kinds.Count < MostKinds)
        {
            kinds[frame.Id] = new(frame.Id, frame.Message?.Name, position, size);
        }
        else
        {
            others++;
        }
    }

    /// <summary>
    /// An id that keeps coming was sent under another definition. One that came only once is damage if the dialect knows it, or if
    /// the log has other damage; it goes to <paramref name="damaged"/> with its position and size.
    /// </summary>
    public void Report(LogWarnings warnings, bool isDamaged, Action<long, int> damaged)
    {
        if (Trimmed > 0)
        {
            warnings.Add(
                "trimmed-frames",
                "Some frames had their trailing zeros cut after their checksum was computed, as QGroundControl once did. All were recovered.",
                Trimmed
            );
        }

        if (kinds.Count > 0)
        {
            ReportKinds(warnings, isDamaged, damaged);
        }
    }

    private void ReportKinds(LogWarnings warnings, bool isDamaged, Action<long, int> damaged)
    {
        foreach (var lone in kinds.Values.Where(IsDamage))
        {
            damaged(lone.FirstAt, lone.Size);
        }

        var foreign = kinds.Values.Where(kind => !IsDamage(kind)).OrderBy(kind => kind.Id).ToList();
        if (foreign.Count > 0)
        {
            var named = foreign.Take(MostNamed).Select(kind => kind.Name is null ? $"{kind.Id}" : $"{kind.Id} (not today's {kind.Name})");
            warnings.Add(
                "unknown-messages",
                $"Skipped messages that the dialect does not define, with id {string.Join(", ", named)}"
                    + $"{(foreign.Count > MostNamed ? " and others" : "")}. Give their XML with --dialect to read them.",
                foreign.Sum(kind => kind.Count) + others
            );
        }

        bool IsDamage(Kind kind) => kind.Count == 1 && (isDamaged || kind.Name is not null);
    }

    private sealed record Kind(uint Id, string? Name, long FirstAt, int Size)
    {
        public long Count { get; set; } = 1;
    }
}
