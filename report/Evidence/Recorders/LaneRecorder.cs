using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence.Recorders;

/// <summary>Keeps a state over a span of time in bounded memory. A lone pulse is kept however short; changes that crowd become <see cref="Lane.Mixed"/>.</summary>
internal sealed class LaneRecorder(string label, long startUs, long endUs, int depth = 0)
{
    private const int Slices = 250;
    private const int MostNames = 256;

    private readonly long sliceUs = (endUs - startUs) / Slices + 1;
    private readonly List<(long TimeUs, long State)> changes = [(startUs, Lane.NoValue)];
    private List<string>? names;

    public LaneRecorder Following(Truth truth, bool isNegated = false)
    {
        truth.Changed += (timeUs, state) => Add(timeUs, isNegated && state >= 0 ? 1 - state : state);
        return this;
    }

    /// <param name="isNamed">Whether it is an enum or a machine. Otherwise it is a Boolean.</param>
    public LaneRecorder Following(Quantity quantity, bool isNamed)
    {
        names = isNamed ? [] : null;
        quantity.Changed += (timeUs, value) => Add(timeUs, value is { } known ? StateOf(known) : Lane.NoValue);
        return this;
    }

    public Lane Finish() =>
        new(label, [.. changes.Select(change => change.TimeUs)], [.. changes.Select(change => change.State)], depth, names);

    private long StateOf(Scalar value)
    {
        if (names is null)
        {
            return value.Bits;
        }

        var name = value.ToString();
        names.AddRange(names.Count == MostNames || names.Contains(name) ? [] : [name]);
        return names.IndexOf(name) is >= 0 and var index ? index : Lane.Mixed;
    }

    private void Add(long timeUs, long state)
    {
        if (timeUs > endUs)
        {
            return;
        }

        if (timeUs < startUs || timeUs == startUs && changes is [{ State: Lane.NoValue }])
        {
            changes[0] = (startUs, state);
            return;
        }

        if (changes.Count >= 4 && timeUs - changes[^4].TimeUs < sliceUs)
        {
            changes.RemoveRange(changes.Count - 3, 3);
            changes[^1] = (changes[^1].TimeUs, Lane.Mixed);
        }

        if (changes is [.., { State: Lane.Mixed }, var last] && (last.State == Lane.Mixed || timeUs - last.TimeUs < sliceUs))
        {
            changes.RemoveAt(changes.Count - 1);
        }

        changes.Add((timeUs, state));
    }
}
