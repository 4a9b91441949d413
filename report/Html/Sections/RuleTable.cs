using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>The table of requirements with which a report opens.</summary>
internal static class RuleTable
{
    public static void Write(Page page, Dossier dossier, RunOutcome run)
    {
        page.Section("requirements", "Requirements");
        page.Add(
            $"<p class=\"tally\">{run.Triggers.CountBy(trigger => trigger.Standing()).OrderBy(count => count.Key).Select(count => Page.Badge(count.Key, $"{count.Value} {count.Key.Word()}"))}</p>"
        );
        page.Table(
            "rules",
            ["Verdict", "Id", "Requirement", "Episodes", "Finding"],
            run.Triggers.WorstFirst()
                .Select(
                    (trigger, i) =>
                        Markup.Of(
                            $"""
                            <td>{Page.Badge(trigger.Standing())}<small>{trigger.Severity}</small></td><td class="id">{trigger.Id}</td>
                            <td>{Requirement(
                                dossier,
                                trigger,
                                RunSections.HasDetails(trigger, i) ? RunSections.Anchor("", i) : "untested"
                            )}</td>
                            <td class="number" data-label="Episodes">{(
                                trigger.Verdict == Verdicts.NoData ? "–" : $"{trigger.EpisodeCount:N0}"
                            )}</td><td>{Finding(trigger, run)}</td>
                            """
                        )
                )
        );
    }

    /// <summary>A rule's name, sentence and formula.</summary>
    public static Markup Requirement(Dossier dossier, TriggerOutcome trigger, string? anchor)
    {
        var rule = dossier.Rule(trigger.Name);
        var name = anchor is null ? Markup.Of($"<b>{trigger.Name}</b>") : $"<a href=\"#{anchor}\"><b>{trigger.Name}</b></a>";
        var sentence = trigger.Text is { } text ? Markup.Of($"{Words.Flat(text)}") : Markup.Maybe(rule?.English, Markup.Prose);
        return $"{name} <span class=\"sentence\">{sentence}</span>{(rule is null ? Markup.None : Formula(rule))}";
    }

    public static Markup Formula(RuleSheet rule) => $"<code class=\"formula\"><i>{rule.Kind}</i> {rule.Formula}</code>";

    private static Markup Finding(TriggerOutcome trigger, RunOutcome run) =>
        trigger.Episodes is [var first, ..] ? Markup.Prose(first.Why?.Sentence ?? $"first at {Words.Time(first.StartUs)}")
        : Gaps.Of(trigger, run).FirstOrDefault() is { } gap ? Markup.Prose(gap.Sentence)
        : trigger.Evidence?.Margins is [var nearest, ..]
            ? $"margin {Words.Quantity(nearest.Value, nearest.Unit)} at {Words.Time(nearest.TimeUs)}"
        : Markup.None;
}
