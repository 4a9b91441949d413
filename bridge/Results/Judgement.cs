namespace FlightMonitor.Bridge.Results;

/// <summary>Whether results pass.</summary>
/// <param name="FailOn">The least severity whose firing fails, or <c>never</c>.</param>
/// <param name="Strict">Whether doubt fails too: no data, an open verdict, a fault, or damage.</param>
internal sealed record Judgement(string FailOn = "warning", bool Strict = false)
{
    /// <summary>The first run of each log in which no trigger got any data, in any run. Such a log has shown nothing.</summary>
    public static IEnumerable<RunOutcome> WithoutData(ResultSet results) =>
        results
            .Runs.GroupBy(run => run.Log.Path)
            .Where(log => log.All(run => run.Triggers.Count > 0 && run.Triggers.All(trigger => trigger.Verdict == Verdicts.NoData)))
            .Select(log => log.First());

    public bool Fails(TriggerOutcome trigger) =>
        trigger.Verdict == Verdicts.Fired && Severities.Rank(trigger.Severity) >= Severities.Rank(FailOn)
        || Strict && (trigger.Verdict is Verdicts.NoData or Verdicts.Undecided || trigger.UndecidedSteps > 0);

    public bool Fails(RunOutcome run) =>
        run.Triggers.Any(Fails) || Strict && (run.Faults > 0 || run.Warnings.Any(warning => warning.IsDamage));
}
