using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Steps;

internal sealed class UntilSteps : IBenchmark
{
    public string Name => "until";

    public string Summary => "A step of the generated C with a future operator: the mean, and the longest";

    public void Run(Bench bench)
    {
        foreach (var formula in Formula.Windows.Select(n => new Formula("until", n)))
        {
            var host = StepHost.Ours(bench, formula);
            foreach (var (input, bits) in formula.Inputs())
            {
                var rounds = Enumerable.Range(0, 3).Select(_ => host.Mean(bits)).ToList();

                // Every step that an `until` accepts is decided at a step that has q, and that step is accepted too.
                Bench.Require(
                    rounds[0].Firings.SequenceEqual(bits.Select(both => both >= 2)),
                    $"Our C misjudges {formula.Text} on {input}."
                );
                Bench.Row(
                    $"{formula.Text}, {input}",
                    rounds.Min(round => round.Nanoseconds),
                    "ns",
                    $"longest step {host.Longest(bits):0} ns"
                );
            }
        }
    }
}
