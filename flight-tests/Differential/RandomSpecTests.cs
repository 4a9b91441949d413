using FlightMonitor.Tests.Differential.Generation;

namespace FlightMonitor.Tests.Differential;

internal sealed class RandomSpecTests
{
    [Test]
    public void The_interpreter_follows_the_definitions()
    {
        var first = int.Parse(Environment.GetEnvironmentVariable("DIFFERENTIAL_SEED") ?? "0");
        var count = int.Parse(Environment.GetEnvironmentVariable("DIFFERENTIAL_SPECS") ?? "300");
        var failures = Enumerable.Range(first, count).Select(seed => new Trial(SampleMaker.Make(seed)))
            .Select(trial => (Trial: trial, Departure: trial.Interpret())).Where(outcome => outcome.Departure is not null).ToList();
        File.WriteAllLines("/tmp/oracle-out.txt", failures.GroupBy(f => f.Departure!.Kind).SelectMany(kind => kind.Take(kind.Key.StartsWith("refused", StringComparison.Ordinal) ? 1 : 2).Select(f =>
            $"===== {kind.Count()} x " + f.Trial.Explain(f.Departure!, trial => trial.Interpret()))));
    }
}
