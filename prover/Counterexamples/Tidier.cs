using System.Globalization;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Counterexamples;

/// <summary>Replaces a solver's arbitrary values by round ones, wherever the run still breaks its claim, so that what is left is what matters.</summary>
internal sealed class Tidier(SpecModel model, Term holds, IReadOnlyDictionary<Term, Scalar> defaults)
{
    private const long MostWork = 1_500_000;
    private const long SecondUs = 1_000_000;

    private static readonly int[] Digits = [1, 2, 3, 6];

    private readonly Stepper stepper = new(model.System, [holds]);

    public Valuation Tidy(Valuation rough)
    {
        var steps = rough
            .Steps.Select(step =>
                stepper.Free.ToDictionary(variable => variable, variable => step.GetValueOrDefault(variable, variable.Plainest))
            )
            .ToList();
        if (!Breaks(steps))
        {
            return rough;
        }

        foreach (var variable in stepper.Free.OrderBy(variable => !defaults.ContainsKey(variable)))
        {
            var isGap = variable == model.Host.Gap;
            var plain = defaults.TryGetValue(variable, out var tuned) ? tuned with { Type = variable.Type } : variable.Plainest;
            if (
                isGap && Set(steps[1..], variable, new(variable.Type, SecondUs))
                    ? Set(steps[..1], variable, plain)
                    : Set(steps, variable, plain)
            )
            {
                continue;
            }

            // A value that need not change is best kept the same throughout.
            var last = steps[^1][variable];
            if (!isGap && Rounder(last).Append(last).Any(value => Set(steps, variable, value)))
            {
                continue;
            }

            foreach (var (i, step) in steps.Index())
            {
                Scalar[] first =
                    !isGap ? [i > 0 ? steps[i - 1][variable] : plain, plain]
                    : i > 0 ? [new(variable.Type, SecondUs), plain]
                    : [plain];
                _ = first.Concat(Rounder(step[variable])).Any(value => Set([step], variable, value));
            }
        }

        return new(steps);

        bool Set(List<Dictionary<Term, Scalar>> some, Term variable, Scalar value)
        {
            var before = some.ConvertAll(step => step[variable]);
            if (before.TrueForAll(old => old == value))
            {
                return true;
            }

            some.ForEach(step => step[variable] = value);
            if (
                stepper.Work < MostWork
                && (!variable.Type.IsIntegral || new Bounds(value.Integer, value.Integer).IsWithin(variable.Bounds))
                && Breaks(steps)
            )
            {
                return true;
            }

            some.Zip(before).ToList().ForEach(pair => pair.First[variable] = pair.Second);
            return false;
        }
    }

    private static IEnumerable<Scalar> Rounder(Scalar value)
    {
        if (value.Type.Kind == ScalarKind.Bool)
        {
            return [];
        }

        double[] small = [1, -1, 10, 100, 1000, SecondUs, 10 * SecondUs];
        var rounded = double.IsFinite(value.Real)
            ? Digits.Select(digits => double.Parse(value.Real.ToString($"E{digits - 1}"), CultureInfo.InvariantCulture))
            : [];
        return small
            .Where(number => !(Math.Abs(number) > Math.Abs(value.Real)) || Math.Abs(number) == 1)
            .Concat(rounded)
            .Select(number => value.Type.IsFloating ? Scalar.OfReal(value.Type, number) : Scalar.OfInteger(value.Type, (Int128)number));
    }

    private bool Breaks(List<Dictionary<Term, Scalar>> steps) => stepper.Follow(new(steps)).All(isMet => isMet) && !stepper[holds].IsTrue;
}
