using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Steps;

internal sealed class CopilotSteps : IBenchmark
{
    private const int Rounds = 3;

    public string Name => "copilot";

    public string Summary => "A step of the generated C, against Copilot's";

    public void Run(Bench bench)
    {
        if (!bench.Run("ghc-pkg", "list", "copilot-c99").Out.Contains("copilot-c99", StringComparison.Ordinal))
        {
            throw new NotInstalledException("Copilot (libghc-copilot-dev)");
        }

        string[] temporal = ["historically", "since", "nested"];
        foreach (var formula in temporal.SelectMany(name => Formula.Windows.Select(n => new Formula(name, n))).Prepend(new("plain", 0)))
        {
            var (ours, theirs) = (StepHost.Ours(bench, formula), StepHost.Copilot(bench, formula));
            foreach (var (input, bits) in formula.Inputs())
            {
                var rounds = Enumerable.Range(0, Rounds).Select(_ => (Ours: ours.Mean(bits), Theirs: theirs.Mean(bits))).ToList();
                var truth = formula.Truth(bits);
                Bench.Require(rounds[0].Ours.Firings.SequenceEqual(truth), $"Our C misjudges {formula.Text} on {input}.");

                // Copilot's windows differ from ours until they have filled. A difference in its `since`, which has a known fault, is only counted.
                var wrong = Enumerable
                    .Range(2 * formula.N, Formula.Steps - 2 * formula.N)
                    .Count(i => rounds[0].Theirs.Firings[i] != truth[i]);
                Bench.Require(
                    wrong == 0 || formula.Text.Contains("since", StringComparison.Ordinal),
                    $"Copilot's firings differ for {formula.Text} on {input}."
                );
                var (own, peer) = (rounds.Min(round => round.Ours.Nanoseconds), rounds.Min(round => round.Theirs.Nanoseconds));
                Bench.Row(
                    $"{formula.Text}, {input}",
                    own,
                    "ns",
                    $"Copilot {peer:0.00} ns: {peer / own:0.00}x; {truth.Count(fires => fires)} firings, Copilot differs at {wrong} steps"
                );
            }
        }
    }
}
