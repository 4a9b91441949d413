using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Makes well-typed terms. This part has the leaves, the rules of typing and the arithmetic.</summary>
/// <param name="sorts">The types that this sample favours.</param>
internal sealed partial class TermMaker(Dice dice, IReadOnlyList<Sort> sorts)
{
    public List<ConstantTerm> Constants { get; } = [];

    /// <summary>The nodes that may be called.</summary>
    public List<NodeTerm> Nodes { get; } = [];

    /// <summary>Those whose results depend on the future.</summary>
    public List<NodeTerm> FutureNodes { get; } = [];

    /// <summary>How often, in a hundred, an operator has memory.</summary>
    public int Memory { get; init; }

    /// <summary>A term of exactly this sort. None is a constant, in which a fault would be an error.</summary>
    public Term Make(Sort sort, Scope scope, int depth)
    {
        if (depth <= 0 || dice.Percent(10))
        {
            return Leaf(sort, scope);
        }

        depth--;
        if (dice.Percent(Memory))
        {
            return sort == Sort.Bool && dice.Percent(65) ? Past(scope, () => Make(sort, scope, depth)) : Remembering(sort, scope, depth);
        }

        return dice.Between(0, 11) switch
        {
            0 => If(sort, scope, depth),
            1 => Select(sort, scope, depth),
            2 when scope.Loops.Count < 2 && Comprehension(sort, scope, depth) is { } gathered => gathered,
            3 or 4 when Call(sort, scope, depth) is { } call => call,
            _ => sort.Family switch
            {
                Family.Bool => dice.Percent(50) ? Logic(() => Make(sort, scope, depth)) : Test(scope, depth),
                Family.Duration => Timing(scope, depth),
                Family.Enum => If(sort, scope, depth),
                Family.Array or Family.Struct => Compose(sort, scope, depth),
                _ => Exactly(sort, Arithmetic(dice.Percent(75) ? sort : Number(), scope, depth)),
            },
        };
    }

    /// <summary>A term for a place that declares its type, to which a narrower one widens.</summary>
    public Term Fitting(Sort sort, Scope scope, int depth) =>
        dice.Percent(20) && Number() is var narrow && sort.Holds(narrow)
            ? Make(narrow, scope, depth).Widened(sort)
            : Make(sort, scope, depth);

    private static Term Exactly(Sort sort, Term term) => term.Sort == sort ? term : term.Cast(sort);

    private static Term Small(int value) => Term.Literal(new(Sort.Int32, value));

    private Sort Number() =>
        sorts.Where(sort => sort.IsNumber).ToList() is { Count: > 0 } liked && dice.Percent(80)
            ? dice.Pick(liked)
            : dice.Pick(Sort.Numbers);

    private Term Leaf(Sort sort, Scope scope)
    {
        if (scope.Inputs.Count > 0 && (sort == Sort.Bool ? dice.Percent(10) : sort == Sort.Duration && dice.Percent(40)))
        {
            var input = dice.Pick(scope.Inputs);
            return new(
                sort == Sort.Bool ? dice.Pick("fresh", "fresh", "seen") : "age",
                sort,
                input.Slots > 0 ? [Subscript(input.Slots, scope)] : []
            )
            {
                Name = input.Name,
            };
        }

        var leaves = scope
            .Now.Concat(
                scope
                    .Inputs.Where(input => input.Slots > 0)
                    .Select(input => new Term("INPUT", input.Sort, Subscript(input.Slots, scope)) { Name = input.Name })
            )
            .ToList();
        var same = leaves.FindAll(leaf => leaf.Sort == sort);
        if (same.Count > 0 && dice.Percent(85))
        {
            // The later names are the nearer ones, and the more telling.
            return same[Math.Max(dice.Between(0, same.Count - 1), dice.Between(0, same.Count - 1))];
        }

        var other = leaves.Count > 0 && dice.Percent(95) ? dice.Pick(leaves) : new("step", Sort.Int64);
        while (other.Sort.HasParts && other.Sort != sort)
        {
            other = Part(other, scope);
        }

        return Convert(other, sort, scope);
    }

