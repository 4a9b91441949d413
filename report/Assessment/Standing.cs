using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Assessment;

/// <summary>A verdict as a report shows it, worst first. A clear trigger whose premise never held is no pass.</summary>
internal enum Standing
{
    Fired,
    Undecided,
    NoData,
    Unexercised,
    Clear,
}

internal static class Standings
{
    public static Standing Standing(this TriggerOutcome trigger) =>
        trigger.Verdict switch
        {
            Verdicts.Fired => Assessment.Standing.Fired,
            Verdicts.Undecided => Assessment.Standing.Undecided,
            Verdicts.Clear => trigger.Evidence?.Exercised == Exercise.Never ? Assessment.Standing.Unexercised : Assessment.Standing.Clear,
            _ => Assessment.Standing.NoData,
        };

    public static string Word(this Standing standing) =>
        standing switch
        {
            Assessment.Standing.Fired => Verdicts.Fired,
            Assessment.Standing.Undecided => Verdicts.Undecided,
            Assessment.Standing.NoData => Verdicts.NoData,
            Assessment.Standing.Unexercised => "never exercised",
            _ => Verdicts.Clear,
        };

    /// <summary>By standing, then those that fired by severity, and otherwise in the spec's order.</summary>
    public static List<TriggerOutcome> WorstFirst(this IEnumerable<TriggerOutcome> triggers) => [.. triggers.OrderBy(Badness)];

    /// <summary>By how many triggers of each severity fired, the gravest first, and then by how much is in doubt.</summary>
    public static List<RunOutcome> WorstFirst(this IEnumerable<RunOutcome> runs) =>
        [
            .. runs.OrderBy(
                run => string.Concat(run.Triggers.Select(trigger => (char)('a' + Badness(trigger))).Order()),
                StringComparer.Ordinal
            ),
        ];

    /// <summary>What tells a run from the others: its log, and its vehicle and segment where the log has several runs.</summary>
    public static Func<RunOutcome, string> Titles(this IEnumerable<RunOutcome> runs)
    {
        var ofLog = runs.ToLookup(run => run.Log.Path);
        return run =>
            run.Log.Path
            + (run.MergedLogs.Count > 1 ? $" and {Words.Counted(run.MergedLogs.Count - 1, "more log")}" : "")
            + (run.Vehicle is { } own && ofLog[run.Log.Path].Any(other => other.Vehicle != own) ? $", system {own.System}" : "")
            + (
                run.Vehicle is { } part && ofLog[run.Log.Path].Any(other => other.Vehicle?.System == part.System && other.Vehicle != part)
                    ? $", component {part.Component}"
                    : ""
            )
            + (run.Segment > 0 ? $", after time jump {run.Segment}" : "");
    }

    /// <summary>A run's format, vehicle, date and length.</summary>
    public static string Particulars(this RunOutcome run)
    {
        string?[] facts =
        [
            run.Log.Format,
            run.Vehicle is { } vehicle ? $"system {vehicle.System}" : null,
            run.Log.StartUtc?.ToString("yyyy-MM-dd HH:mm:ss 'UTC'"),
            Words.Time(run.DurationUs),
            Words.Counted(run.Steps, "step"),
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    /// <summary>An episode's arguments, rounded for reading.</summary>
    public static string Values(this EpisodeOutcome episode) =>
        Words.Shortened(((ResultValue.Members)Rounded(episode.Arguments)).Listed, 300);

    public static int Badness(this TriggerOutcome trigger) =>
        trigger.Verdict == Verdicts.Fired
            ? Severities.All.Count - Severities.Rank(trigger.Severity)
            : Severities.All.Count + (int)trigger.Standing();

    private static ResultValue Rounded(ResultValue value) =>
        value switch
        {
            ResultValue.Members members => new ResultValue.Members([.. members.All.Select(member => (member.Name, Rounded(member.Value)))]),
            ResultValue.Items items => new ResultValue.Items([.. items.All.Select(Rounded)]),
            ResultValue.Literal { Text: { Length: > 12 } text } literal when text.Contains('.') && double.TryParse(text, out var number) =>
                literal with
                {
                    Text = $"{number:G7}",
                },
            _ => value,
        };
}

/// <summary>How one rule stood in each of many runs.</summary>
internal sealed record RuleRecord(TriggerOutcome Worst, IReadOnlyList<(RunOutcome Run, TriggerOutcome Trigger)> Runs)
{
    /// <summary>A rule is untested only if no run tested it.</summary>
    public Standing Standing => Worst.Standing() <= Standing.Undecided ? Worst.Standing() : Runs.Max(run => run.Trigger.Standing());

    public long Episodes => Runs.Aggregate(0L, (sum, run) => sum + run.Trigger.EpisodeCount);

    /// <summary>"2 fired, 5 clear".</summary>
    public string Counts =>
        string.Join(
            ", ",
            Runs.CountBy(run => run.Trigger.Standing()).OrderBy(count => count.Key).Select(count => $"{count.Value:N0} {count.Key.Word()}")
        );

    /// <summary>Worst first.</summary>
    public static List<RuleRecord> Of(IEnumerable<RunOutcome> runs) =>
        [
            .. runs.SelectMany(run => run.Triggers.Select(trigger => (Run: run, Trigger: trigger)))
                .GroupBy(entry => entry.Trigger.Name)
                .Select(rule => new RuleRecord(rule.MinBy(entry => entry.Trigger.Badness()).Trigger, [.. rule]))
                .OrderBy(rule => rule.Standing)
                .ThenBy(rule => rule.Standing == Standing.Fired ? rule.Worst.Badness() : 0)
                .ThenByDescending(rule => rule.Runs.Count(run => run.Trigger.EpisodeCount > 0)),
        ];
}
