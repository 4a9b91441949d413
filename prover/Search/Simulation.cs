using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>
/// Seeded random runs that meet the assumptions. They find the counterexamples that hide behind <c>sin</c> or a long chain of
/// floats, and show which invariants are worth a try.
/// </summary>
internal sealed class Simulation
{
    private const int MostRuns = 150;
    private const int MostTries = 12;
    private const long MostWork = 2_000_000;

    private static readonly double[] Extremes =
    [
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.MaxValue,
        -0.0,
        1e-300,
    ];

    private readonly Problem problem;
    private readonly Stepper stepper;
    private readonly Random random = new(1);
    private readonly Scalar[] integers;
    private readonly Scalar[] floats;

    public Simulation(Problem problem, IEnumerable<Term> wanted)
    {
        (this.problem, stepper) = (problem, new(problem.System, wanted));
        var constants = stepper.Cone.Where(term => term.IsConstant).Select(term => term.Value).ToList();
        integers =
        [
            new(ScalarType.Int64, 0),
            .. constants.Where(value => value.Type.IsIntegral && value.Integer != Host.Lifetime.Greatest),
        ];
        floats = [new(ScalarType.Double, 0), .. constants.Where(value => value.Type.IsFloating)];
    }

    /// <summary>Whether tunables vary as inputs do. If not, they keep their defaults.</summary>
    public bool RetunesToo { get; init; }

    /// <summary>A term's value at the step in hand.</summary>
    public Scalar this[Term term] => stepper[term];

    /// <summary>Stops at each step of each run, and gives the run so far.</summary>
    public IEnumerable<Valuation> Steps(int length)
    {
        for (var run = 0; run < MostRuns && stepper.Work < MostWork && !problem.Stop.IsCancellationRequested; run++)
        {
            // Some runs hold their inputs still, which is what fills a tank or a counter.
            var (restless, steps) = (
                run % 3 == 0 ? 0.03
                : run % 3 == 1 ? 0.3
                : 1,
                new List<Dictionary<Term, Scalar>>()
            );
            stepper.Reset();
            while (steps.Count < length && stepper.Work < MostWork && Next(steps.LastOrDefault(), restless) is { } step)
            {
                steps.Add(step);
                yield return new(steps);
                stepper.MoveOn();
            }
        }
    }

    private Dictionary<Term, Scalar>? Next(Dictionary<Term, Scalar>? before, double restless)
    {
        var fallback = before ?? problem.Seed?.Steps[0] ?? [];
        var values = Varied(fallback, before is null ? 1 : restless, isFirst: before is null);
        for (var (tries, broken) = (0, stepper.Try(values)); broken > 0; tries++)
        {
            if (tries > MostTries)
            {
                return null;
            }

            // Climb toward the assumptions for a while, and then stay near what is known to meet them.
            var other = Varied(
                tries < MostTries / 2 ? values : fallback,
                tries == MostTries ? 0
                    : tries < MostTries / 2 ? 0.4
                    : 1.0 / stepper.Free.Count,
                before is null
            );
            if (stepper.Try(other) is var fewer && fewer <= broken)
            {
                (values, broken) = (other, fewer);
            }
        }

        return values;
    }

    private Dictionary<Term, Scalar> Varied(Dictionary<Term, Scalar> values, double share, bool isFirst) =>
        stepper.Free.ToDictionary(
            variable => variable,
            variable =>
                problem.Confirmer.Defaults.TryGetValue(variable, out var tuned) && !RetunesToo ? tuned
                : random.NextDouble() < share && !(isFirst && variable.Bounds == Host.Lifetime) ? Draw(variable)
                : values.GetValueOrDefault(variable, variable.Plainest)
        );

    private Scalar Draw(Term variable)
    {
        var type = variable.Type;
        if (variable.IsBool)
        {
            return Scalar.Of(random.Next(2) == 1);
        }

        if (type.IsFloating)
        {
            var (a, b) = (Pick(floats).Real, Pick(floats).Real);
            return Scalar.OfReal(
                type,
                random.Next(problem.Pool.OverReals ? 11 : 12) switch
                {
                    < 2 => a,
                    2 => -a,
                    < 6 => a + (b - a) * random.NextDouble(),
                    < 8 => a + random.NextDouble() * 2 - 1,
                    < 11 => (random.NextDouble() * 2 - 1) * Math.Pow(10, random.Next(4)),
                    _ => Pick(Extremes),
                }
            );
        }

        var (least, greatest) = (
            (Int128)variable.Bounds.Least,
            variable.Bounds == Host.Lifetime ? Host.HourUs : (Int128)variable.Bounds.Greatest
        );
        return Scalar.OfInteger(
            type,
            Int128.Clamp(
                random.Next(10) switch
                {
                    < 4 => Pick(integers).Integer + random.Next(-1, 2),
                    < 6 => Pick(integers).Integer * random.Next(100) / 100,
                    < 8 => random.Next(-3, 8),
                    8 => random.Next(2) == 0 ? least : greatest,
                    _ => Scalar.OfInteger(type, random.NextInt64()).Integer,
                },
                least,
                greatest
            )
        );
    }

    private T Pick<T>(T[] values) => values[random.Next(values.Length)];
}
