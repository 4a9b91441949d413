using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Arrays, structs and comprehensions.</summary>
internal sealed partial class TermMaker
{
    private static Term Index(Loop loop) => new("INDEX", Sort.Int32) { Name = loop.Index };

    /// <summary>An index that is constant in each round of the loops around it, and in range.</summary>
    private Term Subscript(int length, Scope scope)
    {
        if (scope.Loops.Count == 0 || dice.Percent(15))
        {
            return Small(dice.Between(0, length - 1));
        }

        var loop = dice.Pick(scope.Loops);
        return loop.To <= length && dice.Percent(80)
            ? Index(loop)
            : new("%", Sort.Int32, new Term("+", Sort.Int32, Index(loop), Small(1)), Small(length));
    }

    private Term AnyIndex(int length, Scope scope, int depth) =>
        dice.Percent(50) ? Subscript(length, scope) : Make(dice.Pick(Sort.Integers), scope, depth);

    private Term Part(Term whole, Scope scope)
    {
        var field = dice.Between(0, whole.Sort.Parts.Count - 1);
        return whole.Sort.Family == Family.Struct
            ? new("FIELD", whole.Sort.Parts[field], whole) { Number = field }
            : Element(whole, Subscript(whole.Sort.Parts.Count, scope));
    }

    // A constant index of a fleet's input reads one vehicle's slot, and waits for no other.
    private static Term Element(Term array, Term index) =>
        array is { Op: "INPUT", Number: > 0 } && IsFixed(index)
            ? new("INPUT", array.Sort.Parts[0], index) { Name = array.Name }
            : new("ELEMENT", array.Sort.Parts[0], array, index);

    private static bool IsFixed(Term index) => index.Op is "INDEX" or "LITERAL" || (index.Op is "+" or "%" && index.Args.All(IsFixed));

    private Term Select(Sort sort, Scope scope, int depth)
    {
        var holders = sorts.Where(holder => holder.Parts.Contains(sort)).ToList();
        var whole = Make(holders.Count > 0 ? dice.Pick(holders) : sort.Times(dice.Between(1, 3)), scope, depth);
        return whole.Sort.Family == Family.Array
            ? Element(whole, AnyIndex(whole.Sort.Parts.Count, scope, depth))
            : new("FIELD", sort, whole) { Number = whole.Sort.Parts.ToList().LastIndexOf(sort) };
    }

    private Term Compose(Sort sort, Scope scope, int depth)
    {
        if (sort.Parts.Count <= 4 && dice.Percent(50))
        {
            return new(
                "BUILD",
                sort,
                [
                    .. sort.Parts.Select(part =>
                        sort.Family == Family.Struct ? Fitting(part, scope, depth - 1) : Make(part, scope, depth - 1)
                    ),
                ]
            );
        }

        var field = dice.Between(0, sort.Parts.Count - 1);
        var (whole, part) = (Make(sort, scope, depth), Fitting(sort.Parts[field], scope, depth));
        return sort.Family == Family.Struct
            ? new("with", sort, whole, part) { Number = field }
            : new("with", sort, whole, AnyIndex(sort.Parts.Count, scope, depth), part);
    }

    private Term? Comprehension(Sort sort, Scope scope, int depth)
    {
        if (sort.Family == Family.Array)
        {
            return Gather("array", sort, [new(dice.Name("i"), 0, sort.Parts.Count)], scope, inner => Make(sort.Parts[0], inner, depth));
        }

        if (sort == Sort.Bool)
        {
            return Gather(dice.Pick("all", "any"), sort, Ranges(scope, mayBeEmpty: true), scope, inner => Make(sort, inner, depth));
        }

        return !sort.IsNumber
            ? null
            : Exactly(
                sort,
                dice.Between(0, 2) switch
                {
                    0 => Gather("count", Sort.Int32, Ranges(scope, mayBeEmpty: true), scope, inner => Make(Sort.Bool, inner, depth)),
                    1 => Gather(
                        "sum",
                        sort.Promoted,
                        Ranges(scope, mayBeEmpty: false),
                        scope,
                        inner => Make(sort, inner, depth).Widened(sort.Promoted)
                    ),
                    _ => Gather(dice.Pick("min", "max"), sort, Ranges(scope, mayBeEmpty: false), scope, inner => Make(sort, inner, depth)),
                }
            );
    }

    private static Term Gather(string op, Sort sort, Loop[] loops, Scope scope, Func<Scope, Term> item) =>
        new(op, sort, item(scope with { Loops = [.. scope.Loops, .. loops] })) { Loops = loops };

    // A long range becomes a loop in the step program, and a short one is written out.
    private Loop[] Ranges(Scope scope, bool mayBeEmpty)
    {
        var from = dice.Pick(0, 0, 0, 1);
        var outer = new Loop(
            dice.Name("i"),
            from,
            from + (scope.Loops.Count == 0 && dice.Percent(25) ? dice.Pick(9, 17) : dice.Between(2, 4))
        );
        return outer.To > 10 || scope.Loops.Count > 0 || dice.Percent(75)
            ? [outer]
            : [outer, mayBeEmpty || dice.Percent(50) ? new(dice.Name("i"), 0, outer.To, outer.Index) : new(dice.Name("i"), 0, 2)];
    }
}
