using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>One input at one step; for a fleet, one vehicle's slot of it.</summary>
internal sealed record InputSlot(Input Input, int Slot, IReadOnlyList<Term> Values, Term Fresh, Term Seen, Term UpdatedUs);

/// <summary>All that comes from outside a monitor at a step: the time, the inputs and the tunables, as free as <c>step</c> allows.</summary>
internal sealed class Host
{
    /// <summary>No run has more steps or microseconds than this, which is 73,000 years.</summary>
    public static readonly Bounds Lifetime = new(0, 1L << 61);

    /// <summary>The longest silence in a log that does not start a new run.</summary>
    public const long HourUs = 3_600_000_000;

    private const long LongestGapUs = 10_000 * HourUs;

    private readonly TransitionSystem system;
    private readonly TermPool pool;
    private readonly StepPolicy policy;
    private readonly Term isFirst;
    private readonly bool waits;

    // The earliest time that a record since the step before can have.
    private Term earliest;

    public Host(CheckedSpec spec, QueuelessProgram program, TransitionSystem system)
    {
        (this.system, pool, policy) = (system, system.Pool, spec.Step);
        var parts = program
            .Program.System.Equations.SelectMany(equation => equation.Needs.Append((equation as DelayEquation)?.Next))
            .SelectMany(term => term?.Flatten() ?? [])
            .ToList();
        var asked = parts.OfType<InputFact>().Select(fact => fact.Input).ToHashSet();
        IsTimed = spec.UsesAtEnd || asked.Count > 0 || parts.Exists(part => part is BuiltIn { Kind: BuiltInKind.Time });
        waits = policy.WaitForAll && spec.Inputs.Any(input => input.Default is null);

        Steps = TermPool.Variable("steps", ScalarType.UInt64, Lifetime);
        system.Remember(Steps, pool.Apply(Op.Add, Steps, 1));
        var begun = TermPool.Variable("begun", ScalarType.Bool);
        system.Remember(begun, pool.True);
        isFirst = pool.Not(begun);
        AtEnd = spec.UsesAtEnd ? TermPool.Variable("at_end", ScalarType.Bool) : pool.False;
        earliest = Time = TimeBefore = pool.Zero(ScalarType.Int64);
        IsTick = policy.EveryUs is not null && policy.Inputs.Count == 0 ? pool.Not(AtEnd) : pool.False;
        if (IsTimed)
        {
            AddTime(begun, policy.Inputs.Any(input => input.Model is not null));
        }

        // Where nothing can tell an input that holds its value from one that is updated to the same, it is always updated.
        var hasOtherSteps = spec.UsesAtEnd || IsTimed && policy.EveryUs is not null;
        Slots =
        [
            .. spec.Inputs.SelectMany(input =>
                Enumerable
                    .Range(0, input.PerVehicle ? spec.Fleet.Count : 1)
                    .Select(slot =>
                        input.Model is null && (asked.Contains(input) || hasOtherSteps && policy.Inputs.Contains(input))
                            ? Tracked(input, slot)
                            : Untracked(input, slot)
                    )
            ),
        ];
        if (policy.Inputs.Count > 0)
        {
            var causes = Slots
                .Where(slot => policy.Inputs.Contains(slot.Input))
                .Select(slot => pool.And(slot.Fresh, pool.Equal(slot.UpdatedUs, Time)));
            system.Rules.Add(pool.Any([IsTick, AtEnd, .. causes]));
        }

        foreach (var tunable in spec.Tunables)
        {
            Tunables[tunable] = [.. tunable.Type.Leaves(tunable.Name).Select(leaf => TermPool.Variable(leaf.Path, leaf.Type))];
        }
    }

    /// <summary>Whether anything in the spec depends on when steps and updates happen. If not, <see cref="Time"/> stays 0.</summary>
    public bool IsTimed { get; }

    /// <summary>How many steps came before this one.</summary>
    public Term Steps { get; }

    public Term Time { get; private set; }

    public Term TimeBefore { get; private set; }

    /// <summary>The variable that says how much time passes, if one does.</summary>
    public Term? Gap { get; private set; }

