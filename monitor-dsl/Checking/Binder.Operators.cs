using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

// Boolean, comparison and arithmetic operators, and `if`.
internal sealed partial record Binder
{
    private static readonly Dictionary<string, Op> OpsBySpelling = Enum.GetValues<Op>()
        .Where(op => op != Op.Negate)
        .ToDictionary(op => op.Spelling());

    private Binder Guarded => this with { IsGuarded = true };

    private static Expr Folded(Operation operation) =>
        operation.Operands.All(operand => operand is Constant) && new Evaluator().Evaluate(operation) is { } value ? value : operation;

    private static Expr Promoted(Expr expr) =>
        expr.Type is ScalarType { IsInteger: true, Bits: < 32 } ? Conversions.Force(expr, ScalarType.Int32) : expr;

    private Expr BindPrefix(PrefixSyntax prefix, SourceSpan span) =>
        prefix.Operator switch
        {
            "not" => Logical(Op.Not, span, Bind(prefix.Operand)),
            "+" => Bind(prefix.Operand),
            _ => Numeric(prefix.Operator == "-" ? Op.Negate : Op.Complement, span, Bind(prefix.Operand)),
        };

    private Expr BindInfix(InfixSyntax infix, SourceSpan span)
    {
        if (infix.Operator is "fby" or "++" or "since" or "until" or "release")
        {
            return BindTemporalInfix(infix, span);
        }

        var op = infix.Operator == "**" ? Op.Pow : OpsBySpelling[infix.Operator];
        return op.IsLogical()
            ? Logical(op, span, Bind(infix.Left), Guarded.Bind(infix.Right))
            : Numeric(op, span, Bind(infix.Left), Bind(infix.Right));
    }

    private Expr BindIf(IfSyntax choice, SourceSpan span)
    {
        var condition = RequireBool(Bind(choice.Condition), "'if'");
        var branches = Together("the branches of 'if'", span, Guarded.Bind(choice.Then), Guarded.Bind(choice.Else));
        if (Unknown.Among([condition, .. branches]) is { } unknown)
        {
            return unknown;
        }

        return condition is Constant known && branches.TrueForAll(branch => branch is Constant)
            ? branches[known.Value.IsTrue ? 0 : 1]
            : new Conditional(condition, branches[0], branches[1], span);
    }

    private Expr BindComparison(ComparisonSyntax chain, SourceSpan span)
    {
        if (chain is { Operators: ["==" or "!="], Operands: [var a, var b] } && (b as TextSyntax ?? a as TextSyntax) is { } text)
        {
            var test = TextTestOf(ReferenceEquals(text, b) ? a : b, text, isWhole: true, span);
            return chain.Operators[0] == "==" ? test : Logical(Op.Not, span, test);
        }

        if (chain is { Operators: ["in"], Operands: [var item, ListSyntax { Items.Count: > 0 } list] })
        {
            var sought = list.Items[0] is TextSyntax ? null : Bind(item);
            return Join(
                Op.Or,
                span,
                [
                    .. list.Items.Select(choice =>
                        choice is TextSyntax name
                            ? TextTestOf(item, name, isWhole: true, span)
                            : Compare(Op.Equal, span, sought ?? Bind(item), Bind(choice))
                    ),
                ]
            );
        }

        var operands = chain.Operands.Select(Bind).ToList();
        return Join(
            Op.And,
            span,
            [
                .. chain.Operators.Select(
                    (name, i) =>
                    {
                        var pair =
                            chain.Operators.Count == 1 || CallSite is not null
                                ? span
                                : chain.Operands[i].Span.To(chain.Operands[i + 1].Span);
                        return name == "in"
                            ? Among(operands[i], operands[i + 1], pair)
                            : Compare(OpsBySpelling[name], pair, operands[i], operands[i + 1]);
                    }
                ),
            ]
        );
    }

    private Expr Among(Expr item, Expr array, SourceSpan span) =>
        array switch
        {
            Unknown => array,
            { Type: not ArrayType } => Error(array.Span, $"'in' needs an array, and this is {array.Type}", "Write 'x in [1, 2, 5]'."),
            Compound => Join(Op.Or, span, [.. array.Operands.Select(choice => Compare(Op.Equal, span, item, choice))]),
            _ => Conversions.OverElements(array, Op.Or, element => Compare(Op.Equal, span, item, element)),
        };

    // As a balanced tree, so that a long list stays shallow.
    private Expr Join(Op op, SourceSpan span, List<Expr> parts) =>
        parts.Count == 1
            ? parts[0]
            : Logical(op, span, Join(op, span, parts[..((parts.Count + 1) / 2)]), Join(op, span, parts[((parts.Count + 1) / 2)..]));

