using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Equations;

/// <summary>How many entries a queue holds. It is a power of two, so that a wrapping counter indexes the queue safely.</summary>
internal sealed class Room
{
    private readonly Func<long, Int128> needAt;

    /// <param name="needAt">The entries needed at a given <c>max_rate</c>.</param>
    public Room(string name, SourceSpan span, bool canRunOut, StepPolicy policy, Func<long, Int128> needAt)
    {
        (Name, Span, CanRunOut, this.needAt) = (name, span, canRunOut, needAt);
        var need = needAt(policy.MaxRate);
        Size =
            need <= Limits.Room
                ? (int)BitOperations.RoundUpToPowerOf2((uint)need)
                : throw new LimitException(
                    span,
                    $"this window needs room for {need} steps, and the limit is {Limits.Room}",
                    "Shorten it, or state a lower 'step: {max_rate: ...}'."
                );
    }

    /// <summary>A readable name, which need not be unique.</summary>
    public string Name { get; }

    public SourceSpan Span { get; }

    /// <summary>Its size in flight.</summary>
    public int Size { get; }

    /// <summary>Whether steps that come too fast, or a <c>by</c> clock that stands still, can fill it.</summary>
    public bool CanRunOut { get; }

    /// <summary>For a window over future values, the queue of steps that it may have to catch up with at once.</summary>
    public Room? Backlog { get; set; }

    /// <summary>The room for the merged runs of <c>since[low, high]</c>, which lie over <c>high - low + 1</c> apart.</summary>
    public static Room ForRuns(string name, SourceSpan span, Interval interval, StepPolicy policy)
    {
        var high = interval.High!.Value;
        var runs = high / ((Int128)high - interval.Low + 2) + 1;
        return interval.Clock == ClockKind.Time && policy.StepsIn(high, policy.MaxRate) + 1 < runs
            ? new(name, span, canRunOut: true, policy, rate => policy.StepsIn(high, rate) + 1)
            : new(name, span, canRunOut: false, policy, _ => runs);
    }

    /// <summary>The most steps that lie in a window, from its start to its end.</summary>
    public static Int128 StepsIn(Interval interval, StepPolicy policy, long rate) =>
        interval.Clock == ClockKind.Time ? policy.StepsIn(interval.High!.Value, rate) : (Int128)interval.High!.Value + 1;

    /// <summary>The least <c>max_rate</c> that gives this many entries, or null if the rate does not decide it.</summary>
    public long? RateFor(long entries)
    {
        var (low, high) = (0L, 1L << 31);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = needAt(middle) >= entries ? (low, middle) : (middle, high);
        }

        return needAt(high) >= entries ? high : null;
    }
}