    public Term IsTick { get; private set; }

    public Term AtEnd { get; }

    /// <summary>What says how far a run has come.</summary>
    public IEnumerable<Term> Clock => [Steps, isFirst, Time];

    public IReadOnlyList<InputSlot> Slots { get; }

    public Dictionary<Tunable, IReadOnlyList<Term>> Tunables { get; } = [];

    /// <summary>What keeps a run within what a CSV can say, apart from its tunables. A proof never relies on it.</summary>
    public List<Term> Replayable { get; } = [];

    /// <summary>The time to give a step when nothing depends on it, such that replay makes no other step before.</summary>
    public long PlainTime(int step) =>
        policy.EveryUs is not { } period ? step * 1_000_000L
        : policy.Inputs.Count == 0 ? long.CreateSaturating((Int128)step * period)
        : waits && period > 1 ? Math.Min(step + 1, period - 1)
        : 0;

    /// <summary>Puts this step's terms where a program reads them.</summary>
    public void Load(Executor executor, Storage storage)
    {
        executor.Write(storage.State["steps"], [Steps]);
        executor.Write(storage.State["time_us"], [Time]);
        executor.Write(Parameters.TimeUs, [Time]);
        executor.Write(storage.Inputs["at_end"], [AtEnd]);
        foreach (var slots in Slots.GroupBy(slot => slot.Input.Name))
        {
            executor.Write(storage.Inputs["value"][slots.Key], slots.SelectMany(slot => slot.Values));
            executor.Write(storage.Inputs["fresh"][slots.Key], slots.Select(slot => slot.Fresh));
            executor.Write(storage.Inputs["seen"][slots.Key], slots.Select(slot => slot.Seen));
            executor.Write(storage.Inputs["updated_us"][slots.Key], slots.Select(slot => slot.UpdatedUs));
        }

        foreach (var (tunable, values) in Tunables)
        {
            executor.Write(storage.Inputs["tunables"][tunable.Name], values);
        }
    }

    private static Term Duration(string name, Bounds? bounds = null) => TermPool.Variable(name, ScalarType.Int64, bounds ?? Lifetime);

    private static string NameOf(Input input, int slot) => input.PerVehicle ? $"{input.Name}[{slot}]" : input.Name;

    private void AddTime(Term begun, bool stepsOnModel)
    {
        earliest = TimeBefore = Duration("time_before");
        Gap = Duration("gap");
        Time = pool.Apply(Op.Add, TimeBefore, Gap);
        if (policy.EveryUs is { } every)
        {
            AddTicks(Math.Min(every, (long)Lifetime.Greatest), stepsOnModel);
        }
        else if (policy.Inputs.Count == 0)
        {
            // With no inputs, each row is a step, and the first is at time 0.
            system.Rules.Add(pool.Implies(isFirst, pool.Apply(Op.Equal, Gap, 0)));
            Replayable.Add(pool.Apply(Op.LessOrEqual, Gap, HourUs));
        }

        system.Remember(TimeBefore, Time);
        system.Rules.Add(pool.Apply(Op.LessOrEqual, Time, (long)Lifetime.Greatest));
        Replayable.Add(pool.Apply(Op.LessOrEqual, Gap, LongestGapUs));
        if (!AtEnd.IsFalse)
        {
            var ended = TermPool.Variable("ended", ScalarType.Bool);
            system.Remember(ended, AtEnd);
            system.Rules.Add(pool.Not(ended));
            Replayable.Add(pool.Implies(AtEnd, begun));
        }
    }

