using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Replay;

/// <summary>Wall time, so it needs two idle cores.</summary>
internal sealed class ManyLogs : IBenchmark
{
    private const int MegabytesEach = 40;

    public string Name => "many-logs";

    public string Summary => "A folder of logs on two cores, against the same on one";

    public void Run(Bench bench)
    {
        var (flight, folder) = (LongTlog.All[0], Directory.CreateDirectory(bench.PathOf("logs")).FullName);
        flight.Write(bench.PathOf("one.tlog"), MegabytesEach * 1_000_000L);
        var made = 0;
        foreach (var (logs, rounds) in new[] { (100, 3), (1000, 1) })
        {
            for (; made < logs; made++)
            {
                File.CreateSymbolicLink(Path.Combine(folder, $"{made:000}.tlog"), bench.PathOf("one.tlog"));
            }

            string[] replay = [bench.InstalledTool, "replay", flight.Spec, folder, "--fail-on", "never"];
            var costs = bench.Best(rounds, ["taskset", "-c", "0", .. replay], ["taskset", "-c", "0,1", .. replay]);
            Bench.Require(costs[0].Out == costs[1].Out, "The results depend on the number of cores.");
            Bench.Row($"{logs} logs of {MegabytesEach} MB, one core", costs[0].WallSeconds, "s");
            Bench.Row("two cores", costs[1].WallSeconds, "s", $"{costs[0].WallSeconds / costs[1].WallSeconds:0.00}x (target 1.8x)");
            Bench.Row("CPU time on two cores, over that on one", costs[1].CpuSeconds / costs[0].CpuSeconds, "x");
        }
    }
}