    private Term Convert(Term term, Sort sort, Scope scope) =>
        term.Sort == sort
            ? term
            : sort.Family switch
            {
                Family.Bool => new(
                    term.Sort == Sort.Mode ? "==" : dice.Pick("<", ">", "!="),
                    sort,
                    term,
                    Term.Constant(dice.Value(term.Sort))
                ),
                Family.Array or Family.Struct => new(
                    "BUILD",
                    sort,
                    [.. sort.Parts.Select((part, i) => i < 2 ? Leaf(part, scope) : Term.Constant(dice.Value(part)))]
                ),
                Family.Duration when dice.Percent(60) => new("time", sort),
                Family.Enum or Family.Duration => new(
                    "if",
                    sort,
                    Convert(term, Sort.Bool, scope),
                    Term.Constant(dice.Value(sort)),
                    Term.Constant(dice.Value(sort))
                ),
                _ when term.Sort == Sort.Duration => Exactly(sort, new("seconds", Sort.Double, term)),
                _ => (term.Sort == Sort.Mode ? Convert(term, Sort.Bool, scope) : term).Cast(sort),
            };

    /// <summary>A term and a second operand for it, widened to the type that they share.</summary>
    private (Term, Term) Pair(Term first, Scope scope, int depth)
    {
        var sort = first.Sort;
        var second = dice.Between(0, 9) switch
        {
            0 => Declared(Term.Constant(dice.Value(sort))),
            1 or 2 when sort.IsNumber => Declared(Term.Literal(dice.Value(sort))),
            3 when sort.IsNumber => Literal(sort),
            4 or 5 when sort.IsNumber && Number() is var other && Sort.Common(sort, other) is not null => Make(other, scope, depth),
            6 when sort.IsNumber && scope.Loops.Count > 0 => Index(dice.Pick(scope.Loops)).Cast(sort),
            _ => Make(sort, scope, depth),
        };
        var common = second.IsBare && second.Sort.IsReal && sort.IsInteger ? Sort.Double : Sort.Common(sort, second.Sort)!;
        return dice.Percent(70) ? (first.Widened(common), second.Widened(common)) : (second.Widened(common), first.Widened(common));
    }

    private Term Declared(Term constant)
    {
        if (dice.Percent(70))
        {
            return constant;
        }

        Constants.Add(new(dice.Name("K"), constant, IsTunable: !constant.IsBare && dice.Percent(50)));
        return constant with { Name = Constants[^1].Name };
    }

    /// <summary>A literal of another kind than the type that it meets, or one that may not fit it.</summary>
    private Term Literal(Sort met)
    {
        if (met.IsReal)
        {
            var small = dice.Between(-9, 9);
            return new("FOLDED", met) { Name = $"{small}", Value = new(met, Real: small) };
        }

        if (dice.Percent(30))
        {
            return Term.Literal(dice.Value(Sort.Double));
        }

        var (a, b) = (dice.Pick(-129, -1, 2, 200, 256, 40_000, 65_536, 2_147_483_647L), dice.Pick(1, 1, 2, 70_000));
        Int128 product = a * b;
        var sort = new[] { met, Sort.Int32, Sort.Int64 }.First(sort => sort.Least <= product && product <= sort.Most);
        return Sort.Common(met, sort) is null
            ? Term.Literal(dice.Value(met))
            : new("FOLDED", sort) { Name = b == 1 ? $"{a}" : $"{a} * {b}", Value = new(sort, product) };
    }

    private Term If(Sort sort, Scope scope, int depth)
    {
        var (a, b) = Pair(Make(sort, scope, depth), scope, depth);
        return Exactly(sort, new("if", a.Sort, Make(Sort.Bool, scope, depth), a, b));
    }

