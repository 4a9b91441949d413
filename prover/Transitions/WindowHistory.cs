using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>
/// One past window as a row of its latest entries, newest first. It gives the interpreter's value for as long as the window fits
/// the row. Entries that have fallen off the end may have been anything, so a proof holds however many steps a window takes in.
/// </summary>
/// <param name="overflows">Told when a sum overflows.</param>
internal sealed class WindowHistory(
    TransitionSystem system,
    WindowEquation window,
    Term active,
    Term reset,
    Term clock,
    Action<Term> overflows
)
{
    private const int MostSteps = 128;
    private const int MostSamples = 16;
    private const int MostRuns = 8;

    // No run has room for more entries in one window: replay refuses it, and flight reports a fault.
    private const int MostEntries = 1 << 27;

    private readonly TermPool pool = system.Pool;

    // Any other clock is converted to an unsigned number.
    private bool CountsSteps => window.Clock is not Cast;

    private bool FitsByStep => CountsSteps && window.High <= MostSteps;

    public Term Since(Term holds, Term happens, long low)
    {
        if (FitsByStep)
        {
            List<Term> stands = [happens];
            for (var age = 1; age <= window.High; age++)
            {
                var before = Cell($"ago{age}", ScalarType.Bool);
                Set(before, stands[^1]);
                stands.Add(pool.And(holds, Kept(before)));
            }

            return pool.Any(stands.Skip((int)low));
        }

        var most = window.High / ((Int128)window.High - low + 2) + 1;
        var runs = Enumerable
            .Range(0, (int)Int128.Min(most, MostRuns))
            .Select(i =>
                (Used: Cell($"used{i}", ScalarType.Bool), First: Cell($"first{i}", clock.Type), Last: Cell($"last{i}", clock.Type))
            )
            .ToList();
        var live = runs.ConvertAll(run => pool.All(holds, Kept(run.Used), IsInside(run.Last)));
        var joins = pool.And(live[0], pool.Apply(Op.LessOrEqual, Age(runs[0].Last), window.High - low + 1));
        var shifts = pool.And(happens, pool.Not(joins));
        var found = pool.False;
        for (var i = 0; i < runs.Count; i++)
        {
            var used = pool.Choice(shifts, i == 0 ? pool.True : live[i - 1], live[i]);
            var first = pool.Choice(shifts, i == 0 ? clock : runs[i - 1].First, runs[i].First);
            Set(runs[i].Used, used);
            Set(runs[i].First, first);
            Set(runs[i].Last, i == 0 ? pool.Choice(happens, clock, runs[0].Last) : pool.Choice(shifts, runs[i - 1].Last, runs[i].Last));
            found = pool.Or(found, pool.And(used, pool.Apply(Op.GreaterOrEqual, Age(first), low)));
        }

        return most <= MostRuns
            ? found
            : pool.Or(found, pool.And(Lacks(pool.And(shifts, live[^1]), runs[^1].Last, holds), Anything(ScalarType.Bool)));
    }

    /// <param name="most">The most steps that the window can hold, if that is known.</param>
    public Term Fold(Op join, Term sample, Int128? most)
    {
        var length = (int)Int128.Min((most ?? MostEntries) - 1, most <= MostSteps + 1 ? MostSteps : MostSamples);
        List<Entry> entries = [new(pool.True, sample, clock, pool.False)];
        List<Term> olderCells = [];
        var (flips, falls) = (pool.False, pool.False);

        // One more entry than can be inside, to see it leave.
        for (var i = 0; i <= length; i++)
        {
            var (used, value, older) = (
                Cell($"used{i}", ScalarType.Bool),
                Cell($"value{i}", sample.Type, sample.Bounds),
                Cell($"older{i}", ScalarType.Bool)
            );
            var at = CountsSteps ? clock : Cell($"at{i}", clock.Type);
            var live = pool.And(
                Kept(used),
                CountsSteps
                    ? i < window.High
                        ? pool.True
                        : pool.False
                    : IsInside(at)
            );
            Set(used, entries[i].IsLive);
            Set(value, entries[i].Value);
            if (!CountsSteps)
            {
                Set(at, entries[i].At);
            }

            olderCells.Add(older);
            entries.Add(new(live, value, at, older));
            (flips, falls) = (pool.Or(flips, pool.All(Kept(used), pool.Not(live), pool.Not(older))), live);
        }

        var lacks = most - 1 <= length ? pool.False : Lacks(falls, entries[^1].At, pool.True);
        entries = [entries[0], .. entries[1..^1].Select(entry => entry with { IsOlder = pool.Or(entry.IsOlder, flips) })];
        olderCells.Zip(entries).ToList().ForEach(pair => Set(pair.First, pair.Second.IsOlder));
        var known = entries
            .Skip(1)
            .Aggregate(
                sample,
                (total, entry) =>
                    join == Op.Add && !sample.Type.IsFloating
                        ? pool.Apply(join, total, pool.Choice(entry.IsLive, entry.Value, pool.Zero(sample.Type)))
                        : pool.Choice(entry.IsLive, pool.Apply(join, entry.Value, total), total)
            );
        if (join != Op.Add)
        {
            return pool.Choice(lacks, pool.Apply(join, Anything(sample.Type, sample.Bounds), known), known);
        }

        // Rounding and overflow depend on the order of the additions, which is unknown for good once an entry has fallen off.
        var count = (System.Numerics.BigInteger)(most ?? MostEntries);
        var hasLost = lacks.IsFalse ? lacks : Ever(falls);
        var inOrder = SumInOrder(entries);
        if (sample.Type.IsFloating && !pool.OverReals)
        {
            return pool.Choice(hasLost, Anything(sample.Type), inOrder);
        }

        var rest = Bounds.Unwrapped(Op.Multiply, sample.Type, sample.Bounds, new(0, count));
        if (sample.Type.IsSigned && !rest.IsWithin(Bounds.Of(sample.Type)))
        {
            overflows(pool.And(active, hasLost));
        }

        var others = Bounds.Unwrapped(
            Op.Multiply,
            sample.Type,
            sample.Bounds,
            new(0, System.Numerics.BigInteger.Max(count - entries.Count, 0))
        );
        return pool.Choice(lacks, pool.Apply(join, Anything(sample.Type, others.Wrapped(sample.Type)), known), known);
    }

    // As the step program adds: the older entries from the newest back, the newer ones from the oldest on, and then the two.
    private Term SumInOrder(List<Entry> entries)
    {
        var nothing = (Has: pool.False, Sum: entries[0].Value);
        var older = entries.Aggregate(nothing, (total, entry) => Add(total, pool.And(entry.IsLive, entry.IsOlder), entry.Value));
        var newer = Enumerable
            .Reverse(entries)
            .Aggregate(nothing, (total, entry) => Add(total, pool.And(entry.IsLive, pool.Not(entry.IsOlder)), entry.Value));
        return Add(newer, older.Has, older.Sum).Sum;

        (Term Has, Term Sum) Add((Term Has, Term Sum) total, Term counts, Term value)
        {
            overflows(value.Type.IsSigned ? pool.All(active, counts, total.Has, pool.Faults(Op.Add, total.Sum, value)) : pool.False);
            return (
                pool.Or(total.Has, counts),
                pool.Choice(counts, pool.Choice(total.Has, pool.Apply(Op.Add, total.Sum, value), value), total.Sum)
            );
        }
    }

    // Whether an entry that has fallen off the row may still be inside the window.
    private Term Lacks(Term falls, Term fallenAt, Term holds)
    {
        var (lacked, at) = (Cell("lacks", ScalarType.Bool), Cell("lost_at", clock.Type));
        var lacks = pool.Or(falls, pool.All(holds, Kept(lacked), IsInside(at)));
        Set(lacked, lacks);
        Set(at, pool.Choice(falls, fallenAt, at));
        return lacks;
    }

    private Term Ever(Term happens)
    {
        var before = Cell("has_lost", ScalarType.Bool);
        var ever = pool.Or(happens, Kept(before));
        Set(before, ever);
        return ever;
    }

    private Term Age(Term at) => pool.Apply(Op.Subtract, clock, at);

    private Term IsInside(Term at) => pool.Apply(Op.LessOrEqual, Age(at), window.High);

    private Term Kept(Term flag) => pool.And(pool.Not(reset), flag);

    private Term Anything(ScalarType type, Bounds? bounds = null) =>
        TermPool.Variable($"{window.Target.Name}.rest", type, type.IsIntegral ? bounds : null);

    private Term Cell(string name, ScalarType type, Bounds? bounds = null) =>
        TermPool.Variable($"{window.Target.Name}.{name}", type, type.IsIntegral ? bounds?.Union(new(0, 0)) : null);

    private void Set(Term cell, Term next) => system.Remember(cell, pool.Choice(active, next, cell.IsBool ? Kept(cell) : cell));

    private sealed record Entry(Term IsLive, Term Value, Term At, Term IsOlder);
}
