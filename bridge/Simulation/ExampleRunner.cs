using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Bridge.Simulation;

/// <summary>What an example expects of one trigger, and what the trigger did.</summary>
internal sealed record TriggerComparison(IReadOnlyList<ExpectedEpisode> Expected, bool MustBeClear, TriggerResult Actual)
{
    public bool Agrees =>
        Expected.Count == Actual.EpisodeCount
        && Enumerable.Range(0, Expected.Count).All(AgreesAt)
        && (!MustBeClear || Actual.Outcome == Outcome.Clear);

    public bool AgreesAt(int episode) =>
        episode < Math.Min(Expected.Count, Actual.Episodes.Count)
        && (Expected[episode], Actual.Episodes[episode]) is var (expected, actual)
        && expected.StartUs == actual.StartUs
        && (expected.EndUs ?? actual.EndUs) == actual.EndUs;
}

internal sealed record ExampleOutcome(Example Example, IReadOnlyList<TriggerComparison> Triggers, IReadOnlyList<RunWarning> Warnings)
{
    /// <summary>An example in which no trigger starts shows nothing, so it does not pass.</summary>
    public bool HasData => Triggers.Any(trigger => trigger.Actual.Outcome != Outcome.NoData);

    public bool Passed => HasData && Triggers.All(trigger => trigger.Agrees);
}

/// <summary>Runs a spec's examples.</summary>
internal sealed class ExampleRunner(StepProgram flight, Engine? engine)
{
    private readonly Lazy<CompiledMonitor> onRecords = new(() => new(flight, engine));
    private readonly Lazy<CompiledMonitor> onModels = new(() => new(Compiler.Lower(flight.Spec, Simulator.Lowering), engine));

    public ExampleOutcome Run(Example example)
    {
        var result = example.Steps is { } steps ? new Simulator(flight.Spec, steps).Run(onModels.Value) : Replay(example.Records);
        return new(
            example,
            [
                .. result.Triggers.Select(actual => new TriggerComparison(
                    example.Fires.GetValueOrDefault(actual.Trigger, []),
                    example.Clear.Contains(actual.Trigger),
                    actual
                )),
            ],
            result.Warnings
        );
    }

    private RunResult Replay(IReadOnlyList<ExampleRecord> records)
    {
        var (run, leaves) = (onRecords.Value.Start(), onRecords.Value.Leaves.ToDictionary(leaf => leaf.Path));
        foreach (var (timeUs, updates) in records)
        {
            run.AdvanceTo(timeUs);
            updates.ToList().ForEach(update => run.Write(leaves[update.Path], update.Value));
            run.Commit();
        }

        return run.Finish();
    }
}
