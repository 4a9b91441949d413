using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Html.Charts;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>The whole run at a glance, and then its episodes beside what the vehicle said.</summary>
internal static class Timeline
{
    private const int MostQuietLanes = 12;
    private const int MostLanes = 1000;

    /// <summary>Syslog's level of a warning. Graver ones are lower.</summary>
    private const int Warning = 4;

    private static readonly string[] Levels = ["emergency", "alert", "critical", "error", "warning"];

    /// <param name="triggers">Worst first.</param>
    /// <param name="anchor">Where the page says more of the trigger at a place in that list, if it does.</param>
    public static void Write(Page page, RunOutcome run, List<TriggerOutcome> triggers, Func<int, string?> anchor, bool isInFull)
    {
        var chart = new Chart(0, run.DurationUs);
        var checkedOnes = triggers.Index().Where(entry => entry.Item.Verdict != Verdicts.NoData).ToList();
        var showsQuiet = isInFull && checkedOnes.Count <= MostQuietLanes;
        var lanes = checkedOnes.FindAll(entry =>
            entry.Item.Standing() <= Standing.Undecided || showsQuiet && entry.Item.Standing() == Standing.Clear
        );
        page.LeaveOut("Rows of the timeline", lanes.Count - MostLanes);
        foreach (var (place, trigger) in lanes.Take(MostLanes))
        {
            chart.Add(
                trigger,
                $"<span><i class=\"sign {Page.ClassOf(trigger.Standing())}\" aria-hidden=\"true\">{Page.SignOf(trigger.Standing())}</i> {Name(place)}</span>",
                50 * (1 + lanes.Count / 10)
            );
        }

        foreach (var machine in run.Machines.Take(MostQuietLanes))
        {
            chart.Add(machine.Lane);
        }

        // The gravest are kept when there are too many.
        var said = Repeats(run.Texts);
        var texts = said.OrderBy(entry => Math.Min(entry.Text.Severity, Warning + 1))
            .Take(isInFull ? 300 : 20)
            .OrderBy(entry => entry.Text.TimeUs)
            .ToList();
        if (texts.Count > 0)
        {
            chart.Add("Vehicle's messages", texts.Select(entry => (entry.Text.TimeUs, entry.Text.Text, entry.Text.Severity <= Warning)));
        }

        var key = Markup.Join(
            [
                lanes.Exists(entry => entry.Item.EpisodeCount > 0) ? Chart.Swatch("fires", "fired") : Markup.None,
                lanes.Exists(entry => entry.Item.Evidence?.FirstUs is not null)
                    ? Chart.Swatch("clear", "checked, and did not fire")
                    : Markup.None,
                lanes.Exists(entry => entry.Item.Evidence?.UndecidedFromUs is not null)
                    ? Chart.Swatch("undecided", "undecided")
                    : Markup.None,
                lanes.Exists(entry => entry.Item.EpisodeCount > entry.Item.Episodes.Count)
                    ? Chart.Swatch("mixed", "more episodes than are listed")
                    : Markup.None,
                texts.Count > 0 ? Markup.Of($"▲ warning or worse &ensp; ● other message. ") : Markup.None,
                lanes.Count > MostLanes ? Markup.Of($"Only the worst {MostLanes:N0} rules have a row.")
                : lanes.Count < triggers.Count ? Markup.Of($"Rules without a row did not fire.")
                : Markup.None,
            ]
        );
        page.Add(chart.Finish("When each rule fired", key));

        var episodes = triggers
            .Index()
            .SelectMany(entry =>
                entry.Item.Episodes.Take(isInFull ? 20 : 3).Select((episode, rank) => (Place: entry.Index, Episode: episode, Rank: rank))
            )
            .OrderBy(entry => entry.Rank)
            .Take(100)
            .ToList();
        page.LeaveOut("Messages of the vehicle", said.Count - texts.Count);
        if (texts.Count == 0)
        {
            return;
        }

        var rows = episodes
            .Select(entry =>
                (
                    TimeUs: entry.Episode.StartUs,
                    Cells: Markup.Of(
                        $"<td>{Page.Badge(Standing.Fired)} {Name(entry.Place)} <small>{Lasting(entry.Episode)}</small></td><td></td>"
                    )
                )
            )
            .Concat(texts.Select(entry => (entry.Text.TimeUs, Cells: Markup.Of($"<td></td><td>{Said(entry.Text, entry.Count)}</td>"))))
            .OrderBy(row => row.TimeUs);
        page.Add($"<div class=\"scroll tall\" tabindex=\"0\" role=\"region\" aria-label=\"Episodes and the vehicle's messages\">");
        page.Table(
            "events",
            ["Time", "Rules", "The vehicle said"],
            rows.Select(row => Markup.Of($"<td class=\"number when\">{row.TimeUs / 1e6:0.000} s</td>{row.Cells}"))
        );
        page.Add($"</div>");
        var unlisted = triggers.Aggregate(0L, (sum, trigger) => sum + trigger.EpisodeCount) - episodes.Count;
        string?[] omitted =
        [
            unlisted > 0 ? Words.Counted(unlisted, "later episode") : null,
            said.Count > texts.Count ? Words.Counted(said.Count - texts.Count, "lesser message") : null,
            run.Texts.Count >= RunOutcome.MostTexts ? $"any message beyond the {RunOutcome.MostTexts:N0} that results keep" : null,
        ];
        page.Add(
            omitted.Any(part => part is not null)
                ? $"<p class=\"omitted\">Left out of this list: {Words.Listed(omitted.OfType<string>())}.</p>"
                : Markup.None
        );

        Markup Name(int place) =>
            anchor(place) is { } id ? $"<a href=\"#{id}\">{triggers[place].Name}</a>" : Markup.Of($"{triggers[place].Name}");
    }

    private static string Lasting(EpisodeOutcome episode) =>
        episode.EndUs > episode.StartUs ? $"for {Words.Time(episode.EndUs - episode.StartUs)}" : "";

    private static Markup Said(VehicleText text, int count)
    {
        var level = Markup.Maybe(Levels.ElementAtOrDefault(text.Severity), name => $"<b>▲ {name}:</b> ");
        return $"{level}{Words.Shortened(text.Text, 300)}{Markup.Maybe(count > 1 ? $"({count} times)" : null, times => $" <small>{times}</small>")}";
    }

    // A message that is sent again within seconds is one entry.
    private static List<(VehicleText Text, int Count)> Repeats(IReadOnlyList<VehicleText> texts)
    {
        List<(VehicleText Text, int Count)> entries = [];
        foreach (var text in texts)
        {
            if (entries is [.., var last] && last.Text.Text == text.Text && text.TimeUs - last.Text.TimeUs < 5_000_000)
            {
                entries[^1] = (last.Text, last.Count + 1);
            }
            else
            {
                entries.Add((text, 1));
            }
        }

        return entries;
    }
}