    // A record at the very time of a tick comes before it, and the step at the end of a run comes after.
    private void AddTicks(long period, bool stepsOnModel)
    {
        var missed = waits ? Duration("ticks_missed", new(0, Lifetime.Greatest / period)) : pool.Zero(ScalarType.Int64);
        var left = IsTick.IsTrue ? pool.Number(ScalarType.Int64, period) : Duration("until_tick", new(0, period));
        var due = pool.Choice(isFirst, pool.Apply(Op.Multiply, missed, period), pool.Apply(Op.Add, TimeBefore, left));
        var afterTick = pool.Apply(Op.Max, pool.Apply(Op.Subtract, due, period - 1), 0);
        earliest = pool.Choice(isFirst, afterTick, pool.Apply(Op.Max, afterTick, TimeBefore));
        if (policy.Inputs.Count > 0)
        {
            IsTick = pool.And(pool.Not(AtEnd), TermPool.Variable("is_tick", ScalarType.Bool));

            // A row with a model's value would make a step of its own.
            Replayable.Add(
                pool.Not(
                    pool.And(
                        IsTick,
                        stepsOnModel ? pool.True
                            : waits ? isFirst
                            : pool.False
                    )
                )
            );
        }

        Time = pool.Choice(IsTick, due, pool.Apply(Op.Add, pool.Choice(pool.And(AtEnd, pool.Not(isFirst)), TimeBefore, earliest), Gap!));
        system.Rules.Add(pool.Choice(AtEnd, pool.Apply(Op.Less, Time, due), pool.AtMost(Time, due)));
        Replayable.Add(pool.Implies(isFirst, pool.Apply(Op.LessOrEqual, due, LongestGapUs)));
        if (left.IsVariable)
        {
            system.Remember(left, pool.Choice(IsTick, pool.Number(ScalarType.Int64, period), pool.Apply(Op.Subtract, due, Time)));
        }
    }

    private InputSlot Untracked(Input input, int slot) =>
        new(
            input,
            slot,
            [.. input.SlotType.Leaves(NameOf(input, slot)).Select(leaf => TermPool.Variable(leaf.Path, leaf.Type))],
            pool.True,
            pool.True,
            Time
        );

    private InputSlot Tracked(Input input, int slot)
    {
        var (name, makesSteps) = (NameOf(input, slot), policy.Inputs.Contains(input));
        var hasWaited = waits ? isFirst : pool.False;
        var fresh = pool.Not(TermPool.Variable($"{name}.is_stale", ScalarType.Bool));
        fresh = makesSteps ? pool.And(fresh, pool.Or(hasWaited, pool.Not(pool.Or(IsTick, AtEnd)))) : fresh;

        var (lag, updatedBefore) = (Duration($"{name}.lag"), Duration($"{name}.updated_before"));
        lag = makesSteps ? pool.Choice(hasWaited, lag, pool.Zero(lag.Type)) : lag;
        var updated = pool.Choice(fresh, pool.Apply(Op.Subtract, Time, lag), updatedBefore);
        system.Remember(updatedBefore, updated);
        system.Rules.Add(pool.AtMost(updatedBefore, TimeBefore));
        system.Rules.Add(pool.Implies(fresh, pool.AtMost(pool.Choice(isFirst, pool.Zero(lag.Type), earliest), updated)));
        Replayable.Add(pool.Implies(pool.And(hasWaited, fresh), pool.Apply(Op.Equal, lag, 0)));

        var seen = pool.True;
        if (input.Default is null)
        {
            system.Rules.Add(pool.Implies(isFirst, fresh));
        }
        else
        {
            var seenBefore = TermPool.Variable($"{name}.seen_before", ScalarType.Bool);
            system.Remember(seenBefore, seen = pool.Or(seenBefore, fresh));
        }

        var defaults = input.Default is null ? null : Evaluator.Leaves(input.Default).Skip((int)(slot * input.SlotType.LeafCount)).ToList();
        return new(
            input,
            slot,
            [
                .. input
                    .SlotType.Leaves(name)
                    .Select(
                        (leaf, i) =>
                        {
                            var before = TermPool.Variable($"{leaf.Path}.before", leaf.Type);
                            var value = pool.Choice(
                                fresh,
                                TermPool.Variable(leaf.Path, leaf.Type),
                                defaults is null ? before : pool.Choice(seen, before, pool.Constant(defaults[i]))
                            );
                            system.Remember(before, value);
                            return value;
                        }
                    ),
            ],
            fresh,
            seen,
            updated
        );
    }
}
