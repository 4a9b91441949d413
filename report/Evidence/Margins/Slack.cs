using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence.Margins;

/// <summary>How far a claim is from changing: above zero where it is true, below where false, and infinite where no limit decides it.</summary>
/// <param name="Source">Which comparison decides it, with its <paramref name="Sides"/> at <paramref name="TimeUs"/>.</param>
internal readonly record struct Slack(double Value, long TimeUs = 0, int Source = 0, Sides Sides = default)
{
    public static readonly Slack True = new(double.PositiveInfinity);
    public static readonly Slack False = new(double.NegativeInfinity);

    public Slack Not => this with { Value = -Value };

    public static Slack And(in Slack a, in Slack b) => b.Value < a.Value ? b : a;

    public static Slack Or(in Slack a, in Slack b) => b.Value > a.Value ? b : a;
}

/// <summary>What some successive steps give <c>way since goal</c> or <c>way until goal</c>.</summary>
/// <param name="Way">That the way holds at all of them.</param>
/// <param name="Goal">That the goal holds at one of them, and the way at those nearer to now.</param>
internal readonly record struct Leg(Slack Way, Slack Goal)
{
    public static readonly Leg None = new(Slack.True, Slack.False);

    public static Leg Join(in Leg near, in Leg far) =>
        new(Slack.And(near.Way, far.Way), Slack.Or(near.Goal, Slack.And(near.Way, far.Goal)));
}

/// <summary>A queue of steps that knows their joined <see cref="Leg"/> in constant amortised time, by the method of two stacks.</summary>
/// <param name="isAhead">Whether the oldest step is the nearest to now.</param>
internal sealed class LegQueue(bool isAhead)
{
    private readonly Stack<(long Clock, Leg Own, Leg Joined)> older = [];
    private readonly List<(long Clock, Leg Own)> newer = [];
    private Leg newerJoined = Leg.None;

    public Leg Joined => older.TryPeek(out var top) ? Join(top.Joined, newerJoined) : newerJoined;

    public long? OldestClock =>
        older.TryPeek(out var top) ? top.Clock
        : newer.Count > 0 ? newer[0].Clock
        : null;

    public void Add(long clock, in Leg leg)
    {
        newer.Add((clock, leg));
        AddForGood(leg);
    }

    /// <summary>Adds a step to a queue from which none is ever taken, using no memory.</summary>
    public void AddForGood(in Leg leg) => newerJoined = Join(newerJoined, leg);

    public Leg Take()
    {
        if (older.Count == 0)
        {
            var joined = Leg.None;
            for (var i = newer.Count - 1; i >= 0; i--)
            {
                older.Push((newer[i].Clock, newer[i].Own, joined = Join(newer[i].Own, joined)));
            }

            newer.Clear();
            newerJoined = Leg.None;
        }

        return older.Pop().Own;
    }

    private Leg Join(in Leg old, in Leg recent) => isAhead ? Leg.Join(old, recent) : Leg.Join(recent, old);
}
