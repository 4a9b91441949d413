using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

// `all(... for i in 0..N)` and its kin. Each stays a loop unless its turns must differ in more than a number.
internal sealed partial record Binder
{
    private static readonly Dictionary<string, Op?> Joins = new()
    {
        ["all"] = Op.And,
        ["any"] = Op.Or,
        ["count"] = Op.Add,
        ["sum"] = Op.Add,
        ["min"] = Op.Min,
        ["max"] = Op.Max,
        ["array"] = null,
    };

    /// <summary>Whether a loop around the expression is being written out turn by turn.</summary>
    public bool IsUnrolled { get; init; }

    private Expr BindComprehension(ComprehensionSyntax syntax, SourceSpan span)
    {
        var name = syntax.Callee.Name;
        if (!Joins.ContainsKey(name))
        {
            return Error(
                syntax.Callee.Span,
                $"'{name}' cannot range over 'for'",
                Spelling.Suggest(name, Joins.Keys) ?? $"Use {string.Join(", ", Joins.Keys)}."
            );
        }

        var missed = Session.ConstantsMissed;
        var trial = this with { Diagnostics = new() };
        var loop = trial.AsLoop(syntax, span, out var fewest);
        if (loop.IsFuture || Session.ConstantsMissed > missed && !LacksArguments)
        {
            // Only a miss that writing this loop out does not cure is the business of the loops around it.
            Session.ConstantsMissed = missed;
            Session.ExpectTerms(span, fewest * syntax.Body.Flatten().Count);
            List<Expr> turns = [];
            return (this with { IsUnrolled = true }).Unroll(syntax, 0, turns) ? Joined(name, turns, span) : new Unknown(span);
        }

        trial.Diagnostics.Items.ToList().ForEach(Diagnostics.Add);
        return loop;
    }

    private Expr AsLoop(ComprehensionSyntax syntax, SourceSpan span, out long fewestTurns)
    {
        var inner = this;
        var (turns, fewest, most) = (0L, long.MaxValue, 0L);
        fewestTurns = 0;
        foreach (var clause in syntax.Clauses)
        {
            if (inner.LoopOver(clause) is not { } variable)
            {
                return new Unknown(span);
            }

            inner = inner.Declaring(clause.Variable, use => new LoopRef(variable, use)) with { Loops = [.. inner.Loops, variable] };
        }

        var own = inner.Loops.Skip(Loops.Count).ToList();
        var counter = new Evaluator();
        counter.Enumerate(
            Loops,
            () =>
            {
                turns = 0;
                counter.Enumerate(own, () => ++turns > 0);
                (fewest, most) = (Math.Min(fewest, turns), Math.Max(most, turns));
                return true;
            }
        );

        fewestTurns = Math.Min(fewest, most);
        var join = Joins[syntax.Callee.Name];
        var body = inner.Term(syntax.Callee.Name, inner.Bind(syntax.Body));
        if (join is null or Op.Min or Op.Max && (fewest == 0 || join is null && fewest != most))
        {
            return Error(
                span,
                $"the range of '{syntax.Callee.Name}' is {(fewest == 0 ? "empty" : "not always the same length")}",
                "Mend its bounds."
            );
        }

        return body is Unknown
            ? body
            : Sized(new Comprehension(join, own, body, join is null ? new ArrayType(body.Type, (int)most) : body.Type, span));
    }

    private LoopVariable? LoopOver(ForSyntax clause)
    {
        var (from, to) = (RangeBound(Bind(clause.From)), RangeBound(Bind(clause.To)));
        var (least, greatest) = (long.MaxValue, long.MinValue);
        var bounds = new Evaluator();
        var isConstant =
            Unknown.Among(from, to) is null
            && bounds.Enumerate(
                Loops,
                () =>
                {
                    if (bounds.Evaluate(from) is not Constant first || bounds.Evaluate(to) is not Constant end)
                    {
                        return false;
                    }

                    (least, greatest) =
                        first.Value.Bits < end.Value.Bits
                            ? (Math.Min(least, first.Value.Bits), Math.Max(greatest, end.Value.Bits - 1))
                            : (least, greatest);
                    return true;
                }
            );
        if (!isConstant)
        {
            Fold(from, "a range's bound");
            Fold(to, "a range's bound");
            return null;
        }

        (least, greatest) = least > greatest ? (0, 0) : (least, greatest);
        if (Loops.Aggregate(greatest - least + 1, (product, outer) => product * (outer.Greatest - outer.Least + 1)) > Limits.Elements)
        {
            Error(clause.To.Span, $"the loops here make over {Limits.Elements} turns", "Use smaller ranges.");
            return null;
        }

        return new(clause.Variable.Name, from, to, (int)least, (int)greatest);
    }

    // A typed constant such as a uint32 may bound a range too, if its value fits.
    private Expr RangeBound(Expr bound) =>
        Convert(
            bound is Constant { Value.Type.IsInteger: true } number
                ? Conversions.Literal(number.Value.Integer, bound.Span, number.Name)!
                : bound,
            ScalarType.Int32
        );

    private Binder Declaring(NameSyntax variable, Func<SourceSpan, Expr> use)
    {
        var scope = new Scope(Scope);
        scope.Declare(variable.Name, new("a loop variable", variable.Span, use), Diagnostics);
        return this with { Scope = scope };
    }

    private bool Unroll(ComprehensionSyntax syntax, int depth, List<Expr> turns)
    {
        if (depth == syntax.Clauses.Count)
        {
            turns.Add(Term(syntax.Callee.Name, Bind(syntax.Body)));
            return turns[^1] is not Unknown;
        }

        var clause = syntax.Clauses[depth];
        var (from, to) = (
            BindCount(clause.From, "a range's bound", int.MinValue, int.MaxValue),
            BindCount(clause.To, "a range's bound", int.MinValue, int.MaxValue)
        );
        var isSound = from is not null && to is not null;
        for (var i = from ?? 0; isSound && i < to; i++)
        {
            var turn = i;
            Session.CountTerm(syntax.Span);
            isSound = Declaring(clause.Variable, use => Conversions.Literal(turn, use)!).Unroll(syntax, depth + 1, turns);
        }

        return isSound;
    }

    // One turn's value, at the type in which the turns are joined.
    private Expr Term(string name, Expr body)
    {
        var term = name is "all" or "any" or "count" ? RequireBool(body, $"'{name}'") : body;
        return term switch
        {
            Unknown => term,
            _ when name is "all" or "any" => term,
            { IsFuture: true } => RequirePresent(term),
            _ when name == "count" => Conversions.Force(term, ScalarType.Int32),
            _ when name == "array" => term,
            { Type: ScalarType type } when type.IsNumber || type == ScalarType.Duration => name == "sum" ? Promoted(term) : term,
            _ => Error(term.Span, $"'{name}' needs numbers, and this is {term.Type}", "Use 'count' for bools."),
        };
    }

    private Expr Joined(string name, List<Expr> turns, SourceSpan span) =>
        (Joins[name], turns.Count) switch
        {
            (null, _) => ArrayOf(turns, span),
            (Op.And or Op.Or, 0) => new Constant(Scalar.Of(name == "all"), span),
            (Op.And or Op.Or, _) => Join(Joins[name]!.Value, span, turns),
            (Op.Add, 0) => Conversions.Literal(0, span)!,
            (var join, > 0 and <= Limits.ExpressionHeight) => turns.Aggregate((a, b) => Numeric(join.Value, span, a, b)),
            _ => Error(
                span,
                $"this range has {turns.Count} turns",
                $"Where its turns differ in a window's bound, '{name}' takes 1 to {Limits.ExpressionHeight}."
            ),
        };
}
