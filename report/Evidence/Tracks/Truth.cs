using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Tracks;

internal readonly record struct Moment(long Step, long TimeUs);

/// <summary>The two sides of a comparison at one step.</summary>
internal readonly record struct Sides(double Signal, double Limit);

/// <summary>An unbroken run of steps at which a claim has one state: 0, 1 or <see cref="Lane.Undecided"/>.</summary>
/// <param name="IsOdd">Its sides do not account for its value, as when one is NaN.</param>
/// <param name="Opening">Its sides at the first of these steps.</param>
internal record struct Stretch(Moment First, Moment Last, long State, bool IsOdd, Sides Opening);

/// <summary>Follows one claim through a run. One that depends on the future is told of each step late, but in order.</summary>
internal sealed class Truth(Measure? measure, Quantity? signal, Quantity? limit)
{
    private readonly Dictionary<long, Sides> noted = [];
    private Ring<Stretch>? history;

    /// <summary>Raised for each step, once <see cref="Latest"/> is that step.</summary>
    public event Action? Stepped;

    /// <summary>Given the time and the new state.</summary>
    public event Action<long, long>? Changed;

    public long State { get; private set; } = Lane.NoValue;

    public Moment Latest { get; private set; } = new(-1, 0);

    /// <summary>Its first step.</summary>
    public Moment? Start { get; private set; }

    public Sides Sides => new(signal!.Value, limit!.Value);

    public void KeepHistory(int stretches) => history ??= new(stretches);

    public void Take(Moment now, long state)
    {
        if (history is not null)
        {
            Remember(history, now, state);
        }

        Latest = now;
        if (state != State)
        {
            Start ??= now;
            State = state;
            Changed?.Invoke(now.TimeUs, state);
        }

        Stepped?.Invoke();
    }

    /// <summary>Keeps the sides at the latest step, for <see cref="SidesAt"/>.</summary>
    public void NoteSides() => noted[Latest.Step] = Sides;

    public Sides? SidesAt(long step) =>
        noted.TryGetValue(step, out var sides) ? sides
        : At(step) is { } stretch && stretch.First.Step == step ? stretch.Opening
        : null;

    public Stretch? At(long step) => Between(step, step)?.Cast<Stretch?>().FirstOrDefault();

    /// <summary>The stretches that overlap some steps, or null if the first of those has been forgotten.</summary>
    public IEnumerable<Stretch>? Between(long first, long last)
    {
        if (history is not { End: > 0 } kept || kept[kept.Start].First.Step > first)
        {
            return null;
        }

        var from = kept.First(stretch => stretch.Last.Step >= first);
        return Enumerable
            .Range(0, first > last ? 0 : (int)(kept.End - from))
            .Select(i => kept[from + i])
            .TakeWhile(stretch => stretch.First.Step <= last);
    }

    /// <summary>The stretches that are remembered, from the one that holds a step backwards.</summary>
    public IEnumerable<Stretch> Before(long step)
    {
        for (var i = history!.First(stretch => stretch.First.Step > step) - 1; i >= history.Start; i--)
        {
            yield return history[i];
        }
    }

    private void Remember(Ring<Stretch> stretches, Moment now, long state)
    {
        var sides = measure is null ? default : Sides;
        var isOdd =
            measure is not null
            && (double.IsNaN(sides.Signal) || double.IsNaN(sides.Limit) || measure.Holds(sides.Signal, sides.Limit) != (state == 1));
        if (state == State && stretches[stretches.End - 1].IsOdd == isOdd)
        {
            stretches[stretches.End - 1].Last = now;
        }
        else
        {
            stretches.Add(new(now, now, state, isOdd, sides));
        }
    }
}
