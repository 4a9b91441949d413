using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Report.Text;

/// <summary>Results for a person at a terminal.</summary>
internal static class TextSummary
{
    private const int EpisodesShown = 3;

    public static void Write(ResultSet results, TextWriter output)
    {
        foreach (var run in results.Runs)
        {
            var vehicle = run.Vehicle is { } origin ? $", system {origin.System}" : "";
            var segment = run.Segment > 0 ? $", after time jump {run.Segment}" : "";
            Line($"{results.Spec.Name} on {run.Log.Path} ({run.Log.Format}{vehicle}{segment}): {run.Steps} steps in {Seconds(run.DurationUs)}");
            var width = run.Triggers.Select(trigger => trigger.Name.Length).DefaultIfEmpty().Max();
            foreach (var trigger in run.Triggers)
            {
                var episodes = trigger.EpisodeCount == 0 ? "" : $"{trigger.Severity}, {trigger.EpisodeCount} episode{(trigger.EpisodeCount == 1 ? "" : "s")}";
                Line($"  {trigger.Verdict,-9}  {trigger.Name.PadRight(width)}  {episodes}");
                foreach (var episode in trigger.Episodes.Take(EpisodesShown))
                {
                    Line($"               {Seconds(episode.StartUs)} to {Seconds(episode.EndUs)}  {episode.Arguments.Listed}");
                }
            }

            foreach (var input in run.Inputs.Where(input => input.Note is not null))
            {
                Line($"  input {input.Name}: {input.Note}");
            }

            foreach (var warning in run.Warnings)
            {
                Line($"  warning: {warning.Message}{(warning.Count > 1 ? $" ({warning.Count} times)" : "")}");
            }
        }

        foreach (var failure in results.Failures)
        {
            Line($"not checked: {failure.Message}");
        }

        void Line(string text) => output.WriteLine(PlainText.Visible(text).TrimEnd());
    }

    private static string Seconds(long us) => $"{us / 1e6:0.000} s";
}
