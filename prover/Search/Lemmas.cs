using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>A guess at an invariant. In a list, it implies the later ones of its <paramref name="Family"/>.</summary>
internal sealed record Lemma(Claim Claim, object Family)
{
    public static IEnumerable<Term> Strongest(IEnumerable<Lemma> lemmas) =>
        lemmas.DistinctBy(lemma => lemma.Family).Select(lemma => lemma.Claim.Holds);
}

/// <summary>
/// Guesses invariants that random runs bear out: ranges, remainders, orders and sums of memory and streams, each perhaps only while
/// a flag is set or a machine is in some state. Induction keeps those that are true.
/// </summary>
internal sealed class Lemmas
{
    private const int MostLemmas = 500;
    private const int MostFlags = 24;
    private const int MostNumbers = 24;
    private const int MostLimits = 10;
    private const int MostSamples = 1500;

    private readonly TermPool pool;
    private readonly List<(int Rank, Term Holds, object Family)> guesses = [];
    private readonly Dictionary<Term, List<Scalar>> samples;
    private readonly List<Scalar> limits;

    private Lemmas(Problem problem, IEnumerable<Term> claims)
    {
        var (system, host) = (problem.System, problem.Model.Host);
        pool = system.Pool;
        var cone = system.Influences(claims);
        var whole = cone.Concat(system.Influences(system.Assumptions.Select(assumption => assumption.Holds))).Distinct().ToList();
        var (inCone, order) = (cone.ToHashSet(), whole.Index().ToDictionary(pair => pair.Item, pair => pair.Index));
        limits =
        [
            .. whole
                .Where(term => term is { IsConstant: true, IsBool: false })
                .Select(term => term.Value)
                .Where(value => value.Integer != Host.Lifetime.Greatest),
        ];
        List<(Term Term, ScalarType Type)> subjects =
        [
            .. system
                .Registers.Values.Where(register => order.ContainsKey(register.Variable))
                .OrderBy(register => order[register.Variable])
                .Select(register => (register.Variable, register.Type)),
            .. system
                .Columns.Where(column => !column.IsInput && column.Term.Parts.Length > 0 && inCone.Contains(column.Term))
                .Select(column => (column.Term, column.Type)),
        ];

        // Stamps keep the time as an unsigned number.
        var before = problem.Model.Rewrite(host.TimeBefore);
        List<Term> clocks = order.ContainsKey(before) && !before.IsConstant ? [pool.Cast(before, ScalarType.UInt64)] : [];
        var numbers = clocks
            .Concat(subjects.Where(subject => !subject.Term.IsBool).Select(subject => subject.Term))
            .Distinct()
            .Take(MostNumbers)
            .ToList();
        var states = subjects.SelectMany(subject =>
            (subject.Type as EnumType)?.Entries.Take(MostFlags).Select(entry => pool.Apply(Op.Equal, subject.Term, entry.Value)) ?? []
        );
        var flags = subjects
            .Where(subject => subject.Term.IsBool)
            .Select(subject => subject.Term)
            .Concat(states)
            .Distinct()
            .Take(MostFlags)
            .ToList();
        samples = flags.Concat(numbers).ToDictionary(term => term, _ => new List<Scalar>());
        var simulation = new Simulation(problem, samples.Keys) { RetunesToo = true };
        var count = 0;
        foreach (var _ in simulation.Steps(48).Take(MostSamples))
        {
            count++;
            samples.ToList().ForEach(pair => pair.Value.Add(simulation[pair.Key]));
        }

        List<int> all = [.. Enumerable.Range(0, count)];
        GuessNumbers(pool.True, all, numbers);
        foreach (var (flag, value) in flags.SelectMany(flag => new[] { (flag, true), (flag, false) }))
        {
            var (guard, rows) = (value ? flag : pool.Not(flag), all.FindAll(row => samples[flag][row].IsTrue == value));
            if (rows.Count == 0)
            {
                Add(0, pool.Not(guard));
                continue;
            }

            foreach (
                var other in flags
                    .TakeWhile(other => other != flag)
                    .Where(other => rows.TrueForAll(row => samples[other][row] == samples[other][rows[0]]))
            )
            {
                Add(1, pool.Implies(guard, samples[other][rows[0]].IsTrue ? other : pool.Not(other)));
            }

            GuessNumbers(guard, rows, numbers);
        }
    }

    public static IReadOnlyList<Lemma> For(Problem problem, IEnumerable<Term> claims) =>
        [
            .. new Lemmas(problem, claims)
                .guesses.Where(guess => !guess.Holds.IsConstant)
                .OrderBy(guess => guess.Rank)
                .DistinctBy(guess => guess.Holds)
                .Take(MostLemmas)
                .Select(guess => new Lemma(new(guess.Holds), guess.Family)),
        ];

    private static bool Test(Op op, Scalar a, Scalar b) => Arithmetic.Apply(op, a, b).Value.IsTrue;

    private void Add(int rank, Term holds, object? family = null) => guesses.Add((rank, holds, family ?? holds));

