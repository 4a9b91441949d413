using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Html.Charts;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>All that a report says of one run. In a campaign, whose runs have a <paramref name="prefix"/> for their anchors, it says less.</summary>
internal sealed class RunSections(Page page, Dossier dossier, RunOutcome run, string prefix)
{
    private const int MostEpisodeRows = 200;

    private readonly List<TriggerOutcome> triggers = run.Triggers.WorstFirst();

    private bool IsAlone => prefix == "";

    /// <param name="place">The trigger's, worst first.</param>
    public static string Anchor(string prefix, int place) => $"{prefix}rule-{place + 1}";

    /// <summary>Whether its anchor is on the page of a single run.</summary>
    public static bool HasDetails(TriggerOutcome trigger, int place) => trigger.Verdict != Verdicts.NoData && place < 2000;

    public void Write()
    {
        Heading("timeline", "Timeline");
        Timeline.Write(
            page,
            run,
            triggers,
            place => (IsAlone ? HasDetails(triggers[place], place) : triggers[place].EpisodeCount > 0) ? Anchor(prefix, place) : null,
            IsAlone
        );
        var placed = triggers.Index().Where(entry => HasDetails(entry.Item, entry.Index)).ToList();
        if (placed.FindAll(entry => entry.Item.EpisodeCount > 0) is { Count: > 0 } fired)
        {
            Heading("why", "Why it fired");
            fired.ForEach(entry => WriteRule(entry.Item, entry.Index));
        }

        Heading("untested", "What was not tested");
        WriteGaps();
        if (placed.FindAll(entry => entry.Item.EpisodeCount == 0) is { Count: > 0 } quiet)
        {
            Heading("near", "How near it came");
            WriteMargins(quiet);
            quiet.FindAll(_ => IsAlone).ForEach(entry => WriteRule(entry.Item, entry.Index));
        }

        if (IsAlone && dossier.Spec.Sheet is null)
        {
            SpecSections.WriteInputs(page, null, run);
        }
    }

    private void Heading(string id, string title)
    {
        if (IsAlone)
        {
            page.Section(id, title);
        }
        else
        {
            page.Add($"<h4 class=\"part\">{title}</h4>");
        }
    }

    private void WriteRule(TriggerOutcome trigger, int place)
    {
        var rank = IsAlone ? 3 : 5;
        page.Add(
            $"<section class=\"rule\" id=\"{Anchor(prefix, place)}\"><div class=\"head\"><h{rank}>{Page.Badge(trigger.Standing())} {trigger.Name} <small>{trigger.Id} {trigger.Severity}</small></h{rank}>"
        );
        var hasRoom = page.HasRoomForDetails;
        page.LeaveOut("Details of rules", hasRoom ? 0 : 1);
        if (hasRoom)
        {
            page.Add(Markup.Maybe(trigger.Text, text => $"<p>{text}</p>"));
            page.Add(IsAlone && dossier.Rule(trigger.Name) is { } rule ? SpecSections.Meaning(rule, dossier) : Markup.None);
            page.Add(
                Markup.Join(
                    (trigger.Evidence?.Margins ?? []).Select(margin =>
                        Markup.Of(
                            $"<p><b>{(margin.Value < 0 ? "At its worst" : "At its nearest")}:</b> {Markup.Prose(margin.Sentence)}.</p>"
                        )
                    )
                )
            );
        }

        page.Add($"</div>");
        if (hasRoom)
        {
            WriteFigure(trigger, trigger.Evidence?.Overview, null, Markup.None);
            WriteEpisodes(trigger);
        }

        page.Add($"</section>");
    }

    private void WriteEpisodes(TriggerOutcome trigger)
    {
        List<(int Index, EpisodeOutcome Item)> listed = [];
        foreach (var (index, episode) in trigger.Episodes.Index())
        {
            var values = episode.Arguments.All.Count == 0 ? null : episode.Values();
            var heading = Markup.Of(
                $"""
                <p class="why"><b>Episode {index + 1} of {trigger.EpisodeCount:N0}, {Words.Span(episode.StartUs, episode.EndUs)}.</b>
                {Markup.Maybe(episode.Why?.Sentence, sentence => $"{Markup.Prose(sentence)}.")} {Markup.Maybe(
                    values,
                    text => $"<small>At its start: <code>{text}</code></small>"
                )}</p>
                """
            );
            if (!WriteFigure(trigger, episode.Why?.Figure, episode, heading))
            {
                listed.Add((index, episode));
            }
        }

        var drawn = trigger.Episodes.Count - listed.Count;
        listed =
        [
            .. listed.Take(
                !page.HasRoomForFigures ? 3
                : IsAlone ? MostEpisodeRows
                : 10
            ),
        ];
        if (listed.Count > 0)
        {
            page.Table(
                "episodes",
                ["Episode", "When", "Why", "Values at its start"],
                listed.Select(entry =>
                    Markup.Of(
                        $"""
                        <td class="number" data-label="Episode">{entry.Index + 1}</td><td class="when">{Words.Span(
                            entry.Item.StartUs,
                            entry.Item.EndUs
                        )}</td>
                        <td>{Markup.Maybe(entry.Item.Why?.Sentence, Markup.Prose)}</td><td><code>{entry.Item.Values()}</code></td>
                        """
                    )
                )
            );
        }

        page.LeaveOut("Plots of episodes", trigger.EpisodeCount - drawn);
        if (trigger.EpisodeCount - drawn - listed.Count is > 0 and var rest)
        {
            page.LeaveOut("Episodes that are only in the timeline", rest);
            page.Add(
                $"<p class=\"omitted\">Left out here: {Words.Counted(rest, "more episode")}. The timeline shows them, and the JSON and CSV results list the first {trigger.Episodes.Count:N0}.</p>"
            );
        }
    }

