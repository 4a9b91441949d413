using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>Who sent a record. <paramref name="Slot"/> is the sender's in the fleet, 0 for the one vehicle, or -1 for anyone else.</summary>
internal readonly record struct Sender(int Slot = 0, byte System = 0, byte Component = 0, byte Instance = 0);

/// <summary>
/// One run of a monitor, from time 0. For each record, call <see cref="AdvanceTo"/> with its time and then, if the spec reads
/// it, <see cref="Feed"/> or <see cref="Write"/> and <see cref="Commit"/>. The run makes the steps that the spec asks for.
/// </summary>
internal sealed unsafe class MonitorRun
{
    private readonly RunMemory memory;
    private readonly VerdictCollector verdicts;
    private readonly IRunObserver? observer;
    private readonly IReadOnlySet<Input> unbound;
    private readonly Dictionary<FaultSite, FaultResult> firstFaults;
    private readonly int faultsAt;
    private readonly long periodUs;
    private RowWriter? rows;
    private long nextTickUs;
    private uint faults;

    public MonitorRun(CompiledMonitor monitor, IReadOnlySet<Input> unbound, IRunObserver? observer, MonitorRun? original = null)
    {
        (Monitor, this.unbound, this.observer) = (monitor, unbound, observer);
        memory = new(monitor, original?.memory);
        verdicts = new(monitor, memory, unbound, observer, original?.verdicts);
        rows = original?.rows is null ? null : new(monitor, memory, original.rows);
        firstFaults = new(original?.firstFaults ?? []);
        faultsAt = monitor.Layout.OffsetOf(Storage.State["faults"]);
        periodUs = monitor.Spec.Step.EveryUs ?? 0;
        nextTickUs = original?.nextTickUs ?? (periodUs > 0 ? 0 : long.MaxValue);
        (Steps, StepUs, NowUs, faults) = original is null ? default : (original.Steps, original.StepUs, original.NowUs, original.faults);
    }

    public CompiledMonitor Monitor { get; }

    /// <summary>Steps made so far.</summary>
    public long Steps { get; private set; }

    /// <summary>The time of the latest step.</summary>
    public long StepUs { get; private set; }

    /// <summary>The time of the latest record.</summary>
    public long NowUs { get; private set; }

    /// <summary>Each trigger's latest verdict and count of episodes, while the run goes on.</summary>
    public IReadOnlyList<Tally> Tallies => verdicts.Tallies;

    /// <summary>The earliest step about which a verdict may still come.</summary>
    public long OldestOpenStep =>
        Steps
        - Monitor.Program.Watches.Aggregate(1L, (most, watch) => watch.Queue is { } queue ? Math.Max(most, memory.Untaken(queue)) : most);

    private Storage Storage => Monitor.Program.Storage;

    /// <summary>A copy that goes its own way from here.</summary>
    public MonitorRun Fork(IRunObserver? follower = null) => new(Monitor, unbound, follower, this);