    private void GuessNumbers(Term guard, List<int> rows, List<Term> numbers)
    {
        foreach (var (i, a) in numbers.Index())
        {
            GuessRange(guard, rows, a, Op.LessOrEqual);
            GuessRange(guard, rows, a, Op.GreaterOrEqual);
            if (a.Type.IsIntegral && rows.Count > 0)
            {
                GuessRemainder(guard, rows, a);
            }

            foreach (var b in numbers.Take(i))
            {
                GuessOrder(guard, rows, a, b);
                GuessOrder(guard, rows, b, a);
                if (a.Type.IsIntegral && b.Type.IsIntegral && guard.IsTrue)
                {
                    GuessLine(rows, a, b);
                    GuessLine(rows, b, a);
                }
            }
        }
    }

    // The limits are the spec's own constants, since a short run may come nowhere near the true one.
    private void GuessRange(Term guard, List<int> rows, Term number, Op op)
    {
        var (type, values) = (number.Type, samples[number]);
        if (rows.Exists(row => type.IsFloating && double.IsNaN(values[row].Real)))
        {
            return;
        }

        var own = limits.Where(limit => limit.Type.IsFloating == type.IsFloating).Append(new(type, 0));
        var near = type.IsFloating
            ? own.SelectMany(limit => new[] { limit.Real, -limit.Real }).Select(limit => Scalar.OfReal(type, limit))
            : own.SelectMany(limit => new[] { limit.Integer - 1, limit.Integer, limit.Integer + 1 })
                .Where(limit => limit >= type.Least && limit <= type.Greatest)
                .Select(limit => Scalar.OfInteger(type, limit));
        var (worst, worstAnywhere) = (Worst(rows.Select(row => values[row])), Worst(values));
        var tried = near.Concat(worst is { } seen ? [seen] : [])
            .Distinct()
            .Where(limit => worst is null || Test(op, worst.Value, limit))
            .Where(limit => guard.IsTrue || !Test(op, worstAnywhere!.Value, limit))
            .OrderBy(limit => op == Op.LessOrEqual ? limit.Real : -limit.Real)
            .ThenBy(limit => op == Op.LessOrEqual ? limit.Integer : -limit.Integer);
        foreach (var (rank, limit) in tried.Take(MostLimits).Index())
        {
            Add(guard.IsTrue ? rank / 3 : rank + 2, pool.Implies(guard, pool.Apply(op, number, pool.Constant(limit))), (guard, number, op));
        }

        Scalar? Worst(IEnumerable<Scalar> among) =>
            among.Aggregate((Scalar?)null, (most, value) => most is { } known && Test(op, value, known) ? known : value);
    }

    private void GuessRemainder(Term guard, List<int> rows, Term number)
    {
        var first = samples[number][rows[0]].Integer;
        var stride = (Int128)
            rows.Aggregate(
                BigInteger.Zero,
                (common, row) => BigInteger.GreatestCommonDivisor(common, samples[number][row].Integer - first)
            );
        if (
            stride > 1
            && stride <= number.Type.Greatest
            && (guard.IsTrue || samples[number].Exists(value => (value.Integer - first) % stride != 0))
        )
        {
            // Only a power of two survives wrapping.
            var mask = (stride & -stride) - 1;
            Add(guard.IsTrue ? 0 : 4, pool.Implies(guard, pool.Apply(Op.Equal, pool.Apply(Op.BitAnd, number, mask), first & mask)));
            Add(guard.IsTrue ? 1 : 5, pool.Implies(guard, pool.Apply(Op.Equal, pool.Apply(Op.Remainder, number, stride), first % stride)));
        }
    }

    private void GuessOrder(Term guard, List<int> rows, Term a, Term b)
    {
        foreach (var op in a.Type == b.Type ? [Op.Less, Op.LessOrEqual] : Array.Empty<Op>())
        {
            var (left, right) = (samples[a], samples[b]);
            if (
                rows.TrueForAll(row => Test(op, left[row], right[row]))
                && (guard.IsTrue || !left.Zip(right).All(pair => Test(op, pair.First, pair.Second)))
            )
            {
                Add(guard.IsTrue ? 0 : 2, pool.Implies(guard, pool.Apply(op, a, b)), (guard, a, b));
            }
        }
    }

    private void GuessLine(List<int> rows, Term y, Term x)
    {
        var (xs, ys) = (samples[x], samples[y]);
        if (
            rows.FindIndex(row => xs[row] != xs[0]) is var other and >= 0
            && (ys[other].Integer - ys[0].Integer) / (xs[other].Integer - xs[0].Integer) is var slope
            && slope != 0
            && rows.TrueForAll(row =>
                Scalar.OfInteger(y.Type, ys[0].Integer + slope * (xs[row].Integer - xs[0].Integer)).Bits == ys[row].Bits
            )
        )
        {
            Add(
                0,
                pool.Equal(
                    y,
                    pool.Apply(Op.Add, pool.Apply(Op.Multiply, pool.Cast(x, y.Type), slope), ys[0].Integer - slope * xs[0].Integer)
                )
            );
        }
    }
}
