using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Proofs;

/// <summary>The whole command on each case study, beside the time that its paper reports for its own tool and machine.</summary>
internal sealed class CaseStudies : IBenchmark
{
    private static readonly (string Study, string Options, double Target, string Published)[] Cases =
    [
        ("bus-schedule", "--set ENTRIES=32", 2, "Kind 2: 269 s"),
        ("bus-schedule", "--set ENTRIES=64", 10, "Kind 2: no answer; Pipit: 5 s"),
        ("tank", "--reals", 1, "MARVeLus: under 1.3 s"),
        ("tank", "", 10, ""),
        ("follower", "--reals", 1, "MARVeLus: under 1.3 s"),
        ("line-formation", "--reals --set ROBOTS=3", 1, "Koord: 9 s"),
        ("line-formation", "--reals --set ROBOTS=15", 5, "Koord: 54 s"),
        ("delivery", "--reals --set ROBOTS=10", 2, "Koord: 18 s"),
    ];

    public string Name => "proofs";

    public string Summary => "Proving the case studies, in CPU time from start to exit";

    public void Run(Bench bench)
    {
        var costs = bench.Best(
            2,
            [
                [bench.InstalledTool, "check", PathOf("tank")],
                .. Cases.Select(one =>
                    (string[])
                        [
                            bench.InstalledTool,
                            "prove",
                            PathOf(one.Study),
                            "--timeout",
                            "10min",
                            .. one.Options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                        ]
                ),
            ]
        );
        Bench.Row("starting and checking a spec, with no proof", costs[0].CpuSeconds, "s");
        foreach (var ((study, options, target, published), cost) in Cases.Zip(costs[1..]))
        {
            Bench.Require(
                cost.Out.Contains(" proved, ", StringComparison.Ordinal) && !cost.Out.Contains("refuted", StringComparison.Ordinal),
                $"{study}: {cost.Out}"
            );
            Bench.Row($"{study} {options}", cost.CpuSeconds, "s", $"(target {target} s) {published}");
        }
    }

    private static string PathOf(string study) => Path.Combine(Bench.Root, "specs", "proofs", $"{study}.yaml");
}
