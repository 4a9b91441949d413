using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>Says a formula in English. Names and arithmetic stay as the spec writes them, and brackets keep the formula's grouping.</summary>
internal static class English
{
    private const int MostDepth = 40;

    public static string Of(Trigger trigger) =>
        trigger switch
        {
            { Kind: TriggerKind.RefinedInput } => $"Assumes that {Of(trigger.Condition)}, as the input's type demands.",
            { Kind: TriggerKind.Assumption } => $"Assumes at every step that {Of(trigger.Condition)}.",
            { IsRequirement: false } => $"Fires whenever {Of(trigger.Condition)}.",
            { Condition: Operation { Op: Op.Implies, Operands: [var premise, var demand] } } =>
                $"Whenever {Of(premise)}, requires that {Of(demand)}.",
            _ => $"Requires at every step that {Of(trigger.Condition)}.",
        };

    public static string Of(Expr condition) => Say(condition, true, 0);

    public static string Of(StepPolicy step, int inputs)
    {
        var updates =
            step.Inputs.Count == inputs
                ? "any input"
                : Words.Listed(step.Inputs.OrderBy(input => input.Index).Select(input => Words.Code(input.Name)), "or");
        string?[] causes =
        [
            step.Inputs.Count > 0 ? $"after each update of {updates}" : null,
            step.EveryUs is { } every ? $"every {Length(every)}" : null,
        ];
        return causes is [null, null]
            ? "The monitor steps only when it is told to."
            : $"The monitor steps {Words.Listed(causes.OfType<string>())}{(step.WaitForAll ? ", once every input has arrived" : "")}.";
    }

    private static string Say(Expr expr, bool truth, int depth)
    {
        expr = expr is NodeCall call ? Inlining.Of(call) ?? expr : expr;
        var isSugar =
            expr is Operation { Op: Op.Or or Op.And }
            && expr.Flatten().Exists(part => part.Span == expr.Span && part is Operation { Op: Op.Equal });
        return expr switch
        {
            _ when depth > MostDepth || isSugar => Quoted(expr, truth),
            Operation { Op: Op.Not } => Say(expr.Operands[0], !truth, depth + 1),
            Operation { Operands: [var left, var right] } test when test.Op.IsComparison() => Compared(left, test.Op, right, truth),
            Operation { Op: Op.IsNaN or Op.IsFinite } test =>
                $"{Value(expr.Operands[0])} {Is(truth)} {(test.Op == Op.IsNaN ? "NaN" : "finite")}",
            InputFact { Kind: InputFactKind.Fresh } fact =>
                $"{Words.Code(fact.Input.Name)} has {(truth ? "" : "not ")}been updated since the step before",
            InputFact { Kind: InputFactKind.Seen } fact => $"{Words.Code(fact.Input.Name)} has {(truth ? "" : "not ")}arrived",
            InState state => $"{Words.Code(state.State.Machine.Path)} {Is(truth)} in the state {Words.Code(state.State.Name)}",
            BuiltIn { Kind: BuiltInKind.AtEnd } => $"the run {Is(truth)} at its end",
            _ when Compose(expr, depth + 1) is { } composed => truth ? composed : $"it is not so that ({composed})",
            _ => Quoted(expr, truth),
        };
    }

    private static string? Compose(Expr expr, int depth)
    {
        return expr switch
        {
            Operation { Op: Op.And } all => string.Join(" and ", Claim.Chain(all).Select(Inner)),
            Operation { Op: Op.Or } any => string.Join(" or ", Claim.Chain(any).Select(Inner)),
            Operation { Op: Op.Implies } => $"if {Part(0)}, then {Part(1)}",
            Operation { Op: Op.Iff } => $"{Part(0)} exactly when {Part(1)}",
            Operation { Op: Op.Xor } => $"either {Part(0)} or {Part(1)}, but not both",
            Conditional => $"if {Part(0)}, then {Part(1)}, and otherwise {Part(2)}",
            Comprehension { Join: Op.And or Op.Or, Loops: [{ IsImplied: false }, ..] } loop =>
                $"{Part(0)} for {(loop.Join == Op.And ? "every" : "some")} {Words.Listed(loop.Loops.Select(Range))}",
            Temporal { Operands: [_, Temporal onset] } latch when RestOf(latch) is { } rest =>
                $"{Say(onset, true, depth)}, and from then until that has been false for {Length(rest)}",
            Temporal temporal => InTime(temporal, Part),
            _ => null,
        };

        string Part(int index) =>
            Bracketed(expr.Operands[index], IsCompound(expr.Operands[index]) || expr is Temporal && expr.Operands[index] is Temporal);

        string Inner(Expr part) => Bracketed(part, IsCompound(part));

        string Bracketed(Expr part, bool isNeeded) => isNeeded ? $"({Say(part, true, depth)})" : Say(part, true, depth);
    }

