using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Text;

/// <summary>A figure in characters: a line of bars for each signal, and a line for each truth value.</summary>
internal static class TextFigure
{
    private const int Columns = 48;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public static void Write(Figure? figure, TextPage page)
    {
        if (figure is null)
        {
            return;
        }

        page.Blank();
        foreach (var (series, unit) in figure.Plots.SelectMany(plot => plot.Series.Select(series => (series, plot.Unit))))
        {
            if (series.Values.Where(double.IsFinite).ToList() is { Count: > 0 } values)
            {
                var (least, greatest) = (values.Min(), values.Max());
                var bars = Draw(figure, series.TimesUs, series.Values, held => Bar([.. held.Where(double.IsFinite)], least, greatest));
                page.Row(4, (bars, Ink.Plain), ($"{series.Name}: {Words.Number(least)} to {Words.Quantity(greatest, unit)}", Ink.Plain));
            }
        }

        foreach (var lane in figure.Lanes.Where(lane => lane.Names is null))
        {
            var marks = Draw(
                figure,
                lane.TimesUs,
                lane.States,
                held =>
                    held.Contains(1) || held.Contains(Lane.Mixed) ? '#'
                    : held.Contains(Lane.Undecided) ? '?'
                    : held.Contains(0) ? '.'
                    : ' '
            );
            page.Row(4, (marks, Ink.Plain), (new string(' ', Math.Clamp(lane.Depth, 0, 10)) + lane.Label, Ink.Plain));
        }

        var (start, end) = (Words.Time(figure.StartUs), Words.Time(figure.EndUs));
        page.Row(4, (start.PadRight(Math.Max(0, Columns - end.Length)) + end, Ink.Faint), ("# true  . false  ? undecided", Ink.Faint));
    }

    // A column shows whichever of its values is farther from the middle, so that a spike is not lost.
    private static char Bar(List<double> values, double least, double greatest)
    {
        var heights = values.ConvertAll(value => least == greatest ? 0 : (value / 2 - least / 2) / (greatest / 2 - least / 2));
        return heights.Count == 0
            ? ' '
            : Bars[Math.Clamp((int)(heights.MaxBy(height => Math.Abs(height - 0.5)) * Bars.Length), 0, Bars.Length - 1)];
    }

    private static string Draw<T>(Figure figure, long[] timesUs, T[] values, Func<List<T>, char> mark)
    {
        var points = timesUs.Zip(values).ToList();
        var (marks, next) = (new char[Columns], 0);
        for (var column = 0; column < Columns; column++)
        {
            var endUs = figure.StartUs + ((double)figure.EndUs - figure.StartUs) * (column + 1) / Columns;
            List<T> held = next > 0 ? [points[next - 1].Second] : [];
            for (; next < points.Count && points[next].First <= endUs; next++)
            {
                held.Add(points[next].Second);
            }

            marks[column] = mark(held);
        }

        return new(marks);
    }
}