    private Term Logic(Func<Term> operand) =>
        dice.Percent(20)
            ? new("not", Sort.Bool, operand())
            : Respelled(new(dice.Pick("and", "and", "or", "or", "implies", "xor", "iff"), Sort.Bool, operand(), operand()));

    private Term Respelled(Term term) =>
        dice.Percent(85)
            ? term
            : term with
            {
                Name = term.Op switch
                {
                    "and" => "&&",
                    "or" => "||",
                    "implies" => dice.Pick("->", "==>"),
                    "once" => "eventuallyPrev",
                    "historically" => "alwaysBeen",
                    _ => "",
                },
            };

    private Term Test(Scope scope, int depth)
    {
        var first = Make(dice.Pick(sorts), scope, depth);
        var sort = first.Sort;
        var (a, b) = Pair(first, scope, depth);
        return dice.Between(0, 9) switch
        {
            0 when sort.IsReal => new(dice.Pick("isnan", "isfinite"), Sort.Bool, first),
            1 when sort.IsNumber => new("BETWEEN", Sort.Bool, Term.Literal(dice.Value(sort)), first, Make(sort, scope, depth)),
            2 when !sort.HasParts => new("in", Sort.Bool, [first, .. dice.Many(1, 3, () => Term.Literal(dice.Value(sort)))]),
            _ => new(
                sort.IsNumber || sort == Sort.Duration ? dice.Pick("==", "!=", "<", "<=", ">", ">=") : dice.Pick("==", "!="),
                Sort.Bool,
                a,
                b
            ),
        };
    }

    private Term Timing(Scope scope, int depth)
    {
        var first = Make(Sort.Duration, scope, depth);
        return dice.Between(0, 5) switch
        {
            0 => new(dice.Pick("*", "/"), first.Sort, first, Make(dice.Pick(Sort.Integers[..^1]), scope, depth)),
            1 => new(dice.Pick("NEGATE", "abs"), first.Sort, first),
            _ => new(dice.Pick("+", "-", "-", "min", "max"), first.Sort, first, Make(first.Sort, scope, depth)),
        };
    }

    private Term Arithmetic(Sort sort, Scope scope, int depth)
    {
        var first = Make(sort, scope, depth);
        switch (dice.Between(0, 11))
        {
            case 0:
                return new(dice.Pick("NEGATE", "abs"), sort.Promoted, first.Widened(sort.Promoted));
            case 1 or 2 when sort.IsReal:
                return new(dice.Pick("floor", "ceil", "round", "sqrt", "sign"), sort, first);
            case 1:
                return new(dice.Pick("~", "sign"), sort, first);
            case 2:
                var count = dice.Percent(50)
                    ? Small(dice.Pick(0, 1, 3, 7, 8, 15, 16, 31, 32, 63, 64, -1))
                    : Make(dice.Pick(Sort.Integers), scope, depth);
                return dice.Percent(50) ? new("<<", sort.Promoted, first.Widened(sort.Promoted), count) : new(">>", sort, first, count);
            case 3:
                var bounds = dice.Many(2, 2, () => dice.Value(sort)).OrderBy(bound => bound.Whole).ThenBy(bound => bound.Real);
                return new("clamp", sort, [first, .. bounds.Select(Term.Literal)]);
            default:
                var (a, b) = Pair(first, scope, depth);
                var op = dice.Pick("+", "+", "-", "-", "*", "/", "%", "min", "max", a.Sort.IsReal ? "*" : dice.Pick("&", "|", "^"));
                op = op is "/" or "%" && a.Sort.IsInteger && MayBeZero(b) ? "+" : op;
                var result = "+-*/%".Contains(op, StringComparison.Ordinal) ? a.Sort.Promoted : a.Sort;
                return new(op, result, a.Widened(result), b.Widened(result));
        }
    }

    // Dividing by a constant zero is refused.
    private static bool MayBeZero(Term term) =>
        term.Op is "WIDEN" or "CAST" ? MayBeZero(term.Args[0]) : term.Op == "INDEX" || term.Value?.Whole == 0;
}