    /// <summary>A record has this time, so the periodic steps before it are made. Time never goes back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(long timeUs)
    {
        if (timeUs > nextTickUs)
        {
            TickUpTo(timeUs - 1);
        }

        NowUs = Math.Max(NowUs, timeUs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Feed(Decoder decoder, ReadOnlySpan<byte> payload, Sender sender = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(payload.Length, decoder.Size);
        fixed (byte* packet = payload)
        {
            if (decoder.Apply(memory.State, memory.Inputs, packet, NowUs, sender.System, sender.Component, sender.Instance, sender.Slot))
            {
                Step(NowUs);
            }
        }
    }

    /// <summary>Gives one part of an input a value of its type, in the row that <see cref="Commit"/> ends.</summary>
    public void Write(InputLeaf leaf, Scalar value) => (rows ??= new(Monitor, memory, null)).Write(leaf, value);

    /// <summary>Ends a row. For a spec with neither inputs nor a period, every row is a step.</summary>
    public void Commit()
    {
        if (rows?.Commit(NowUs) == true || periodUs == 0 && Monitor.Spec.Inputs.Count == 0)
        {
            Step(NowUs);
        }
    }

    /// <summary>Changes a tunable, as a command in flight would. The values are its scalars, in order.</summary>
    public void Tune(Tunable tunable, IEnumerable<Scalar> values)
    {
        var start = Monitor.Layout.OffsetOf(Storage.Inputs["tunables"][tunable.Name]);
        foreach (var (leaf, value) in Monitor.Layout.Leaves(tunable.Type, start).Zip(values))
        {
            value.Write(memory.InputsAt(leaf.Offset));
        }
    }

    /// <summary>Makes a step whatever the spec's <c>step</c> says, as a simulation does. Do not mix it with periodic steps.</summary>
    public void ForceStep(long timeUs)
    {
        (NowUs, nextTickUs) = (timeUs, long.MaxValue);
        rows?.Commit(timeUs);
        Step(timeUs);
    }

    /// <summary>A place in the inputs, or in the state's <c>now</c>, <c>verdict</c> or <c>report</c>.</summary>
    public Datum Read(Place place) => memory.ReadAll(place);

    /// <summary>A signal's value at the latest step, or null if it has none.</summary>
    public Datum? Read(Signal signal) =>
        signal.Known is null || memory.Read(Storage[signal.Known]).IsTrue ? memory.ReadAll(Storage[signal.Value]) : null;

    /// <summary>A quick way to read one scalar of the inputs or of the state's <c>now</c> at every step.</summary>
    public Func<Scalar> Reader(ScalarType type, RootKind root, int offset) =>
        () => Scalar.Read(type, new((root == RootKind.State ? memory.State : memory.Inputs) + offset, type.WireSize));

    /// <summary>A quick way to read a scalar signal at every step.</summary>
    public Func<Scalar?> Reader(Signal signal)
    {
        var known = signal.Known is null ? null : Reader(ScalarType.Bool, RootKind.State, Monitor.Layout.OffsetOf(Storage[signal.Known]));
        var value = Reader((ScalarType)signal.Value.Type, RootKind.State, Monitor.Layout.OffsetOf(Storage[signal.Value]));
        return () => known is null || known().IsTrue ? value() : null;
    }

    /// <summary>Ends the run at the time of its latest record.</summary>
    public RunResult Finish()
    {
        TickUpTo(NowUs);
        if (Monitor.Spec.UsesAtEnd)
        {
            Scalar.Of(true).Write(memory.At(Storage.Inputs["at_end"]));
            Step(NowUs);
        }

        verdicts.Finish(Steps);
        NoteFaults();
        observer?.OnFinish();
        return RunSummary.Of(this, unbound, firstFaults.Values);
    }

    private void TickUpTo(long timeUs)
    {
        for (; nextTickUs <= timeUs && nextTickUs != long.MaxValue; nextTickUs = long.CreateSaturating((Int128)nextTickUs + periodUs))
        {
            Step(nextTickUs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(long timeUs)
    {
        if (!memory.Code.Advance(memory.State, memory.Inputs, timeUs))
        {
            return;
        }

        StepUs = timeUs;
        Steps++;
        observer?.OnStep(this);
        verdicts.AfterStep(Steps - 1, timeUs);
        if (*(uint*)(memory.State + faultsAt) != faults)
        {
            NoteFaults();
        }

        memory.MakeRoom();
    }

    private void NoteFaults()
    {
        faults = *(uint*)(memory.State + faultsAt);
        var counts = (uint*)(memory.State + Monitor.Layout.OffsetOf(Storage.State.Type, "faults_at"));
        foreach (var site in Storage.Sites)
        {
            if (counts[site.Index] > 0 && !firstFaults.ContainsKey(site))
            {
                firstFaults[site] = new(site, 1, Math.Max(Steps - 1, 0), StepUs);
            }
        }
    }
}
