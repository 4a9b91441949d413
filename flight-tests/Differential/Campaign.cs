using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Differential.Generation;

namespace FlightMonitor.Tests.Differential;

/// <summary>Judges the samples of a range of seeds, and explains the first that fails in each way.</summary>
internal static class Campaign
{
    private const int MonitorsPerBuild = 50;

    /// <summary>The seeds from DIFFERENTIAL_SEED, as many as DIFFERENTIAL_SPECS says; without those, the given ones.</summary>
    public static IEnumerable<int> Seeds(int first, int count) =>
        Enumerable.Range(Setting("DIFFERENTIAL_SEED") ?? first, Setting("DIFFERENTIAL_SPECS") ?? count);

    public static IEnumerable<string> Interpret(IEnumerable<int> seeds) =>
        Explained(seeds.Select(Sample).Select(trial => (trial, trial.Interpret())), trial => trial.Interpret());

    public static IEnumerable<string> Compile(IEnumerable<int> seeds, Toolchain toolchain) =>
        Explained(
            seeds.Select(Sample).Chunk(MonitorsPerBuild).SelectMany(trials => trials.Zip(Compile(trials, toolchain))),
            trial => Compile([trial], toolchain)[0]
        );

    private static IReadOnlyList<Departure?> Compile(Trial[] trials, Toolchain toolchain)
    {
        var refusals = Array.ConvertAll(trials, trial => trial.Load());
        return Array.TrueForAll(refusals, refusal => refusal is null) ? CHost.Judge(trials, toolchain) : refusals;
    }

    private static Trial Sample(int seed) => new(SampleMaker.Make(seed));

    private static IEnumerable<string> Explained(
        IEnumerable<(Trial Trial, Departure? Departure)> outcomes,
        Func<Trial, Departure?> check
    ) =>
        outcomes
            .Where(outcome => outcome.Departure is not null)
            .DistinctBy(outcome => outcome.Departure!.Kind)
            .Select(outcome => outcome.Trial.Explain(outcome.Departure!, check));

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : null;
}
