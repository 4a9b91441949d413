using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Assessment;

/// <summary>Something that a run did not test, or that weakens what it shows.</summary>
/// <param name="Subject">The rule or input that it is about.</param>
/// <param name="Sentence">It has the spec's own words between backticks.</param>
internal sealed record Gap(string Kind, string? Subject, string Sentence);

internal static class Gaps
{
    public const string NeverArrived = "Never arrived";
    public const string Stale = "Stale";
    public const string PremisesUnchecked = "Whether each premise held was not checked.";

    private const int MostNames = 5;
    private const long TogetherUs = 1_000_000;

    public static IEnumerable<Gap> Of(RunOutcome run) =>
        [.. run.Triggers.SelectMany(trigger => Of(trigger, run)).OrderBy(gap => gap.Kind, StringComparer.Ordinal), .. OfData(run)];

    public static IEnumerable<Gap> Of(TriggerOutcome trigger, RunOutcome run)
    {
        var evidence = trigger.Evidence;
        if (trigger.Verdict == Verdicts.NoData)
        {
            yield return new(
                "No data",
                trigger.Name,
                trigger.Lacks.Count > 0
                    ? $"needs {Words.Listed(trigger.Lacks.Select(Words.Code))}, which never arrived"
                    : "no step had all that it reads"
            );
        }

        if (trigger.UndecidedSteps > 0)
        {
            var since = evidence?.UndecidedFromUs is { } us ? $" from {Words.Time(us)}" : "";
            yield return new(
                "Undecided",
                trigger.Name,
                $"the run ended with no verdict about {Words.Counted(trigger.UndecidedSteps, "step")}{since}"
            );
        }

        if (
            evidence?.Premises.Where(premise => !premise.Held).Select(premise => Words.Code(premise.Formula)).ToList() is
            { Count: > 0 } idle
        )
        {
            var kind = evidence.Exercised == Exercise.Never ? "Never exercised" : "Partly exercised";
            yield return new(kind, trigger.Name, $"its premise{(idle.Count > 1 ? "s" : "")} {Words.Listed(idle)} never held");
        }

        if (LateStartUs(trigger, run) is { } firstUs)
        {
            yield return new(
                "Started late",
                trigger.Name,
                $"not checked before {Words.Time(firstUs)}, when the last of its inputs arrived"
            );
        }

        if (trigger is { Kind: RuleKinds.Assume, Episodes: [var first, ..] })
        {
            yield return new(
                "Broken assumption",
                trigger.Name,
                $"false at {Words.Time(first.StartUs)}, so no proof that rests on it covers this run from then on"
            );
        }
    }

    /// <summary>When a trigger started, if that was late. Every trigger waits a moment for its first inputs.</summary>
    public static long? LateStartUs(TriggerOutcome trigger, RunOutcome run) =>
        trigger.Evidence?.FirstUs is { } firstUs && firstUs > Math.Max(5_000_000, run.DurationUs / 20) ? firstUs : null;

    /// <summary>The inputs for which some trigger was left waiting.</summary>
    public static HashSet<string> Lacked(RunOutcome run) => [.. run.Triggers.SelectMany(trigger => trigger.Lacks)];

    /// <summary>Those about the inputs and the log.</summary>
    public static IEnumerable<Gap> OfData(RunOutcome run)
    {
        var lacked = Lacked(run);
        foreach (var input in run.Inputs)
        {
            if (input is { Updates: 0, Note: var note } && (note is not null || lacked.Contains(input.Name)))
            {
                yield return new(NeverArrived, input.Name, note ?? "it had no update");
            }
        }

        foreach (var outage in Outages(run))
        {
            var (startUs, endUs) = (outage.Max(entry => entry.Silence.StartUs), outage.Min(entry => entry.Silence.EndUs));
            var names = outage.Select(entry => Words.Code(entry.Input.Name)).Distinct().ToList();
            var usual = outage is [{ Input.Arrival.UsualGapUs: { } usualUs }]
                ? $", though it usually came every {Words.Time(usualUs)}"
                : "";
            var who = Words.Listed(
                names.Count > MostNames ? [.. names.Take(MostNames - 1), Words.Counted(names.Count - MostNames + 1, "more input")] : names
            );
            yield return new(Stale, null, $"{who} had no update from {Words.Span(startUs, endUs)}{usual}, so rules saw old values");
        }

        foreach (var warning in run.Warnings)
        {
            var kind =
                warning.Code == "fault" ? "Arithmetic fault"
                : warning.IsDamage ? "Log damage"
                : "Warning";
            yield return new(kind, null, warning.Message + (warning.Count > 1 ? $" ({warning.Count:N0} times)" : ""));
        }
    }

    // When a link drops, many inputs fall silent together.
    private static List<List<SilentInput>> Outages(RunOutcome run)
    {
        List<List<SilentInput>> outages = [];
        foreach (
            var entry in run
                .Inputs.SelectMany(input => (input.Arrival?.Stale ?? []).Select(silence => new SilentInput(input, silence)))
                .OrderBy(entry => entry.Silence.StartUs)
        )
        {
            var same = outages.FindLast(outage =>
                entry.Silence.StartUs - outage[0].Silence.StartUs < TogetherUs
                && Math.Abs((double)entry.Silence.EndUs - outage[0].Silence.EndUs) < TogetherUs
            );
            if (same is null)
            {
                outages.Add(same = []);
            }

            same.Add(entry);
        }

        return outages;
    }

    private sealed record SilentInput(InputOutcome Input, Silence Silence);
}
