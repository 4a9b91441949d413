using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>One trigger's verdicts so far. It hears only of changes, so a quiet step costs it nothing.</summary>
internal sealed class Tally(Trigger trigger)
{
    private List<Episode> episodes = [];
    private List<StepSpan> undecided = [];
    private Episode? open;
    private long? firstStep;
    private long firedSteps;
    private long undecidedSteps;

    public Verdict Current { get; private set; }

    public long EpisodeCount { get; private set; }

    public Tally Copy()
    {
        var copy = (Tally)MemberwiseClone();
        (copy.episodes, copy.undecided) = ([.. episodes], [.. undecided]);
        return copy;
    }

    /// <summary>From <paramref name="from"/>'s first step the verdict is another. The step before it was at <paramref name="beforeUs"/>.</summary>
    public void Change(Verdict verdict, Episode from, long beforeUs, IRunObserver? observer)
    {
        if (open is not null && Current is Verdict.Fired or Verdict.Undecided)
        {
            var closed = open with { LastStep = from.FirstStep - 1, EndUs = beforeUs };
            var length = from.FirstStep - open.FirstStep;
            if (Current == Verdict.Fired)
            {
                firedSteps += length;
                episodes.AddRange(episodes.Count < TriggerResult.MostListed ? [closed] : []);
                observer?.OnEpisode(trigger, closed, hasEnded: true);
            }
            else
            {
                undecidedSteps += length;
                undecided.AddRange(undecided.Count < TriggerResult.MostListed ? [closed] : []);
            }
        }

        (Current, open) = (verdict, from);
        firstStep ??= verdict == Verdict.None ? null : from.FirstStep;
        if (verdict == Verdict.Fired)
        {
            EpisodeCount++;
            observer?.OnEpisode(trigger, from, hasEnded: false);
        }
    }

    /// <summary>Complete once the verdict has been changed to none.</summary>
    public TriggerResult Result()
    {
        var outcome =
            firedSteps > 0 ? Outcome.Fired
            : undecidedSteps > 0 ? Outcome.Undecided
            : firstStep is null ? Outcome.NoData
            : Outcome.Clear;
        return new(trigger, outcome, firstStep, firedSteps, undecidedSteps, EpisodeCount, episodes, undecided);
    }
}
