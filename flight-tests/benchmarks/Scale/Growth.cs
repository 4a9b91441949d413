using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Benchmarks.Replay;

namespace FlightMonitor.Benchmarks.Scale;

/// <summary>The time of the smallest job is taken off each, so that starting does not flatter a ratio. Linear growth gives 10.</summary>
internal sealed class Growth : IBenchmark
{
    private const int LogMegabytes = 100;

    public string Name => "growth";

    public string Summary => "Time and memory at ten times the spec, and ten times the log";

    public void Run(Bench bench)
    {
        var tool = bench.InstalledTool;
        File.WriteAllText(bench.PathOf("x.csv"), "time,x\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{i},{i % 7}\n")));
        foreach (var (name, size, body) in LargeSpecs.All)
        {
            int[] sizes = [4, size, 10 * size];
            Array.ForEach(sizes, n => File.WriteAllText(bench.PathOf($"{n}.yaml"), LargeSpecs.Whole(body(n))));
            Row($"gen c, {size:N0} {name}", sizes.Select(n => new[] { tool, "gen", "c", $"{n}.yaml", "-o", $"{n}" }));
            Row($"replay, {size:N0} {name}", sizes.Select(n => new[] { tool, "replay", $"{n}.yaml", "x.csv", "--fail-on", "never" }));
        }

        var flight = LongTlog.All[0];
        int[] megabytes = [1, LogMegabytes, 10 * LogMegabytes];
        Array.ForEach(megabytes, n => flight.Write(bench.PathOf($"{n}.tlog"), n * 1_000_000L));
        foreach (
            var (spec, options) in new (string, string[])[]
            {
                (flight.Spec, ["--brief"]),
                ("copter", ["--brief"]),
                (flight.Spec, ["--html", "page.html"]),
            }
        )
        {
            Row(
                $"replay {Path.GetFileName(spec)} {options[0]}, {LogMegabytes} MB",
                megabytes.Select(string[] (n) => [tool, "replay", spec, $"{n}.tlog", "--fail-on", "never", .. options])
            );
        }

        void Row(string what, IEnumerable<string[]> commands)
        {
            var costs = bench.Best(2, [.. commands]);
            var (usual, tenfold) = (costs[1].CpuSeconds - costs[0].CpuSeconds, costs[2].CpuSeconds - costs[0].CpuSeconds);
            Bench.Row(
                what,
                usual,
                "s",
                $"ten times that {tenfold:0.00} s: {tenfold / Math.Max(usual, 0.01):0.0}x; {costs[1].PeakMegabytes:0} MB, then {costs[2].PeakMegabytes:0} MB"
            );
        }
    }
}
