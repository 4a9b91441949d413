using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>Takes the verdicts out of a run's state after each step, and tallies those of the triggers.</summary>
internal sealed unsafe class VerdictCollector
{
    private readonly IReadOnlyList<WatchCode> watches;
    private readonly RunMemory memory;
    private readonly IRunObserver? observer;
    private readonly bool[] isBlind;

    // The watches that answer at once, in the order of their verdicts in the state, and what those were a step ago.
    private readonly int[] prompt;
    private readonly int promptOffset;
    private readonly ulong[] before;
    private readonly ulong lastWordMask;
    private readonly Waiting[] waiting;
    private long latestUs;

    public VerdictCollector(
        CompiledMonitor monitor,
        RunMemory memory,
        IReadOnlySet<Input> unbound,
        IRunObserver? observer,
        VerdictCollector? original = null
    )
    {
        var layout = monitor.Layout;
        (watches, this.memory, this.observer) = (monitor.Program.Watches, memory, observer);
        isBlind = [.. watches.Select(watch => watch.Watch.Trigger is not null && watch.Watch.Reads.Overlaps(unbound))];
        Tallies = [.. monitor.Spec.Triggers.Select(trigger => original?.Tallies[trigger.Index].Copy() ?? new Tally(trigger))];
        prompt = [.. Enumerable.Range(0, watches.Count).Where(i => watches[i].Verdict is not null)];
        promptOffset = layout.OffsetOf(monitor.Program.Storage.State["verdict"]);
        before = original?.before.ToArray() ?? new ulong[(prompt.Length + 7) / 8];
        lastWordMask = ulong.MaxValue >> (8 * (-prompt.Length & 7));
        waiting =
            original?.waiting.Select(watch => watch with { }).ToArray()
            ??
            [
                .. Enumerable
                    .Range(0, watches.Count)
                    .Where(i => watches[i].Verdict is null)
                    .Select(i => new Waiting(
                        i,
                        layout.OffsetOf(watches[i].Report["verdict"]),
                        layout.OffsetOf(watches[i].Report["step"]),
                        layout.OffsetOf(watches[i].Report["time_us"])
                    )),
            ];
        latestUs = original?.latestUs ?? 0;
    }

    /// <summary>For each trigger.</summary>
    public IReadOnlyList<Tally> Tallies { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AfterStep(long step, long timeUs)
    {
        var verdicts = (ulong*)(memory.State + promptOffset);
        for (var word = 0; word < before.Length; word++)
        {
            var now = Unsafe.ReadUnaligned<ulong>(verdicts + word) & (word == before.Length - 1 ? lastWordMask : ulong.MaxValue);
            if (now != before[word] || observer is not null)
            {
                before[word] = now;
                TakePrompt(word * 8, step, timeUs);
            }
        }

        latestUs = timeUs;
        if (waiting.Length > 0)
        {
            TakeWaiting(step);
        }
    }

    /// <summary>Takes the last verdicts, and closes every episode.</summary>
    public void Finish(long steps)
    {
        memory.Code.Finish(memory.State, memory.Inputs);
        TakeWaiting(steps - 1);
        foreach (var tally in Tallies)
        {
            tally.Change(Verdict.None, new(steps, steps, latestUs, latestUs, steps, []), latestUs, observer);
        }
    }

    private void TakePrompt(int first, long step, long timeUs)
    {
        for (var i = first; i < Math.Min(first + 8, prompt.Length); i++)
        {
            if ((Verdict)memory.State[promptOffset + i] is var verdict and not Verdict.None)
            {
                Deliver(prompt[i], verdict, step, timeUs, latestUs, step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeWaiting(long decidedStep)
    {
        var state = memory.State;
        foreach (var watch in waiting)
        {
            for (var take = memory.Code.Takes[watch.Index]!; take(state, memory.Inputs);)
            {
                var (verdict, timeUs) = ((Verdict)state[watch.VerdictAt], *(long*)(state + watch.TimeAt));
                if (verdict != watch.Latest || observer is not null)
                {
                    Deliver(watch.Index, verdict, *(long*)(state + watch.StepAt), timeUs, watch.LatestUs, decidedStep);
                }

                (watch.Latest, watch.LatestUs) = (verdict, timeUs);
            }
        }
    }

    private void Deliver(int watch, Verdict verdict, long step, long timeUs, long beforeUs, long decidedStep)
    {
        if (isBlind[watch])
        {
            return;
        }

        observer?.OnVerdict(watch, step, timeUs, verdict);
        if (watch < Tallies.Count && Tallies[watch] is var tally && tally.Current != verdict)
        {
            var isListed = verdict == Verdict.Fired && (tally.EpisodeCount < TriggerResult.MostListed || observer is not null);
            tally.Change(
                verdict,
                new(step, step, timeUs, timeUs, decidedStep, isListed ? Arguments(watches[watch]) : []),
                beforeUs,
                observer
            );
        }
    }

    private (string, Datum?)[] Arguments(WatchCode watch) =>
        [
            .. watch.Watch.Arguments.Select(argument =>
                (
                    argument.Name,
                    memory.Read(watch.Report["has"][argument.Name]).IsTrue ? memory.ReadAll(watch.Report["args"][argument.Name]) : null
                )
            ),
        ];

    private sealed record Waiting(int Index, int VerdictAt, int StepAt, int TimeAt)
    {
        public Verdict Latest { get; set; }

        public long LatestUs { get; set; }
    }
}
