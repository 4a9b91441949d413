using FlightMonitor.Bridge.Simulation;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Report.Text;

/// <summary>What <c>monitor test</c> says of an example: one line, or the expected and actual firings side by side.</summary>
internal static class ExampleSummary
{
    private const int MostRows = 20;

    public static void Write(ExampleOutcome outcome, TextWriter output)
    {
        var example = outcome.Example;
        output.WriteLine(PlainText.Visible(outcome.Passed ? $"ok      {example.Name}" : $"FAILED  {example.Name} ({example.Span})"));
        List<string[]> rows =
        [
            ["trigger", "expected", "actual", ""],
            .. outcome.Triggers.Where(trigger => !trigger.Agrees).SelectMany(Rows),
        ];
        var widths = Enumerable.Range(0, 4).Select(column => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in rows.Count > 1 ? rows : [])
        {
            output.WriteLine($"        {string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))}".TrimEnd());
        }

        if (!outcome.HasData)
        {
            output.WriteLine("        No trigger got any data, so this example shows nothing.");
        }

        outcome.Warnings.ToList().ForEach(warning => output.WriteLine($"        note: {PlainText.Visible(warning.Message)}"));
    }

    private static IEnumerable<string[]> Rows(TriggerComparison trigger)
    {
        var (expected, actual) = (trigger.Expected, trigger.Actual.Episodes);
        var count = Math.Max(1, Math.Max(expected.Count, actual.Count));
        var first = count <= MostRows ? 0 : Enumerable.Range(0, count).FirstOrDefault(i => !trigger.AgreesAt(i));
        foreach (var i in Enumerable.Range(first, Math.Min(MostRows, count - first)))
        {
            yield return
            [
                i == first ? trigger.Actual.Trigger.Name : "",
                i < expected.Count ? Span(expected[i].StartUs, expected[i].EndUs)
                : i > 0 ? "-"
                : trigger.MustBeClear ? "clear"
                : "no firing",
                i < actual.Count ? Span(actual[i].StartUs, actual[i].EndUs)
                : i > 0 ? "-"
                : Quiet(trigger.Actual),
                trigger.AgreesAt(i) ? "" : "<- differs",
            ];
        }

        if (count > MostRows)
        {
            yield return ["", $"{expected.Count} in all", $"{trigger.Actual.EpisodeCount} in all", ""];
        }
    }

    private static string Span(long startUs, long? endUs) =>
        Durations.Format(startUs) + (endUs is { } end ? $"..{Durations.Format(end)}" : "");

    private static string Quiet(TriggerResult result) =>
        result.Outcome switch
        {
            Outcome.Clear => "clear",
            Outcome.Undecided => "undecided",
            _ => result.Lacks.Count == 0 ? "no-data" : $"no-data (lacks {string.Join(", ", result.Lacks.Select(input => input.Name))})",
        };
}
