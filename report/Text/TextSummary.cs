using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Evidence;

namespace FlightMonitor.Report.Text;

/// <summary>Results for a person at a terminal: the worst first, and the verdict on everything last, where the eye comes to rest.</summary>
internal static class TextSummary
{
    /// <summary>More runs than this get a line each.</summary>
    public const int MostRunsInFull = 4;

    private const int MostNamesInAColumn = 6;
    private const int MostFiringsAtLength = 3;
    private const int MostStale = 3;
    private const int WordWidth = 9;

    public static void Write(Dossier dossier, TextPage page)
    {
        if (dossier.Flights is not { } results)
        {
            return;
        }

        var title = results.Runs.Titles();
        if (results.Runs.Count > MostRunsInFull)
        {
            WriteCampaign(results, title, page);
        }

        foreach (var run in results.Runs.Count > MostRunsInFull ? [] : results.Runs)
        {
            page.Line(0, $"{results.Spec.Name} on {title(run)}", Ink.Bold);
            page.Line(0, run.Particulars(), Ink.Faint);
            page.Blank();
            WriteTriggers(run, page);
            WriteData(run, page);
        }

        foreach (var failure in results.Failures)
        {
            page.Row(0, ("not checked:", Ink.Yellow), (failure.Message, Ink.Plain));
        }

        page.Conclude(Conclusion.Of(results, dossier.Judgement));
    }

    public static void WriteEpisode(EpisodeOutcome episode, int indent, TextPage page)
    {
        var when = Words.Span(episode.StartUs, episode.EndUs);
        page.Row(indent, (when, Ink.Bold), (episode.Values(), Ink.Faint));
        if (episode.Why is { } why)
        {
            page.Line(indent + 2, why.Sentence);
        }
    }

    private static string WordOf(Standing standing) => standing == Standing.Unexercised ? "untested" : standing.Word();

    private static void WriteTriggers(RunOutcome run, TextPage page)
    {
        var width = Math.Min(32, run.Triggers.Select(trigger => trigger.Name.Length).DefaultIfEmpty().Max());
        foreach (var group in run.Triggers.WorstFirst().GroupBy(trigger => WordOf(trigger.Standing())))
        {
            var standing = group.First().Standing();
            var word = (group.Key.PadRight(WordWidth), TextPage.InkOf(standing));
            var isCrowd = standing == Standing.Clear && group.Count() > MostNamesInAColumn;
            List<string> crowd = [];
            foreach (var trigger in group)
            {
                var gaps = string.Join(
                    "; ",
                    Gaps.Of(trigger, run)
                        .Select(gap =>
                            gap.Kind.EndsWith("exercised", StringComparison.Ordinal)
                                ? $"{gap.Kind.ToLowerInvariant()}: {gap.Sentence}"
                                : gap.Sentence
                        )
                );
                if (standing == Standing.Fired)
                {
                    var label = string.Join(
                        ", ",
                        new[] { trigger.Id, trigger.Severity, Words.Counted(trigger.EpisodeCount, "episode") }.OfType<string>()
                    );
                    page.Row(2, word, (trigger.Name.PadRight(width), Ink.Bold), (label, Ink.Plain));
                    WriteFiring(trigger, group.Count() > MostFiringsAtLength ? 1 : Examination.FewReasons, gaps, page);
                }
                else if (isCrowd && gaps == "")
                {
                    crowd.Add(trigger.Name);
                }
                else
                {
                    var margin = trigger.Evidence?.Margins is [var nearest, ..] ? nearest.Sentence : "";
                    page.Row(2, word, (trigger.Name.PadRight(width), Ink.Plain), (gaps == "" ? margin : gaps, Ink.Faint));
                }
            }

            if (crowd.Count > 0)
            {
                page.Row(2, word, (string.Join(", ", crowd), Ink.Plain));
            }
        }

        if (run.Triggers.Any(trigger => trigger.Verdict != Verdicts.Fired))
        {
            page.Blank();
        }
    }

