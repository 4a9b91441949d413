using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Scale;

/// <summary>Whole commands of the tool as <c>./package --install</c> leaves it, which is compiled ahead of time.</summary>
internal sealed class Installed : IBenchmark
{
    private const string Fleet = """
        monitor: fleet_of_50
        fleet: {size: 50}
        step: {every: 100ms}
        inputs:
          lat: {type: double, per_vehicle: true, mavlink: GLOBAL_POSITION_INT.lat / 1e7}
          lon: {type: double, per_vehicle: true, mavlink: GLOBAL_POSITION_INT.lon / 1e7}
        triggers:
          separated:
            require: all(distance_m(lat[i], lon[i], lat[j], lon[j]) > 5 for i in 0..FLEET for j in 0..i)
          lingers:
            when: any(held(distance_m(lat[i], lon[i], lat[j], lon[j]) < 20, 3s) for i in 0..FLEET for j in 0..i)
        """;

    public string Name => "installed";

    public string Summary => "The installed tool: start to verdict, and large specs";

    public void Run(Bench bench)
    {
        var (tool, examples) = (bench.InstalledTool, Path.Combine(Bench.Root, "specs", "examples"));
        foreach (var spec in new[] { Path.Combine(examples, "battery.yaml"), "copter" })
        {
            string[] replay = ["replay", spec, Path.Combine(examples, "synthetic-flight.tlog"), "--fail-on", "never"];
            var costs = bench.Best(10, [tool, .. replay], [.. Bench.Monitor, .. replay]);
            Bench.Require(
                costs[0].Out == costs[1].Out && costs[0].Out.Contains("fired", StringComparison.OrdinalIgnoreCase),
                "The installed tool gives another verdict."
            );
            Bench.Row(
                $"replay {Path.GetFileName(spec)} on the sample flight",
                costs[0].WallSeconds * 1000,
                "ms",
                $"CPU {costs[0].CpuSeconds * 1000:0} ms (target 300 ms); a checkout's build {costs[1].WallSeconds * 1000:0} ms"
            );
        }

        foreach (
            var (name, text) in new[]
            {
                ("fleet_of_50", Fleet),
                ("triggers_1000", LargeSpecs.Whole(LargeSpecs.Lines("triggers:", 1000, LargeSpecs.Trigger))),
            }
        )
        {
            File.WriteAllText(bench.PathOf($"{name}.yaml"), text);
            string[] generate = ["gen", "c", $"{name}.yaml", "-o", name];
            var costs = bench.Best(3, [tool, "check", $"{name}.yaml"], [tool, .. generate], [.. Bench.Monitor, .. generate]);
            Bench.Row($"check {name}", costs[0].WallSeconds, "s", $"CPU {costs[0].CpuSeconds:0.00} s (target 2 s)");
            Bench.Row(
                $"gen c {name}",
                costs[1].WallSeconds,
                "s",
                $"CPU {costs[1].CpuSeconds:0.00} s (target 2 s); a checkout's build {costs[2].WallSeconds:0.00} s; {File.ReadLines(Directory.GetFiles(bench.PathOf(name), "*.c").Single()).Count()} lines of C"
            );
        }
    }
}
