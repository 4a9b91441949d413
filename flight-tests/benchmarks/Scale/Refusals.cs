using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Benchmarks.Scale;

internal sealed class Refusals : IBenchmark
{
    // The .NET runtime cannot start under `ulimit -v` of this size, so its heap is capped instead.
    private const string CapAndExpectRefusal = "DOTNET_GCHeapHardLimit=0x40000000 \"$@\" 2>&1; test $? = 2";

    public string Name => "refusals";

    public string Summary => "How long check takes to refuse a spec past each limit, with the heap capped at 1 GB";

    public void Run(Bench bench)
    {
        File.WriteAllText(bench.PathOf("other.yaml"), "import: [m.yaml]\n");
        foreach (
            var (name, (body, said)) in OversizedSpecs.All.Append(new("import cycle", (() => "import: [other.yaml]", "import one another")))
        )
        {
            File.WriteAllText(bench.PathOf("m.yaml"), $"monitor: m\n{body()}\n");
            var cost = bench.Best(2, ["sh", "-c", CapAndExpectRefusal, "sh", .. Bench.Monitor, "check", "m.yaml"])[0];
            Bench.Require(cost.Out.Contains(said, StringComparison.Ordinal), $"{name}: {cost.Out}");
            Bench.Row(name, cost.CpuSeconds, "s", $"{cost.PeakMegabytes:0} MB; target 1 s");
        }
    }
}