    private bool WriteFigure(TriggerOutcome trigger, Figure? figure, EpisodeOutcome? episode, Markup heading)
    {
        if (figure is null || !page.HasRoomForFigures)
        {
            page.LeaveOut("Plots of rules that did not fire", episode is null && trigger.EpisodeCount == 0 ? 1 : 0);
            return false;
        }

        var chart = new Chart(figure.StartUs, figure.EndUs);
        var nearest = episode is null && trigger.Evidence?.Margins is [var margin, ..] ? margin : null;
        if (episode is not null)
        {
            chart.Shade(trigger.Episodes, episode);
        }

        foreach (var plot in figure.Plots.Where(plot => plot.Series.Any(series => series.Values.Length > 0)))
        {
            chart.Add(plot, nearest?.TimeUs);
        }

        foreach (var lane in figure.Lanes)
        {
            chart.Add(lane);
        }

        var key =
            episode is not null ? Chart.Swatch("shade", "this episode")
            : nearest is not null ? Chart.Swatch("mark", "nearest approach")
            : Markup.None;
        var limits = figure.Plots.Any(plot => plot.Thresholds.Count > 0) ? Chart.Swatch("limit", "limit") : Markup.None;
        var thinned = figure.Plots.Any(plot => plot.Series.Any(series => series.Thinned)) ? "Thinned, with every extreme kept. " : "";
        var more = figure.LeftOut > 0 ? $"Left out: {Words.Counted(figure.LeftOut, "more row")}." : "";
        page.Add(
            $"<div class=\"episode\">{heading}{chart.Finish($"What {trigger.Name} reads, {Words.Span(figure.StartUs, figure.EndUs)}", $"{key}{limits}{chart.Key()}{thinned}{more}")}</div>"
        );
        return true;
    }

    private void WriteGaps()
    {
        var gaps = Gaps.Of(run).ToList();
        if (!run.PremisesChecked)
        {
            page.Add(
                $"<p class=\"omitted\">These results were made without evidence, so they do not show whether each premise held or an input went stale. Replay with --html or --evidence to see that.</p>"
            );
        }

        if (gaps.Count > 0)
        {
            page.Table(
                "gaps",
                ["Gap", "In", "Detail"],
                gaps.Select(gap =>
                    Markup.Of(
                        $"<td class=\"when\"><b>{gap.Kind}</b></td><td>{Markup.Maybe(gap.Subject, name => $"<code>{name}</code>")}</td><td>{Markup.Prose(gap.Sentence)}</td>"
                    )
                )
            );
        }
        else if (run.PremisesChecked)
        {
            page.Add(
                $"<p>No gap was found: every rule had data and a verdict, every premise held at some time, no input went stale, and there was no fault or damage.</p>"
            );
        }

        foreach (var machine in run.Machines)
        {
            if (machine.States.Where(state => state.Entries == 0).Select(state => Words.Code(state.Name)).ToList() is { Count: > 0 } idle)
            {
                page.Add($"<p>{Markup.Prose($"{Words.Code(machine.Name)} never entered {Words.Listed(idle, "or")}.")}</p>");
            }
        }
    }

    private void WriteMargins(List<(int Index, TriggerOutcome Item)> quiet)
    {
        var rows = quiet
            .SelectMany(entry =>
                (entry.Item.Evidence?.Margins ?? []).Select(margin =>
                    Markup.Of(
                        $"""
                        <td>{(
                            IsAlone
                                ? Markup.Of($"<a href=\"#{Anchor(prefix, entry.Index)}\">{entry.Item.Name}</a>")
                                : Markup.Of($"{entry.Item.Name}")
                        )}</td>
                        <td class="when"><b>{Words.Quantity(margin.Value, margin.Unit)}</b></td><td>{Markup.Prose(margin.Sentence)}</td>
                        """
                    )
                )
            )
            .ToList();
        page.Add(
            rows.Count == 0 ? Markup.Of($"<p>No margin was measured: that takes a clear rule which a limit decides.</p>")
            : IsAlone
                ? Markup.Of($"<p>A margin is how far one limit could move, with all else as it was, before the rule would have fired.</p>")
            : Markup.None
        );
        if (rows.Count > 0)
        {
            page.Table("margins", ["Rule", "Margin", "Nearest approach"], rows);
        }
    }
}
