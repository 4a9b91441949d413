using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>Follows a run step by step. A run without one is faster.</summary>
internal interface IRunObserver
{
    /// <summary>A step has been made, and its values can be read from the run. Its verdicts follow.</summary>
    void OnStep(MonitorRun run) { }

    /// <summary>A watch's verdict about a step. Each watch gives one for every step from its start, in order.</summary>
    /// <param name="watch">Its index in the program's watches, which for a trigger is the trigger's.</param>
    void OnVerdict(int watch, long step, long timeUs, Verdict verdict) { }

    /// <summary>An episode has begun, or with <paramref name="hasEnded"/> is complete.</summary>
    void OnEpisode(Trigger trigger, Episode episode, bool hasEnded) { }

    /// <summary>The run has ended, and every verdict has been given.</summary>
    void OnFinish() { }
}
