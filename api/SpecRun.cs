using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Api;

/// <summary>
/// One run of a spec, from time zero. It has no clock or thread of its own: each call gives the time since the run began, and raises
/// the events that are due before it returns. Use a run on one thread at a time.
/// </summary>
public abstract class SpecRun
{
    private readonly Announcer announcer;
    private long nowUs;
    private bool hasFinished;

    private protected SpecRun(Spec spec) => announcer = new(spec);

    /// <summary>A trigger has begun to fire.</summary>
    public event EventHandler<Episode>? EpisodeStarted;

    /// <summary>A trigger has stopped firing, or the run has finished while it fired.</summary>
    public event EventHandler<Episode>? EpisodeEnded;

    private protected IRunObserver Observer => announcer;

    /// <summary>Lets time pass with no data. Call it from a timer, or silence goes unnoticed until the next message.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative, or over an hour after that of the call before.</exception>
    public void AdvanceTo(TimeSpan time)
    {
        using (InvariantCulture.Enter())
        {
            Pass(MoveTo(time));
        }

        Announce();
    }

    /// <summary>Ends the run at the latest time given, decides what can still be decided, and gives each trigger's verdict.</summary>
    public RunResult Finish()
    {
        RunResult result;
        using (InvariantCulture.Enter())
        {
            Pass(MoveTo(TimeSpan.Zero));
            hasFinished = true;
            result = End();
        }

        Announce();
        return result;
    }

    private protected abstract void Pass(long timeUs);

    private protected abstract RunResult End();

    // As in a replay, time never goes back. A leap is a clock of the wrong kind, whose periodic steps would take days to make.
    private protected long MoveTo(TimeSpan time)
    {
        if (hasFinished)
        {
            throw new InvalidOperationException("This run has finished. Start another.");
        }

        return time >= TimeSpan.Zero && Values.Microseconds(time) - nowUs <= Timeline.LongestGapUs
            ? nowUs = Math.Max(nowUs, Values.Microseconds(time))
            : throw new ArgumentOutOfRangeException(
                nameof(time),
                time,
                "Give the time since the run began. After a gap of over an hour, start another run."
            );
    }

    // Handlers run between steps and in the caller's culture, so one that throws or calls back cannot harm the monitor.
    private protected void Announce()
    {
        while (announcer.Due.TryDequeue(out var episode))
        {
            (episode.End is null ? EpisodeStarted : EpisodeEnded)?.Invoke(this, episode);
        }
    }

    private sealed class Announcer(Spec spec) : IRunObserver
    {
        public Queue<Episode> Due { get; } = [];

        public void OnEpisode(Dsl.Checked.Trigger trigger, Dsl.Runtime.Episode episode, bool hasEnded) =>
            Due.Enqueue(new(spec.Triggers[trigger.Index], episode, hasEnded));
    }
}