    private static void WriteFiring(TriggerOutcome trigger, int episodes, string gaps, TextPage page)
    {
        const int Indent = WordWidth + 4;
        if (trigger.Text is { } text)
        {
            page.Line(Indent, Words.Flat(text), Ink.Faint);
        }

        var shown = trigger.Episodes.Take(episodes).ToList();
        shown.ForEach(episode => WriteEpisode(episode, Indent, page));
        if (trigger.EpisodeCount > shown.Count)
        {
            page.Line(Indent, $"and {trigger.EpisodeCount - shown.Count:N0} more: add --explain {trigger.Name}", Ink.Faint);
        }

        if (gaps != "")
        {
            page.Line(Indent, gaps, Ink.Yellow);
        }

        page.Blank();
    }

    private static void WriteData(RunOutcome run, TextPage page)
    {
        // Of many inputs, some are alarms that rightly never come. Only those that a rule was left waiting for matter.
        var gaps = Gaps.OfData(run).ToList();
        var (absent, lacked) = (gaps.FindAll(gap => gap.Kind == Gaps.NeverArrived), Gaps.Lacked(run));
        var minor = run.Inputs.Count <= 2 * MostNamesInAColumn ? [] : absent.FindAll(gap => !lacked.Contains(gap.Subject!));
        var stale = gaps.FindAll(gap => gap.Kind == Gaps.Stale);
        gaps = [.. gaps.Except(minor).Except(stale.Skip(MostStale))];
        foreach (var gap in gaps)
        {
            var word = gap.Kind switch
            {
                Gaps.NeverArrived => "input",
                Gaps.Stale => "stale",
                _ => "warning",
            };
            var more = stale.Count > MostStale && gap == stale[MostStale - 1] ? $"; --html lists {stale.Count - MostStale} more" : "";
            page.Row(
                2,
                (word.PadRight(WordWidth), Ink.Yellow),
                (gap.Subject is null ? gap.Sentence + more : $"{gap.Subject}: {gap.Sentence}", Ink.Plain)
            );
        }

        if (gaps.Count > 0)
        {
            page.Blank();
        }
    }

    private static void WriteCampaign(ResultSet results, Func<RunOutcome, string> title, TextPage page)
    {
        page.Line(0, $"{results.Spec.Name} on {Words.Counted(results.Runs.Count, "run")}", Ink.Bold);
        page.Blank();
        var width = Math.Min(48, results.Runs.Max(run => title(run).Length));
        foreach (var run in results.Runs.WorstFirst())
        {
            var groups = run.Triggers.WorstFirst().GroupBy(trigger => trigger.Standing()).ToList();
            var standing = groups.FirstOrDefault()?.Key ?? Standing.NoData;
            var word = standing > Standing.Undecided && groups is [_, .., { Key: Standing.Clear }] ? "partial" : WordOf(standing);
            var notes = groups
                .Where(group => group.Key != Standing.Clear)
                .Select(group =>
                    group.Key == Standing.Fired
                        ? string.Join(", ", group.Select(trigger => trigger.Name))
                        : $"{group.Count()} {group.Key.Word()}"
                )
                .Concat(
                    run.Warnings.Count > 0
                        ? [$"warnings: {string.Join(", ", run.Warnings.Select(warning => warning.Code).Distinct())}"]
                        : []
                );
            page.Row(
                2,
                (word.PadRight(WordWidth), TextPage.InkOf(standing)),
                (title(run).PadRight(width), Ink.Plain),
                (string.Join("; ", notes), Ink.Plain)
            );
        }

        page.Blank();
        var rules = RuleRecord.Of(results.Runs);
        width = rules.Select(rule => rule.Worst.Name.Length).DefaultIfEmpty().Max();
        rules.ForEach(rule => page.Row(2, (rule.Worst.Name.PadRight(width), TextPage.InkOf(rule.Standing)), (rule.Counts, Ink.Plain)));
        page.Blank();
    }
}
