using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Bridge.Mavlink.Dialects;

namespace FlightMonitor.Benchmarks.Replay;

/// <summary>The installed tool is timed whole, start-up included, in CPU time, so a second core is no help.</summary>
internal sealed class TlogReplay : IBenchmark
{
    private const int Megabytes = 1000;
    private const int NodeMegabytes = 20;

    public string Name => "tlog";

    public string Summary => "Replay of a 1 GB tlog on one core, against peers that only frame and checksum it";

    public void Run(Bench bench)
    {
        var (log, loop, seeds) = (bench.PathOf("long.tlog"), bench.PathOf("frame-tlog"), bench.PathOf("seeds"));
        var source = Path.Combine(Bench.Root, "flight-tests", "benchmarks", "Replay", "frame-tlog.c");
        bench.Run("gcc", "-O2", "-std=c99", "-Wall", "-Wextra", "-Werror", source, "-o", loop);
        File.WriteAllBytes(seeds, [.. Enumerable.Range(0, 1 << 16).Select(id => Dialect.BuiltIn.Find((uint)id)?.ChecksumSeed ?? 0)]);
        var tool = bench.InstalledTool;
        foreach (var flight in LongTlog.All)
        {
            var frames = flight.Write(log, Megabytes * 1_000_000L);
            string[] replay = [tool, "replay", flight.Spec, log, "--fail-on", "never"];
            string[] json = [.. replay, "--json", bench.PathOf("result.json")];
            Cost[] costs = [.. bench.Best(3, [loop, seeds, log], replay, [.. json, "--brief"]), bench.Run([.. json, "--evidence"])];
            Bench.Require(costs[0].Out.Trim() == $"{frames}", $"The C loop found {costs[0].Out.Trim()} of {frames} frames.");
            Console.WriteLine($"  {flight.Name} with {Path.GetFileName(flight.Spec)}");
            Bench.Row("  C loop", Megabytes / costs[0].CpuSeconds, "MB/s");
            Bench.Row("  monitor replay", Megabytes / costs[1].CpuSeconds, "MB/s", Against(costs[1]));
            Bench.Row("  with --json --brief, which adds SHA-256", Megabytes / costs[2].CpuSeconds, "MB/s", Against(costs[2]));
            Bench.Row("  with --json --evidence, which adds a second pass", Megabytes / costs[3].CpuSeconds, "MB/s", Against(costs[3]));

            string Against(Cost ours) =>
                $"{costs[0].CpuSeconds / ours.CpuSeconds:0.00}x the C loop, in {ours.PeakMegabytes:0} MB of memory";
        }

        var peers = Path.Combine(Bench.Root, "flight-tests", "peers");
        if (!Directory.Exists(Path.Combine(peers, "node_modules")))
        {
            throw new NotInstalledException("node-mavlink");
        }

        var shorter = LongTlog.All[0];
        var written = shorter.Write(log, NodeMegabytes * 1_000_000L);
        var node = bench.Run("node", Path.Combine(peers, "read-tlog.mjs"), log);
        Bench.Row(
            $"node-mavlink, {NodeMegabytes} MB of {shorter.Name}",
            NodeMegabytes / node.CpuSeconds,
            "MB/s",
            $"{node.Out.Trim()} of {written} frames"
        );
    }
}
