using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Report.Evidence.Recorders;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence;

/// <summary>Ends a second pass that has nothing more to find.</summary>
internal sealed class SeenEnoughException : Exception;

/// <summary>Follows one run for a second time, and adds the evidence to its outcome.</summary>
/// <param name="mayStop">Whether it may end the pass, with <see cref="SeenEnoughException"/>, once it has what a summary needs.</param>
internal sealed class RunExaminer(RunOutcome outcome, IReadOnlyList<Assignment> tasks, Probes probes, Depth depth, bool mayStop)
    : IRunObserver
{
    /// <summary>Shared among all the parts whose history is kept.</summary>
    private const int MostStretches = 1 << 20;

    private TrackSet? tracks;
    private TriggerExaminer[] triggers = [];
    private ArrivalRecorder[] arrivals = [];
    private MachineRecorder[] machines = [];
    private long steps;

    public RunOutcome Result { get; private set; } = outcome;

    public void OnStep(MonitorRun run)
    {
        var now = new Moment(steps++, run.StepUs);
        (tracks ??= Start(run)).OnStep(now);
        foreach (var trigger in triggers)
        {
            trigger.OnStep(now);
        }

        foreach (var arrival in arrivals)
        {
            arrival.OnStep(now.TimeUs);
        }

        if (mayStop && steps % 256 == 0 && Array.TrueForAll(triggers, trigger => trigger.IsSatisfied))
        {
            Conclude();
            throw new SeenEnoughException();
        }
    }

    public void OnVerdict(int watch, long step, long timeUs, Verdict verdict) => tracks!.OnVerdict(watch, new(step, timeUs), verdict);

    public void OnFinish()
    {
        if (steps != Result.Steps)
        {
            throw new UserErrorException($"{Result.Log.Path} changed while it was being read.");
        }

        if (steps > 0)
        {
            Conclude();
        }
    }

    private TrackSet Start(MonitorRun run)
    {
        var (set, spec, durationUs) = (new TrackSet(probes, run), run.Monitor.Spec, Result.DurationUs);
        var kept = tasks.Where(task => task.Explained.Count > 0).Sum(task => task.Plan.Root.All.Count());
        triggers =
        [
            .. tasks.Select(task => new TriggerExaminer(
                task,
                set,
                depth,
                durationUs,
                Math.Clamp(MostStretches / (kept + 1), 256, 1 << 16)
            )),
        ];
        if (depth >= Depth.Coverage)
        {
            var reads = new InputReads(spec, usesModels: false);
            var held = spec
                .Triggers.SelectMany(trigger => reads.Of(trigger.Condition))
                .Where(read => read.Waits)
                .Select(read => read.Input)
                .ToHashSet();
            arrivals = [.. spec.Inputs.Select(input => new ArrivalRecorder(input, run, canGoStale: held.Contains(input)))];
        }

        machines =
            depth == Depth.Figures
                ?
                [
                    .. spec
                        .Body.Machines.SelectMany(machine => machine.WithNested)
                        .Select(machine => new MachineRecorder(machine, set, durationUs)),
                ]
                : [];
        return set;
    }

    private void Conclude()
    {
        var examined = triggers.Select(trigger => trigger.Finish()).ToDictionary(trigger => trigger.Name);
        Result = Result with
        {
            Triggers = [.. Result.Triggers.Select(trigger => examined.GetValueOrDefault(trigger.Name, trigger))],
            Inputs =
            [
                .. Result.Inputs.Select((input, i) => input with { Arrival = arrivals.ElementAtOrDefault(i)?.Finish(Result.DurationUs) }),
            ],
            Machines = [.. machines.Select(machine => machine.Finish(Result.DurationUs))],
        };
        (tracks, triggers, arrivals, machines) = (null, [], [], []);
    }
}
