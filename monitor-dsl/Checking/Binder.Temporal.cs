using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

// Delays, temporal operators and their intervals, `restart` and `activate`.
internal sealed partial record Binder
{
    private static readonly Dictionary<string, TemporalOp> TemporalOps = new()
    {
        ["previous"] = TemporalOp.Previous,
        ["rising"] = TemporalOp.Rising,
        ["falling"] = TemporalOp.Falling,
        ["changed"] = TemporalOp.Changed,
        ["once"] = TemporalOp.Once,
        ["eventuallyPrev"] = TemporalOp.Once,
        ["historically"] = TemporalOp.Historically,
        ["alwaysBeen"] = TemporalOp.Historically,
        ["held"] = TemporalOp.Held,
        ["sum_over"] = TemporalOp.SumOver,
        ["min_over"] = TemporalOp.MinOver,
        ["max_over"] = TemporalOp.MaxOver,
        ["mean_over"] = TemporalOp.MeanOver,
        ["count_over"] = TemporalOp.CountOver,
        ["next"] = TemporalOp.Next,
        ["eventually"] = TemporalOp.Eventually,
        ["always"] = TemporalOp.Always,
    };

    /// <summary>Whether a call of this name has memory, whatever its arguments.</summary>
    public static bool HasMemory(string function) =>
        TemporalOps.ContainsKey(function) || function is "initially" or "drop" or "restart" or "activate" or "fresh" or "seen" or "age";

    private Expr BindTemporalInfix(InfixSyntax infix, SourceSpan span)
    {
        var (left, right) = (Bind(infix.Left), Bind(infix.Right));
        switch (infix.Operator)
        {
            case "fby":
                return Delayed(left, right, span);
            case "++":
                return Fold(left, "what stands before '++'") switch
                {
                    Unknown unknown => unknown,
                    Compound { Type: ArrayType { Length: <= Limits.Lookahead } } first => first
                        .Operands.Reverse()
                        .Aggregate(right, (later, value) => Delayed(value, later, span)),
                    _ => Error(
                        left.Span,
                        $"'++' needs a list of 1 to {Limits.Lookahead} constants before it",
                        "Write \"[0] ++ x\", or '0 fby x'."
                    ),
                };
            default:
                var what = $"'{infix.Operator}'";
                var op = Enum.Parse<TemporalOp>(infix.Operator, ignoreCase: true);
                return Windowed(
                    op,
                    infix.Operator,
                    infix.Interval,
                    ScalarType.Bool,
                    span,
                    RequireBool(left, what),
                    RequireBool(right, what)
                );
        }
    }

    private Expr Delayed(Expr first, Expr next, SourceSpan span)
    {
        // While a stream's type is inferred, `0 fby s` is just `0`.
        if (next is Unknown { IsPending: true })
        {
            return first;
        }

        var pair = Together("the first value and the delayed one", span, first, next);
        return Unknown.Among(pair) ?? (Expr)new Delay(pair[0], pair[1], span);
    }

    private Expr BindMemoryCall(string name, List<Expr> arguments, SourceSpan span)
    {
        switch (name)
        {
            case "initially":
                var pair = Together("the two values of 'initially'", span, arguments);
                return Unknown.Among(pair) ?? (Expr)new Initially(pair[0], pair[1], span);
            case "drop":
                return Count(arguments[0], "the count of 'drop'", 0, Limits.Lookahead) is not { } count ? new Unknown(span)
                    : arguments[1] is Unknown ? arguments[1]
                    : new Drop((int)count, arguments[1], span);
            case "restart":
                var when = RequireBool(arguments[1], "'restart'");
                return Unknown.Among(arguments[0], when) ?? (Expr)new Restart(arguments[0], when, span);
            default:
                var condition = RequireBool(arguments[1], "'activate'");
                var values = Together("the value of 'activate' and the one before it", span, arguments[0], arguments[2]);
                return Unknown.Among([condition, .. values])
                    ?? (
                        values.TrueForAll(value => value is Constant { IsUntyped: true }) && Session.Inference.IsGuessing
                            ? values[0]
                            : new Activate(values[0], condition, values[1], span)
                    );
        }
    }

