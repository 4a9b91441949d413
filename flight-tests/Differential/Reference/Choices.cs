using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>The operations without memory that may leave an operand, and so its faults, unused.</summary>
internal static class Choices
{
    public static Value Apply(Term term, IReadOnlyList<Value> x) =>
        term.Op switch
        {
            "if" => x[x[0].IsTrue ? 1 : 2].With(x[0].Faults),
            "and" => Value.Of(x[0].Truth & x[1].Truth).With(Guarded(x, x[0].Truth != false)),
            "or" => Value.Of(x[0].Truth | x[1].Truth).With(Guarded(x, x[0].Truth != true)),
            "implies" => Value.Of(!x[0].Truth | x[1].Truth).With(Guarded(x, x[0].Truth != false)),
            "BETWEEN" => Value.Of(Operations.AtMost(x[0], x[1]) && Operations.Less(x[1], x[2])).With(x[1].Faults | Unused(x)),
            "in" => Value.Of(x.Skip(1).Any(item => Operations.Same(x[0], item))).With(x[0].Faults | Unused(x)),
            "FIELD" => x[0].Parts[term.Number].With(x[0].Unused),
            "ELEMENT" => (IsInside(x[0], x[1]) ? x[0].Parts[(int)x[1].Whole] : Value.Zero(term.Sort).With(Faults.Certain)).With(
                x[0].Unused | x[1].Faults
            ),
            "with" when term.Number >= 0 => Replaced(x[0], term.Number, x[1]).With(Unused(x)),
            "with" => (IsInside(x[0], x[1]) ? Replaced(x[0], (int)x[1].Whole, x[2]) : Replaced(x[0], -1, x[2]).With(Faults.Certain)).With(
                Unused(x)
            ),
            _ => Operations.Apply(term, x),
        };

    public static Value Gather(Term term, IReadOnlyList<Value> items) =>
        term.Op switch
        {
            "all" => Value.Of(items.Aggregate((bool?)true, (all, item) => all & item.Truth)).With(Unused(items)),
            "any" => Value.Of(items.Aggregate((bool?)false, (any, item) => any | item.Truth)).With(Unused(items)),
            "count" => items.Select(item => item with { Sort = term.Sort }).Aggregate(Value.Zero(term.Sort), Operations.Add),
            "sum" => items.DefaultIfEmpty(Value.Zero(term.Sort)).Aggregate(Operations.Add),
            "min" => items.Aggregate(Operations.Min),
            "max" => items.Aggregate(Operations.Max),
            _ => Operations.Apply(new("BUILD", term.Sort), items),
        };

    /// <summary>A Boolean operator is due with the first operand that decides it alone, or else with the last.</summary>
    public static int Due(string op, IReadOnlyList<Flow> args, int step) =>
        op == "if"
            ? args[args[0][step].IsTrue ? 1 : 2].DueAt(step)
            : args.Where((arg, i) => op is "and" or "or" or "implies" && arg[step].Truth == (op == "or" || (op == "implies" && i == 1)))
                .Select(arg => arg.DueAt(step))
                .DefaultIfEmpty(args.Max(arg => arg.DueAt(step)))
                .Min();

    private static Faults Guarded(IReadOnlyList<Value> x, bool usesSecond) => x[0].Faults | (usesSecond ? x[1].Faults : Faults.None);

    private static Faults Unused(IReadOnlyList<Value> x) => x.Aggregate(Faults.None, (all, value) => all | value.Unused);

    private static bool IsInside(Value array, Value index) => index.Whole >= 0 && index.Whole < array.Parts.Count;

    private static Value Replaced(Value whole, int index, Value part) =>
        new(whole.Sort) { Parts = [.. whole.Parts.Select((old, i) => i == index ? part with { Faults = Faults.None } : old)] };
}
