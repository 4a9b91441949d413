using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>Many runs on one page: requirements against flights, worst first, and then as many of the runs as there is room for.</summary>
internal static class Campaign
{
    private const int MostCells = 30_000;
    private const int MostRows = 2000;
    private const int MostRunsInDetail = 50;

    public static void Write(Page page, Dossier dossier)
    {
        var (runs, rules, title) = (dossier.Runs.WorstFirst(), RuleRecord.Of(dossier.Runs), dossier.Runs.Titles());
        page.Section("matrix", "Requirements against flights");
        var rows = runs.Take(Math.Clamp(MostCells / Math.Max(1, rules.Count), 1, MostRows)).ToList();
        var key = Enum.GetValues<Standing>().Select(standing => Page.Badge(standing));
        page.Add(
            $"<p class=\"tally\">{key} A number counts episodes.</p><div class=\"scroll\" tabindex=\"0\" role=\"region\" aria-label=\"Verdict of each rule in each run\">"
        );
        page.Table(
            "matrix",
            ["Run", .. rules.Select(rule => rule.Worst.Name)],
            rows.Select((run, i) => Row(run, i < MostRunsInDetail ? $"run-{i + 1}" : null))
        );
        page.Add($"</div>");
        page.LeaveOut("Runs in the matrix", runs.Count - rows.Count);
        page.Add(
            runs.Count > rows.Count
                ? $"<p class=\"omitted\">Left out: the {runs.Count - rows.Count:N0} best runs. The counts below include them.</p>"
                : Markup.None
        );

        page.Section("requirements", "Requirements");
        page.Table(
            "rules",
            ["Verdict", "Id", "Requirement", "Episodes", "Runs"],
            rules.Select(rule =>
                Markup.Of(
                    $"""
                    <td>{Page.Badge(
                        rule.Standing
                    )}<small>{rule.Worst.Severity}</small></td><td class="id">{rule.Worst.Id}</td><td>{RuleTable.Requirement(
                        dossier,
                        rule.Worst,
                        null
                    )}</td>
                    <td class="number" data-label="Episodes">{rule.Episodes:N0}</td><td>{rule.Counts}{Nearest(rule, title)}</td>
                    """
                )
            )
        );

        page.Section("runs", "Runs");
        page.LeaveOut("Details of runs", runs.Count - MostRunsInDetail);
        foreach (var (i, run) in runs.Take(MostRunsInDetail).Index())
        {
            page.Add($"<h3 class=\"run\" id=\"run-{i + 1}\">{title(run)} <small>{run.Particulars()}</small></h3>");
            if (page.HasRoomForFigures)
            {
                new RunSections(page, dossier, run, $"run-{i + 1}-").Write();
            }
            else
            {
                page.LeaveOut("Details of runs", 1);
                page.Add($"<p class=\"omitted\">Left out, to keep this file small.</p>");
            }
        }

        Markup Row(RunOutcome run, string? anchor)
        {
            var byName = run.Triggers.ToLookup(trigger => trigger.Name);
            var name = anchor is null ? Markup.Of($"{title(run)}") : $"<a href=\"#{anchor}\">{title(run)}</a>";
            var flaws =
                run.Faults > 0 || run.Warnings.Any(warning => warning.IsDamage)
                    ? Markup.Of($" <small>faults or damage</small>")
                    : Markup.None;
            return $"<th scope=\"row\">{name}{flaws}</th>{rules.Select(rule => Cell(byName[rule.Worst.Name].FirstOrDefault()))}";
        }
    }

    public static void WriteFailures(Page page, IReadOnlyList<LogFailure> failures)
    {
        if (failures.Count > 0)
        {
            page.Section("failures", "Logs that were not checked");
            page.Table(
                "gaps",
                ["Log", "Cause"],
                failures.Select(failure => Markup.Of($"<td>{failure.Path}</td><td>{failure.Message}</td>"))
            );
        }
    }

    private static Markup Cell(TriggerOutcome? trigger)
    {
        var standing = trigger?.Standing() ?? Standing.NoData;
        return $"<td class=\"{Page.ClassOf(standing)}\">{Page.SignOf(standing)}{(trigger?.EpisodeCount > 0 ? $" {trigger.EpisodeCount}" : "")}</td>";
    }

    // Margins compare only where they are of one comparison.
    private static Markup Nearest(RuleRecord rule, Func<RunOutcome, string> title)
    {
        var margins = rule
            .Runs.SelectMany(entry => (entry.Trigger.Evidence?.Margins ?? []).Select(margin => (entry.Run, Margin: margin)))
            .ToList();
        if (rule.Standing == Standing.Fired || margins.Count == 0)
        {
            return Markup.None;
        }

        var (run, least) = margins.Where(entry => entry.Margin.Formula == margins[0].Margin.Formula).MinBy(entry => entry.Margin.Value);
        return $"<small>least margin {Words.Quantity(least.Value, least.Unit)}, in {title(run)}</small>";
    }
}
