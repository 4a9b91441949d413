using System.Buffers.Binary;
using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Benchmarks.Replay;

/// <summary>A flight repeated end to end, with stamps that keep rising, and a spec to run on it.</summary>
internal sealed record LongTlog(string Name, string Spec, byte[] Flight)
{
    /// <summary>Public flights of both MAVLink versions where they are at hand, and otherwise the synthetic one.</summary>
    public static IReadOnlyList<LongTlog> All =>
        Bench.Shared("logs/probe.yaml") is { } probe
            ?
            [
                Public(probe, "copter-lowbatt-v1.tlog"),
                Public(probe, "copter41-mission-v2.tlog"),
                Public(probe, "boat-autotest-sitl-v2.tlog"),
            ]
            : [new("synthetic-flight.tlog", Path.Combine(Bench.Root, "specs", "examples", "battery.yaml"), SyntheticFlight.Tlog())];

    /// <summary>Writes the flight's good frames until the file has this size, and says how many that took.</summary>
    public long Write(string path, long size)
    {
        var records = new List<(long Stamp, Range Frame)>();
        for (var at = 0; Frame.FindGood(Flight, at + sizeof(long), Flight.Length, Dialect.BuiltIn) is >= 0 and var start;)
        {
            at = start + new Frame(Flight.AsSpan(start), Dialect.BuiltIn).Size;
            records.Add((BinaryPrimitives.ReadInt64BigEndian(Flight.AsSpan(start - sizeof(long))), start..at));
        }

        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 20);
        var frames = 0L;
        for (; file.Position < size; frames++)
        {
            var (stamp, frame) = records[(int)(frames % records.Count)];
            FrameWriter.WriteRecord(file, stamp + frames / records.Count * (records[^1].Stamp - records[0].Stamp), Flight.AsSpan(frame));
        }

        return frames;
    }

    private static LongTlog Public(string spec, string name) => new(name, spec, File.ReadAllBytes(Bench.Shared($"logs/{name}")!));
}