    // The `rest` of `not held(not p, rest) since held(p, d)`, the usual way to keep a noisy spell in one episode.
    private static long? RestOf(Temporal latch) =>
        latch
            is
        {
            Op: TemporalOp.Since,
            Interval: { Low: 0, High: null },
            Operands: [Operation { Op: Op.Not } way, Temporal { Op: TemporalOp.Held } onset]
        }
        && way.Operands[0]
            is Temporal { Op: TemporalOp.Held, Interval.Clock: ClockKind.Time, Operands: [Operation { Op: Op.Not } absent] } rest
        && absent.Operands[0].Span.Text == onset.Operands[0].Span.Text
            ? rest.Interval.Low
            : null;

    private static bool IsCompound(Expr expr) =>
        (expr is NodeCall call ? Inlining.Of(call) : expr)
            is Operation { Op: > Op.Not and <= Op.Iff }
                or Conditional
                or Comprehension
                or Temporal { Op: TemporalOp.Since or TemporalOp.Until or TemporalOp.Release };

    private static string? InTime(Temporal temporal, Func<int, string> part)
    {
        var (low, high) = (temporal.Interval.Low, temporal.Interval.High);
        var past = (low, high) switch
        {
            (0, null) => "so far",
            (0, { } b) when temporal.Interval.Clock == ClockKind.Steps => $"from {Amount(b)} ago to this one",
            (0, { } b) => $"in the last {Amount(b)}",
            (_, null) => $"at least {Amount(low)} ago",
            (_, { } b) => $"between {Amount(low)} and {Amount(b)} ago",
        };
        var ahead = low == 0 ? $"from now to {Amount(high ?? 0)} later" : $"between {Amount(low)} and {Amount(high ?? 0)} later";
        return temporal.Op switch
        {
            TemporalOp.Previous => $"{part(0)} at the step before",
            TemporalOp.Next => $"{part(0)} at the next step",
            TemporalOp.Rising => $"{Becomes(temporal.Operands[0], part)} has just become true",
            TemporalOp.Falling => $"{Becomes(temporal.Operands[0], part)} has just become false",
            TemporalOp.Changed => $"{Value(temporal.Operands[0])} has just changed",
            TemporalOp.Held => $"{part(0)} without a break for at least {Amount(low)}",
            TemporalOp.Once => $"{part(0)} at some step {past}",
            TemporalOp.Historically => $"{part(0)} at every step {past}",
            TemporalOp.Since => $"{part(1)} at some step {past}, and {part(0)} at every step after that one",
            TemporalOp.Eventually => low == 0 ? $"{part(0)} within {Amount(high ?? 0)}" : $"{part(0)} at some step {ahead}",
            TemporalOp.Always => $"{part(0)} at every step {ahead}",
            TemporalOp.Until => $"{part(1)} at some step {ahead}, and {part(0)} at every step until then",
            TemporalOp.Release => $"{part(1)} at every step {ahead}, except after a step from now on at which {part(0)}",
            _ => null,
        };

        string Amount(long count) =>
            temporal.Interval.Clock switch
            {
                ClockKind.Time => Length(count),
                ClockKind.Steps => Words.Counted(count, "step"),
                _ => $"{Words.Counted(count, "count")} of {Value(temporal.Clock!)}",
            };
    }

    private static string Becomes(Expr operand, Func<int, string> part) =>
        operand is StreamRef or InputRef ? Words.Code(operand.Span.Text)
        : IsCompound(operand) || operand is Temporal ? part(0)
        : $"({part(0)})";

    // "Not below" is not "at least": it is true of NaN too.
    private static string Compared(Expr left, Op op, Expr right, bool truth)
    {
        var relation = op switch
        {
            Op.Less => "below ",
            Op.LessOrEqual => "at most ",
            Op.Greater => "above ",
            Op.GreaterOrEqual => "at least ",
            _ => "",
        };
        return $"{Value(left, Units.Of(right))} {Is(truth != (op == Op.NotEqual))} {relation}{Value(right, Units.Of(left))}";
    }

    private static string Value(Expr expr, string? unit = null)
    {
        if (expr is Constant { Value: var value } constant && (value.Type.IsNumber || value.Type == ScalarType.Duration))
        {
            var amount = value.Type == ScalarType.Duration ? Length(value.Bits) : $"{value}{(unit is null ? "" : $" {unit}")}";
            return constant.Name is null ? amount : $"{Words.Code(constant.Name)} ({amount})";
        }

        return expr is InputFact { Kind: InputFactKind.Age } fact
            ? $"the time since {Words.Code(fact.Input.Name)} was last updated"
            : Words.Code(expr.Span.Text);
    }

    private static string Range(LoopVariable loop) =>
        loop is { From: Constant from, To: Constant to }
            ? $"{Words.Code(loop.Name)} from {from.Value} to {to.Value.Bits - 1}"
            : $"{Words.Code(loop.Name)} from {Value(loop.From)} to just below {Value(loop.To)}";

    private static string Length(long us)
    {
        var written = Durations.Format(us);
        return written.Insert(written.AsSpan().IndexOfAny("ums"), " ");
    }

    private static string Quoted(Expr expr, bool truth) => $"{Words.Code(expr.Span.Text)} is {(truth ? "true" : "false")}";

    private static string Is(bool truth) => truth ? "is" : "is not";
}
