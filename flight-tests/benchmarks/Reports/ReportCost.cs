using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Benchmarks.Replay;

namespace FlightMonitor.Benchmarks.Reports;

/// <summary>Whole processes are timed, in CPU time.</summary>
internal sealed class ReportCost : IBenchmark
{
    public string Name => "reports";

    public string Summary => "What reasons, margins and plots add to a replay with the copter pack, and how large the page is";

    public void Run(Bench bench)
    {
        var (log, page, flight) = (bench.PathOf("long.tlog"), bench.PathOf("report.html"), LongTlog.All[0]);
        foreach (var megabytes in new[] { 3, 100 })
        {
            flight.Write(log, megabytes * 1_000_000L);
            string[] replay = [bench.InstalledTool, "replay", "copter", log, "--fail-on", "never"];
            var costs = bench.Best(3, [.. replay, "--brief"], replay, [.. replay, "--html", page]);
            Console.WriteLine($"  {megabytes} MB of {flight.Name}");
            Bench.Row("  monitor replay --brief", costs[0].CpuSeconds, "s", $"in {costs[0].PeakMegabytes:0} MB of memory");
            Bench.Row("  monitor replay", costs[1].CpuSeconds, "s", Against(costs[1]));
            Bench.Row(
                "  monitor replay --html",
                costs[2].CpuSeconds,
                "s",
                $"{Against(costs[2])}, for a page of {new FileInfo(page).Length / 1e6:0.0} MB"
            );

            string Against(Cost cost) => $"{cost.CpuSeconds / costs[0].CpuSeconds:0.00}x --brief, in {cost.PeakMegabytes:0} MB of memory";
        }
    }
}
