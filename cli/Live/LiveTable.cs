using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Bridge.Watching;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;
using Spectre.Console;
using Spectre.Console.Rendering;
using Verdict = FlightMonitor.Dsl.Steps.Verdict;

namespace FlightMonitor.Cli.Live;

/// <summary>The state of every trigger and input, redrawn in place under the lines of events.</summary>
internal sealed class LiveTable(Terminal terminal)
{
    private const int RedrawMs = 200;
    private const int MostRows = 100;
    private const int WidestValue = 24;

    private readonly IAnsiConsole console = ErrorConsole.Of(terminal);

    // The line lands where the table began, so what is left of that is erased first.
    public void WriteLine(string line) => console.Write(new Erasing(line));

    /// <summary>Shows the table for as long as <paramref name="poll"/> returns true.</summary>
    public void Show(LiveWatch watch, string title, Func<bool> poll)
    {
        console
            .Live(Text.Empty)
            .AutoClear(true)
            .Cropping(VerticalOverflowCropping.Bottom)
            .Start(display =>
            {
                for (var nextMs = 0L; poll();)
                {
                    if (Environment.TickCount64 >= nextMs)
                    {
                        nextMs = Environment.TickCount64 + RedrawMs;
                        display.UpdateTarget(Draw(watch, title));
                    }
                }
            });
    }

    private static Text Cell(string text, Style style = default) => new(PlainText.Visible(text), style);

    // What fires comes first, where a short terminal still shows it.
    private static Table Triggers(List<(Origin? Vehicle, MonitorRun Run)> runs)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumns("System", "Trigger", "Severity", "Now", "Episodes");
        var rows = runs.SelectMany(run =>
            run.Run.Monitor.Spec.Triggers.Select(trigger => (run.Vehicle, Trigger: trigger, Tally: run.Run.Tallies[trigger.Index]))
        );
        rows = rows.OrderBy(row =>
            row.Tally.Current == Verdict.Fired ? 0
            : row.Tally.EpisodeCount > 0 ? 1
            : 2
        );
        foreach (var (vehicle, trigger, tally) in rows.Take(MostRows))
        {
            var now = tally.Current switch
            {
                Verdict.Fired => Cell(
                    "FIRING",
                    new(trigger.Severity >= Severity.Error ? Color.Red : Color.Yellow, decoration: Decoration.Bold)
                ),
                Verdict.None => Cell("no verdict"),
                Verdict.Undecided => Cell("undecided"),
                _ => Cell("quiet", new(Color.Green)),
            };
            table.AddRow(
                Cell($"{vehicle?.System}"),
                Cell(trigger.Name),
                Cell(Outcomes.Of(trigger.Severity)),
                now,
                Cell($"{tally.EpisodeCount}")
            );
        }

        return table;
    }

    private static Table Inputs(List<(Origin? Vehicle, MonitorRun Run)> runs)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumns("System", "Input", "Value", "Age");
        var rows = runs.SelectMany(run => run.Run.Monitor.Spec.Inputs.Select(input => (run.Vehicle, run.Run, input)));
        foreach (var (vehicle, run, input) in rows.Take(MostRows))
        {
            var inputs = run.Monitor.Program.Storage.Inputs;
            var isSeen = run.Read(inputs["seen"][input.Name]).Leaves.Any(seen => seen.IsTrue);
            var value = isSeen ? $"{run.Read(inputs["value"][input.Name])} {input.Unit}" : "no data";
            var ageUs = run.NowUs - run.Read(inputs["updated_us"][input.Name]).Leaves.Min(time => time.Bits);
            table.AddRow(
                Cell($"{vehicle?.System}"),
                Cell(input.Name),
                Cell(value.Length > WidestValue ? value[..WidestValue] + "..." : value),
                Cell($"{ageUs / 1e6:0.0} s")
            );
        }

        return table;
    }

    private static IRenderable Draw(LiveWatch watch, string title)
    {
        var runs = watch.Runs.ToList();
        var state =
            watch.Reader.Frames == 0
                ? "waiting for the first frame"
                : $"{watch.Reader.Timeline.NowUs / 1e6:0.0} s, {watch.Reader.Frames} frames";
        var heading = Cell($"{title} ({watch.Link.State.Detail}): {state}. Ctrl-C ends it.");
        return runs.Count == 0 ? heading : new Rows(heading, new Columns(Triggers(runs), Inputs(runs)) { Expand = false });
    }

    private sealed class Erasing(string line) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            [Segment.Control("\e[J"), new(line), Segment.LineBreak];
    }
}
