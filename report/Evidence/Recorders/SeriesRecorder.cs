using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Recorders;

/// <summary>Keeps a signal over a span of time in bounded memory: of each slice, its least, greatest and last value, and a gap if it has one.</summary>
internal sealed class SeriesRecorder(Term term, long startUs, long endUs, int slices)
{
    private readonly long sliceUs = (endUs - startUs) / slices + 1;
    private readonly List<Point> kept = [];
    private readonly List<Point> slice = [];
    private long sliceEndUs;
    private double before = double.NaN;
    private bool isThinned;

    public void Add(long timeUs, double value)
    {
        value = double.IsFinite(value) ? value : double.NaN;
        if (timeUs < startUs)
        {
            before = value;
            return;
        }

        if (timeUs > endUs)
        {
            return;
        }

        if (timeUs >= sliceEndUs)
        {
            kept.AddRange(slice);
            slice.Clear();
            sliceEndUs = timeUs - (timeUs - startUs) % sliceUs + sliceUs;
        }

        slice.Add(new(timeUs, value));
        if (slice.Count > 3)
        {
            Thin();
        }
    }

    public Series Finish()
    {
        List<Point> all = [.. double.IsNaN(before) ? [] : new[] { new Point(startUs, before) }, .. kept, .. slice];
        return new(term.Text, [.. all.Select(point => point.TimeUs)], [.. all.Select(point => term.Tidy(point.Value))], isThinned);
    }

    private void Thin()
    {
        var (least, greatest, gap) = (-1, -1, -1);
        for (var i = 0; i < slice.Count; i++)
        {
            var value = slice[i].Value;
            gap = gap < 0 && double.IsNaN(value) ? i : gap;
            least = !double.IsNaN(value) && (least < 0 || value < slice[least].Value) ? i : least;
            greatest = !double.IsNaN(value) && (greatest < 0 || value > slice[greatest].Value) ? i : greatest;
        }

        for (var i = slice.Count - 2; i >= 0; i--)
        {
            if (i != least && i != greatest && i != gap)
            {
                slice.RemoveAt(i);
                isThinned = true;
            }
        }
    }

    private readonly record struct Point(long TimeUs, double Value);
}
