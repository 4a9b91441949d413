using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Delays, temporal operators, windows and calls.</summary>
internal sealed partial class TermMaker
{
    /// <summary>A Boolean that depends on the future, with past and future operators nested in any order.</summary>
    public Term Future(Scope scope, int depth)
    {
        Term Operand() => depth > 0 && dice.Percent(55) ? Future(scope, depth - 1) : Make(Sort.Bool, scope, dice.Pick(0, 0, 1, 2));
        return dice.Between(depth > 0 ? 0 : 8, 15) switch
        {
            0 when dice.Percent(40) => new("if", Sort.Bool, Make(Sort.Bool, scope, 1), Operand(), Operand()),
            <= 2 => Logic(Operand),
            <= 6 => Past(scope, Operand),
            7 when scope.Loops.Count == 0 => Gather(
                dice.Pick("all", "any"),
                Sort.Bool,
                Ranges(scope, mayBeEmpty: true),
                scope,
                inner => Future(inner, depth - 1)
            ),
            8 or 9 when scope.Futures.Count > 0 => dice.Pick(scope.Futures),
            8 when FutureNodes.Count > 0 && dice.Pick(FutureNodes) is var node => new(
                "CALL",
                Sort.Bool,
                [.. node.Parameters.Select(parameter => Make(parameter.Sort, scope, 1))]
            )
            {
                Name = node.Name,
            },
            10 => new("next", Sort.Bool, Operand()),
            <= 13 => Windowed(new(dice.Pick("eventually", "always"), Sort.Bool, Operand()), scope, isBounded: true),
            _ => Windowed(new(dice.Pick("until", "release"), Sort.Bool, Operand(), Operand()), scope, isBounded: true),
        };
    }

    /// <summary>A recursive definition that leaves its type to be inferred, as in <c>(0 fby s) + x</c>.</summary>
    public Term Accumulated(string name, Scope scope)
    {
        var added = Make(Number(), scope, 1);
        var (op, sort) = dice.Percent(60) ? (dice.Pick("+", "-"), added.Sort.Promoted) : (dice.Pick("min", "max"), added.Sort);
        var zero = new Term("FOLDED", sort) { Name = "0", Value = Value.Zero(sort) };
        return new(op, sort, new Term("fby", sort, zero, Term.Named(name, sort)), added.Widened(sort));
    }

    public Term Prepended(Sort sort, Term rest) => new("++", sort, [rest, .. dice.Many(1, 4, () => Written(sort))]);

    private Term Written(Sort sort) => sort.IsNumber && dice.Percent(70) ? Term.Literal(dice.Value(sort)) : Term.Constant(dice.Value(sort));

    private Term Past(Scope scope, Func<Term> operand) =>
        dice.Between(0, 9) switch
        {
            <= 1 => new(dice.Pick("previous", "rising", "falling", "changed"), Sort.Bool, operand()),
            2 => new("held", Sort.Bool, operand())
            {
                Window = dice.Percent(50)
                    ? new(Measure.Steps, dice.Between(0, 3), null)
                    : new(Measure.Time, dice.Between(0, 6) * 100_000, null),
            },
            <= 6 => Windowed(Respelled(new(dice.Pick("once", "historically"), Sort.Bool, operand())), scope, isBounded: false),
            _ => Windowed(new("since", Sort.Bool, operand(), operand()), scope, isBounded: false),
        };

    private Term Windowed(Term term, Scope scope, bool isBounded, bool startsNow = false)
    {
        var measure = dice.Pick(Measure.Steps, Measure.Time, scope.Clocks.Count > 0 ? Measure.Clock : Measure.Time);
        var unit = measure == Measure.Time ? 100_000 : 1;
        var from = startsNow ? 0 : dice.Pick(0, 0, 0, 1, 1, 2, 3, 5, 9);
        long? to = !isBounded && dice.Percent(25) ? null : from + dice.Pick(0, 0, 1, 1, 2, 3, 4, 7, 12);
        var stretch = to is not null && scope.Loops.Count > 0 && dice.Percent(30) ? dice.Pick(scope.Loops).Index : null;
        return term with
        {
            Window = new(measure, from * unit, to * unit) { Stretch = stretch },
            Args = measure == Measure.Clock ? [.. term.Args, dice.Pick(scope.Clocks)] : term.Args,
        };
    }

    private Term Remembering(Sort sort, Scope scope, int depth)
    {
        Term Condition() => Make(Sort.Bool, scope, Math.Min(depth, 1));
        Term First() => dice.Percent(40) ? Make(sort, scope, depth) : Written(sort);
        switch (dice.Between(0, 11))
        {
            case 0:
                return Prepended(sort, Make(sort, scope.Behind, depth));
            case 1 when scope.IsSteady:
                var delayed = Prepended(sort, Make(sort, scope, depth));
                return new("drop", sort, delayed) { Number = dice.Between(0, delayed.Args.Count - 1) };
            case 2:
                return new("initially", sort, First(), Make(sort, scope, depth));
            case 3 or 4:
                return new("restart", sort, Make(sort, scope.Unsteady, depth + 1), Condition());
            case 5 or 6:
                return new("activate", sort, Make(sort, scope.Unsteady, depth + 1), Condition(), First());
            case 7 or 8 or 9 when sort.IsNumber:
                // Sums are of narrow integers, since neither the order of rounding nor the moment of an overflow is defined.
                var narrow = dice.Pick(Sort.Integers[..4]);
                return Windowed(
                        dice.Between(0, 4) switch
                        {
                            0 => new("sum_over", Sort.Int32, Make(narrow, scope, depth)),
                            1 => new("mean_over", Sort.Double, Make(narrow, scope, depth)),
                            2 => new("count_over", Sort.Int32, Make(Sort.Bool, scope, depth)),
                            _ => new(dice.Pick("min_over", "max_over"), sort, Make(sort, scope, depth)),
                        },
                        scope,
                        isBounded: true,
                        startsNow: true
                    )
                    .Cast(sort);
            case 7 when sort == Sort.Bool:
                return new("changed", sort, Make(dice.Pick(sorts), scope, depth));
            default:
                return new("fby", sort, First(), Make(sort, scope.Behind, depth));
        }
    }

    private Term? Call(Sort sort, Scope scope, int depth)
    {
        var nodes = Nodes.FindAll(node => node.Returns.Sort == sort || !(sort.HasParts || node.Returns.Sort.HasParts));
        if (nodes.Count == 0)
        {
            return null;
        }

        var node = dice.Pick(nodes);
        var arguments = node.Parameters.Select(parameter =>
            parameter.IsAny ? Make(parameter.Sort, scope, depth) : Fitting(parameter.Sort, scope, depth)
        );
        return Convert(new("CALL", node.Returns.Sort, [.. arguments]) { Name = node.Name }, sort, scope);
    }
}