    private Expr BindTemporalCall(TemporalOp op, CallSyntax call, SourceSpan span)
    {
        var name = call.Callee.Name;
        var isFold = op is >= TemporalOp.SumOver and <= TemporalOp.MeanOver;
        if (
            !Takes(
                call,
                op == TemporalOp.Held ? "p, d"
                    : isFold || op == TemporalOp.Changed ? "x"
                    : "p"
            )
        )
        {
            return new Unknown(span);
        }

        var operand = Bind(call.Arguments[0].Value);
        operand =
            isFold ? Foldable(op, operand, span)
            : op != TemporalOp.Changed || operand is Unknown ? RequireBool(operand, $"'{name}'")
            : operand;
        if (op is > TemporalOp.Changed and not (TemporalOp.Held or TemporalOp.Next))
        {
            return Windowed(
                op,
                name,
                call.Interval,
                isFold ? operand.Type
                    : op == TemporalOp.CountOver ? ScalarType.Int32
                    : ScalarType.Bool,
                span,
                operand
            );
        }

        if (call.Interval is { } written)
        {
            return Error(
                written.Span,
                $"'{name}' takes no interval",
                op == TemporalOp.Held ? "Write held(p, 3s)." : "Remove the interval."
            );
        }

        var bound = op == TemporalOp.Held ? BindBound(call.Arguments[1].Value) : new(ScalarType.Int64, 1);
        return operand is Unknown || bound is not { } length
            ? new Unknown(span)
            : new Temporal(
                op,
                op == TemporalOp.Held
                    ? new(length.Type == ScalarType.Duration ? ClockKind.Time : ClockKind.Steps, length.Bits, null)
                    : Interval.OneStep,
                ScalarType.Bool,
                span,
                operand
            );
    }

    private Expr Foldable(TemporalOp op, Expr operand, SourceSpan span) =>
        operand.Type switch
        {
            _ when operand is Unknown => op == TemporalOp.MeanOver ? Convert(operand, ScalarType.Double) : operand,
            ScalarType { IsNumber: true } when op == TemporalOp.MeanOver => Conversions.Force(operand, ScalarType.Double),
            ScalarType type when type.IsNumber || type == ScalarType.Duration && op != TemporalOp.MeanOver => op == TemporalOp.SumOver
                ? Promoted(operand)
                : operand,
            _ => Error(
                span,
                $"this window needs a number, and is given {operand.Type}",
                "Use count_over for a bool, and seconds(d) for the mean of a duration."
            ),
        };

    private Expr Windowed(TemporalOp op, string name, IntervalSyntax? written, DataType type, SourceSpan span, params Expr[] operands)
    {
        var (interval, clock) = written is null ? (Interval.Always, null) : BindInterval(written);
        if (interval is not { } window)
        {
            return new Unknown(span);
        }

        if (op >= TemporalOp.SumOver && window.High is null || op is >= TemporalOp.SumOver and <= TemporalOp.CountOver && window.Low != 0)
        {
            var needed = op >= TemporalOp.Next ? "a finite interval" : "a finite interval that starts at 0";
            return Error(written?.Span ?? span, $"'{name}' needs {needed}", $"Write {name}[0, 10s], or {name}[0, 10] for steps.");
        }

        return Unknown.Among(operands) ?? (Expr)new Temporal(op, window, type, span, clock is null ? operands : [.. operands, clock]);
    }

    private (Interval? Interval, Expr? Clock) BindInterval(IntervalSyntax written)
    {
        var isOpen = written.High is NameSyntax { Name: "inf" } && Scope.Find("inf") is null;
        var (first, second) = (BindBound(written.Low), isOpen ? null : BindBound(written.High));
        var clock = written.Clock is null ? null : RequirePresent(Bind(written.Clock));
        clock = clock is Unknown { IsPending: true } ? Conversions.Literal(0, clock.Span) : clock;
        if (first is not { } low || (isOpen ? low : second) is not { } high || clock is Unknown)
        {
            return default;
        }

        var isTimed = low.Type == ScalarType.Duration || high.Type == ScalarType.Duration;
        var problem =
            isTimed && new[] { low, high }.Any(bound => bound.Type != ScalarType.Duration && bound.Bits != 0)
                ? ("this interval mixes steps and time", "Give both bounds a unit, or neither.")
            : low.Bits > high.Bits ? ("this interval ends before it starts", "Put the smaller bound first.")
            : clock is not null && (isTimed || clock.Type is not ScalarType { IsInteger: true })
                ? (
                    "'by' takes an integer stream, and integer bounds in its units",
                    "Write [3, 5 by clk], or leave 'by' out to measure time."
                )
            : default;
        if (problem.Item1 is not null)
        {
            Error(written.Span, problem.Item1, problem.Item2);
            return default;
        }

        return (
            new(
                clock is not null ? ClockKind.Stream
                    : isTimed ? ClockKind.Time
                    : ClockKind.Steps,
                low.Bits,
                isOpen ? null : high.Bits
            ),
            clock
        );
    }

    private Scalar? BindBound(ExpressionSyntax syntax)
    {
        var value = Fold(Bind(syntax), "a window's bound");
        if (value is Constant { Value: var bound } && (bound.Type.IsInteger || bound.Type == ScalarType.Duration) && bound.Bits >= 0)
        {
            return bound;
        }

        if (value is not Unknown)
        {
            Error(
                syntax.Span,
                "a window's bound is a whole number of steps or a duration, and is not negative",
                "Write 3 for steps, or 1.5s for time."
            );
        }

        return null;
    }
}
