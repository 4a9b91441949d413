using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>A run that has ended. <paramref name="Segment"/> counts the jumps in time before it.</summary>
internal sealed record EndedRun(int Segment, Origin? Vehicle, DateTime? StartUtc, RunResult Result, IReadOnlyList<VehicleText> Texts)
{
    public RunOutcome Outcome(LogIdentity log, IEnumerable<LogWarning> warnings, Feeder feeder) =>
        Outcomes.Of(Result, log, warnings, feeder.Explain) with
        {
            Segment = Segment,
            Vehicle = Vehicle,
            Texts = Texts,
        };
}

/// <summary>A group that runs monitors.</summary>
internal abstract class MonitorGroup : RunGroup
{
    /// <summary>Far more than any real log has. Without a limit, results would grow with a log whose stamps are noise.</summary>
    public const int MostRuns = 10_000;

    private List<VehicleText> texts = [];

    /// <summary>The runs that count, once the log has ended.</summary>
    public virtual IReadOnlyList<EndedRun> Runs => Ended;

    /// <summary>The runs in progress that would count if the log ended now.</summary>
    public abstract IEnumerable<(Origin? Vehicle, MonitorRun Run)> Current { get; }

    protected List<EndedRun> Ended { get; } = [];

    protected int Segment { get; private set; }

    /// <summary>Makes the periodic steps before this time, which otherwise wait for the next record.</summary>
    public abstract void AdvanceTo(long timeUs);

    // Chatter may fill only half the room, so that a late warning still finds some.
    public override void Text(VehicleText text)
    {
        if (texts.Count < (text.Severity <= 4 ? RunOutcome.MostTexts : RunOutcome.MostTexts / 2))
        {
            texts.Add(text);
        }
    }

    public sealed override void EndSegment(long durationUs, DateTime? startUtc)
    {
        foreach (var (vehicle, run) in TakeRuns())
        {
            run.AdvanceTo(durationUs);
            var said = vehicle is { } own ? texts.FindAll(text => text.Origin.System == own.System) : texts;
            Ended.Add(new(Segment, vehicle, startUtc, run.Finish(), said));
        }

        (Segment, texts) = (Segment + 1, []);
        if (Ended.Count > MostRuns)
        {
            throw new CannotReplayException(
                $"its time jumps so often that it would make over {MostRuns} runs. For MAVLink, try --clock vehicle."
            );
        }
    }

    /// <summary>Gives up this segment's runs.</summary>
    protected abstract IEnumerable<(Origin? Vehicle, MonitorRun Run)> TakeRuns();
}
