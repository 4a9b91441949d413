using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence.Margins;

/// <summary>Takes a claim's slack at each step from its start, in order.</summary>
internal delegate void SlackSink(Moment at, Slack slack);

/// <summary>The slack of <c>way since[a, b] goal</c>.</summary>
internal sealed class PastWindow(Interval interval, SlackSink sink)
{
    // The steps too recent to be in the window, and those in it.
    private readonly LegQueue near = new(isAhead: false);
    private readonly LegQueue within = new(isAhead: false);

    public void Take(Moment at, Leg leg)
    {
        var now = interval.Clock == ClockKind.Time ? at.TimeUs : at.Step;
        near.Add(now, leg);
        while (near.OldestClock is { } clock && now - clock >= interval.Low)
        {
            if (interval.High is null)
            {
                within.AddForGood(near.Take());
            }
            else
            {
                within.Add(clock, near.Take());
            }
        }

        while (now - within.OldestClock > interval.High)
        {
            within.Take();
        }

        sink(at, Slack.And(near.Joined.Way, within.Joined.Goal));
    }
}

/// <summary>The slack of <c>way until[a, b] goal</c>, given for each step once its window has closed.</summary>
internal sealed class FutureWindow(Interval interval, SlackSink sink)
{
    private readonly Queue<Moment> open = [];
    private readonly LegQueue near = new(isAhead: true);
    private readonly LegQueue within = new(isAhead: true);

    public void Take(Moment at, Leg leg)
    {
        while (open.TryPeek(out var oldest) && ClockOf(at) - ClockOf(oldest) > interval.High)
        {
            Close();
        }

        open.Enqueue(at);
        within.Add(ClockOf(at), leg);
    }

    /// <summary>Closes every window as if no step were to come. A verdict that the log decided is the same under any ending.</summary>
    public void Finish()
    {
        while (open.Count > 0)
        {
            Close();
        }
    }

    private long ClockOf(Moment at) => interval.Clock == ClockKind.Time ? at.TimeUs : at.Step;

    private void Close()
    {
        var at = open.Dequeue();
        while (within.OldestClock is { } clock && clock - ClockOf(at) < interval.Low)
        {
            near.Add(clock, within.Take());
        }

        sink(at, Slack.And(near.Joined.Way, within.Joined.Goal));
        (interval.Low > 0 ? near : within).Take();
    }
}

/// <summary>Pairs the slacks of two claims step by step, from the step at which both have started.</summary>
internal sealed class Pairing(Action<Moment, Slack, Slack> sink)
{
    // One side is ahead of the other, or neither is.
    private readonly Queue<(long Step, Slack Slack)> ahead = [];
    private bool isLeftAhead;

    public void Left(Moment at, Slack slack) => Take(at, slack, isLeft: true);

    public void Right(Moment at, Slack slack) => Take(at, slack, isLeft: false);

    private void Take(Moment at, in Slack slack, bool isLeft)
    {
        if (isLeft != isLeftAhead)
        {
            while (ahead.TryPeek(out var early) && early.Step < at.Step)
            {
                ahead.Dequeue();
            }

            if (ahead.TryPeek(out var other))
            {
                if (other.Step == at.Step)
                {
                    ahead.Dequeue();
                    sink(at, isLeft ? slack : other.Slack, isLeft ? other.Slack : slack);
                }

                return;
            }
        }

        isLeftAhead = isLeft;
        ahead.Enqueue((at.Step, slack));
    }
}