    private Expr Logical(Op op, SourceSpan span, params Expr[] operands)
    {
        var truths = operands.Select(operand => RequireBool(operand, $"'{op.Spelling()}'")).ToList();
        return Unknown.Among(truths) ?? Folded(new(op, ScalarType.Bool, span, truths));
    }

    private Expr Compare(Op op, SourceSpan span, Expr left, Expr right)
    {
        var pair = Together($"the two sides of '{op.Spelling()}'", span, left, right);
        if (Unknown.Among(pair) is { } unknown)
        {
            return unknown.IsPending ? RequireBool(unknown, "") : unknown;
        }

        var ordered = pair[0].Type is ScalarType { Kind: not ScalarKind.Bool };
        return ordered || op is Op.Equal or Op.NotEqual && pair[0].Type is not TextType
            ? Folded(new(op, ScalarType.Bool, span, pair))
            : Error(span, $"'{op.Spelling()}' cannot compare {pair[0].Type} values", "Compare numbers, or use '==' or '!='.");
    }

    /// <summary>Operands at one type; if any is unknown, all are.</summary>
    private List<Expr> Together(string what, SourceSpan span, params IReadOnlyList<Expr> operands)
    {
        // A stream whose type is being inferred takes that of its neighbour.
        var typed = operands.FirstOrDefault(operand => operand is not Unknown { IsPending: true }) ?? operands[0];
        List<Expr> known = [.. operands.Select(operand => operand is Unknown { IsPending: true } ? typed : operand)];
        var unknown = Unknown.Among(known);
        if (unknown is null && Conversions.Together(known) is { } together)
        {
            return together;
        }

        var other = known.Find(operand => Conversions.Together([typed, operand]) is null) ?? known[^1];
        unknown ??= Error(span, $"{what} are {typed.Type} and {other.Type}, and no type holds both", HowToMix(typed, other));
        return [.. operands.Select(_ => unknown)];
    }

    private static string HowToMix(Expr a, Expr b) =>
        (a.Type, b.Type) switch
        {
            _ when a is StateOf || b is StateOf => "Test a machine's state as 'machine.state'.",
            _ when a.Type == ScalarType.Duration || b.Type == ScalarType.Duration =>
                "Give the number a unit, as in 3s, or write seconds(...) around the duration.",
            _ when (a.Type as EnumType ?? b.Type as EnumType) is { Entries: [var first, ..] } named =>
                $"Name an entry, as in {named}.{first.Name}, or cast with int32(...).",
            (ScalarType x, ScalarType y) when x.IsFloating || y.IsFloating => $"Cast the {(x.IsFloating ? y : x)} with double(...).",
            (ScalarType x, ScalarType y) when x.IsInteger && y.IsInteger => "Cast one side with int64(...) or uint64(...).",
            (ScalarType, ScalarType) => "Cast the bool with int32(...), or compare the number with 0.",
            _ => "Give both the same type.",
        };

    private Expr Numeric(Op op, SourceSpan span, params Expr[] written)
    {
        if (Array.TrueForAll(written, operand => operand is Unknown) || Unknown.Among(written) is { IsPending: false })
        {
            return Unknown.Among(written)!;
        }

        var timed = Array.Find(written, operand => operand.Type == ScalarType.Duration);
        var standIn =
            op is Op.Multiply or Op.Divide or Op.ShiftLeft or Op.ShiftRight || timed is null ? Conversions.Literal(1, span)! : timed;
        Expr[] operands = [.. written.Select(operand => operand is Unknown ? standIn : operand)];
        if (timed is not null)
        {
            return OfDurations(op, span, operands);
        }

        var needsIntegers = op is >= Op.Complement and <= Op.ShiftRight;
        if (
            Array.Find(operands, operand => operand.Type is not ScalarType { IsNumber: true } type || needsIntegers && type.IsFloating) is
            { } wrong
        )
        {
            var help =
                wrong.Type == ScalarType.Bool && needsIntegers ? "Use 'and', 'or', 'xor' and 'not' on bools."
                : wrong.Type is ScalarType ? "Cast it, as in int32(...)."
                : "Name one of its parts.";
            return Error(
                wrong.Span,
                $"'{op.Spelling()}' needs {(needsIntegers ? "an integer" : "a number")}, and this is {wrong.Type}",
                help
            );
        }

        if (
            operands.All(operand => operand is Constant { IsUntyped: true, Value.Type.IsInteger: true })
            && OfLiterals(op, span, operands) is { } exact
        )
        {
            return exact;
        }

        var result =
            op is Op.ShiftLeft or Op.ShiftRight ? Shift(op, span, operands[0], operands[1])
            : op.IsLibraryFunction() || op.GivesBool() ? OfReals(op, span, operands)
            : Widened(op, span, operands);
        return result is Constant { Value.Type.IsFloating: true } folded && operands.All(operand => operand is Constant { IsUntyped: true })
            ? new Constant(folded.Value, span) { IsUntyped = true }
            : result;
    }

