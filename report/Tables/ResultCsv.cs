using System.Text;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Report.Tables;

/// <summary>A row for each episode, one for each trigger without any, and one for each log that could not be used.</summary>
internal static class ResultCsv
{
    private static readonly string[] Columns =
    [
        "log",
        "system",
        "segment",
        "trigger",
        "id",
        "severity",
        "verdict",
        "exercised",
        "episode_count",
        "margin",
        "margin_unit",
        "margin_time_us",
        "text",
        "episode",
        "start_us",
        "end_us",
        "first_step",
        "last_step",
        "decided_step",
        "args",
        "why",
    ];

    public static void Write(ResultSet results, Stream output)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        Row(Columns);
        foreach (var (run, trigger) in results.Runs.SelectMany(run => run.Triggers.Select(trigger => (run, trigger))))
        {
            var margin = trigger.Evidence?.Margins is [var nearest, ..] ? nearest : null;
            string[] about =
            [
                Cell(run.Log.Path),
                $"{run.Vehicle?.System}",
                $"{run.Segment}",
                Cell(trigger.Name),
                Cell(trigger.Id),
                trigger.Severity,
                trigger.Verdict,
                Cell(trigger.Evidence?.Exercised),
                $"{trigger.EpisodeCount}",
                $"{margin?.Value:G12}",
                Cell(margin?.Unit),
                $"{margin?.TimeUs}",
                Cell(Words.Flat(trigger.Text ?? "")),
            ];
            if (trigger.Episodes.Count == 0)
            {
                Row(about);
            }

            foreach (var (index, episode) in trigger.Episodes.Index())
            {
                Row(
                    [
                        .. about,
                        $"{index + 1}",
                        $"{episode.StartUs}",
                        $"{episode.EndUs}",
                        $"{episode.FirstStep}",
                        $"{episode.LastStep}",
                        $"{episode.DecidedStep}",
                        Cell(episode.Arguments.Listed),
                        Cell(episode.Why?.Sentence),
                    ]
                );
            }
        }

        foreach (var failure in results.Failures)
        {
            Row(
                [
                    .. Columns.Select(column =>
                        column switch
                        {
                            "log" => Cell(failure.Path),
                            "verdict" => "not-checked",
                            "why" => Cell(failure.Message),
                            _ => "",
                        }
                    ),
                ]
            );
        }

        void Row(string[] cells) => text.Write($"{string.Join(',', cells)}{new string(',', Columns.Length - cells.Length)}\n");
    }

    // A spreadsheet runs a cell that starts like a formula, even in quotes. Some split at a semicolon.
    private static string Cell(string? text)
    {
        var shown = PlainText.Visible(text ?? "");
        shown = shown.TrimStart() is ['=' or '+' or '-' or '@', ..] && shown != "-" ? $"'{shown}" : shown;
        return shown.AsSpan().ContainsAny(",\";") ? $"\"{shown.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : shown;
    }
}
