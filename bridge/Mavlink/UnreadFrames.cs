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
    /// A known id that fails its checksum only once is damage, and goes to <paramref name="damaged"/> with its position and size.
    /// One that keeps failing was sent under another definition.
    /// </summary>
    public void Report(LogWarnings warnings, Action<long, int> damaged)
    {
        if (Trimmed > 0)
        {
            warnings.Add(
                "trimmed-frames",
                "Some frames had their trailing zeros cut after their checksum was computed, as QGroundControl once did. All were recovered.",
                Trimmed);
        }

        if (kinds.Count > 0)
        {
            ReportKinds(warnings, damaged);
        }
    }

    private void ReportKinds(LogWarnings warnings, Action<long, int> damaged)
    {
        foreach (var lone in kinds.Values.Where(kind => kind.IsDamage))
        {
            damaged(lone.FirstAt, lone.Size);
        }

        var foreign = kinds.Values.Where(kind => !kind.IsDamage).OrderBy(kind => kind.Id).ToList();
        if (foreign.Count > 0)
        {
            var named = foreign.Take(MostNamed).Select(kind => kind.Name is null ? $"{kind.Id}" : $"{kind.Id} (not today's {kind.Name})");
            warnings.Add(
                "unknown-messages",
                $"Skipped messages that the dialect does not define, with id {string.Join(", ", named)}"
                + $"{(foreign.Count > MostNamed ? " and others" : "")}. Give their XML with --dialect to read them.",
                foreign.Sum(kind => kind.Count) + others);
        }
    }

    private sealed record Kind(uint Id, string? Name, long FirstAt, int Size)
    {
        public long Count { get; set; } = 1;

        public bool IsDamage => Name is not null && Count == 1;
    }
}