    private static Expr Shift(Op op, SourceSpan span, Expr value, Expr count)
    {
        var shifted = op == Op.ShiftLeft ? Promoted(value) : value;
        return Folded(new(op, shifted.Type, span, shifted, count));
    }

    private Expr Widened(Op op, SourceSpan span, Expr[] operands)
    {
        var same = Together($"the operands of '{op.Spelling()}'", span, operands);
        if (op is >= Op.Negate and <= Op.Remainder or Op.Abs)
        {
            same = same.ConvertAll(Promoted);
        }

        return Unknown.Among(same) ?? Folded(new(op, same[0].Type, span, same));
    }

    // A function of floats is computed on doubles and rounded, which is the same on every target.
    private Expr OfReals(Op op, SourceSpan span, Expr[] operands)
    {
        if (op is Op.Floor or Op.Ceil or Op.Round && operands[0].Type is ScalarType { IsInteger: true })
        {
            return operands[0];
        }

        var type = Conversions.Together(operands) is [{ Type: var same }, ..] && same == ScalarType.Float ? same : ScalarType.Double;
        var reals = operands.Select(operand => Conversions.Force(operand, type)).ToList();
        if (op == Op.Pow && reals[1] is Constant { Value.Real: 2 })
        {
            return Widened(Op.Multiply, span, [reals[0], reals[0]]);
        }

        return op.GivesBool()
            ? Folded(new(op, ScalarType.Bool, span, reals))
            : Conversions.Force(
                Folded(new(op, ScalarType.Double, span, reals.ConvertAll(real => Conversions.Force(real, ScalarType.Double)))),
                type
            );
    }

    // Arithmetic on integer literals is exact, and its result is a literal again.
    private Expr? OfLiterals(Op op, SourceSpan span, Expr[] operands)
    {
        var (a, b) = (((Constant)operands[0]).Value.Integer, ((Constant)operands[^1]).Value.Integer);
        var size = op switch
        {
            Op.Multiply => (double)a * (double)b,
            Op.Pow => Math.Pow((double)a, (double)b),
            _ => 0,
        };
        Int128? exact = op switch
        {
            Op.Divide or Op.Remainder when b == 0 => null,
            Op.ShiftLeft or Op.ShiftRight when b < 0 || b > 63 => null,
            Op.Pow when b < 0 || b > 64 => null,
            _ when Math.Abs(size) > 1e30 => Int128.MaxValue,
            Op.Pow => (Int128)System.Numerics.BigInteger.Pow(a, (int)b),
            _ => op <= Op.Max ? Arithmetic.Exact(op, a, b) : null,
        };
        return exact is not { } value
            ? null
            : Conversions.Literal(value, span)
                ?? (Expr)Error(span, "this integer does not fit 64 bits", "Write one operand as a decimal, such as 2.0.");
    }

    private Expr OfDurations(Op op, SourceSpan span, Expr[] operands)
    {
        var bothTimed = Array.TrueForAll(operands, operand => operand.Type == ScalarType.Duration);
        var factor = Array.FindIndex(operands, operand => operand.Type is ScalarType { IsInteger: true });
        if (
            bothTimed
                ? op is Op.Negate or Op.Add or Op.Subtract or Op.Remainder or Op.Abs or Op.Min or Op.Max
                : (op, factor) is (Op.Multiply, >= 0) or (Op.Divide, 1)
        )
        {
            var counts = operands
                .Select(operand => operand.Type == ScalarType.Duration ? operand : Convert(operand, ScalarType.Int64))
                .ToList();
            return Unknown.Among(counts)
                ?? Folded(new(op, ScalarType.Duration, span, counts.ConvertAll(count => Conversions.Force(count, ScalarType.Duration))));
        }

        return Error(
            span,
            $"'{op.Spelling()}' does not apply to {string.Join(" and ", operands.Select(operand => operand.Type))}",
            "Durations add, subtract, compare and scale by integers. Give a number its unit, as in 3s, or write seconds(d) for a number."
        );
    }
}
