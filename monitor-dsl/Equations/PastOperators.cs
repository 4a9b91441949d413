using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Defines each past operator by delays, stamps, queues and folds.</summary>
internal sealed class PastOperators(Flattener flattener)
{
    private readonly Dictionary<Expr, Expr> steadied = [];

    private EquationSet Set => flattener.Set;

    public Expr Flatten(Temporal temporal, Context outer)
    {
        var (span, context) = (temporal.Span, Set.Own(temporal, outer));
        var name = $"{outer.Name}_{temporal.Op.ToString().Replace("Over", "", StringComparison.Ordinal).ToLowerInvariant()}";
        var p = flattener.Flatten(temporal.Operands[0], outer);
        if (temporal.Op is TemporalOp.Rising or TemporalOp.Falling or TemporalOp.Changed or TemporalOp.Held && p.Operands.Count > 0)
        {
            // These read their operand twice.
            p = Set.Shared($"{name}_operand", p, context, temporal.Operands[0].Span);
        }

        return temporal.Op switch
        {
            TemporalOp.Previous => Previous(p),
            TemporalOp.Rising => Terms.And(p, Previous(Terms.Not(p))),
            TemporalOp.Falling => Terms.And(Terms.Not(p), Previous(p)),
            TemporalOp.Changed => Terms.And(
                Terms.Not(Set.IsFirst(context, span)),
                Terms.Test(Op.NotEqual, p, Set.Delay($"{name}_before", Evaluator.Zero(p.Type, span), p, context, span))
            ),
            TemporalOp.Once => Window(null, p),
            TemporalOp.Historically => Terms.Not(Window(null, Terms.Not(p))),
            TemporalOp.Since => Window(p, flattener.Flatten(temporal.Operands[1], outer)),
            TemporalOp.Held => Window(p, p),
            TemporalOp.SumOver => Fold(Op.Add, p),
            TemporalOp.MinOver => Fold(Op.Min, p),
            TemporalOp.MaxOver => Fold(Op.Max, p),
            TemporalOp.CountOver => Fold(Op.Add, new Cast(p, ScalarType.Int32, span)),
            _ => new Operation(
                Op.Divide,
                p.Type,
                span,
                Fold(Op.Add, p),
                Fold(Op.Add, new Constant(Scalar.OfReal(ScalarType.Double, 1), span))
            ),
        };

        Expr Previous(Expr truth) => Set.Delay($"{name}_before", Terms.Truth(false, span), truth, context, span);

        Expr Window(Expr? holds, Expr happens) => Since(name, holds, happens, temporal.Interval, Clock(temporal, outer), context, span);

        Expr Fold(Op join, Expr value)
        {
            var (clock, interval, policy) = (Clock(temporal, outer), temporal.Interval, flattener.Spec.Step);
            return Set.Add(
                name,
                value.Type,
                context,
                span,
                $"fold {join} {interval}",
                [value, clock],
                variable =>
                {
                    var room = new Room(
                        name,
                        span,
                        interval.Clock != ClockKind.Steps,
                        policy,
                        rate => Room.StepsIn(interval, policy, rate) + 1
                    );
                    return new FoldEquation(variable, join, value, clock, interval.High!.Value, room) { Span = span };
                }
            );
        }
    }

    /// <summary>Whether a term has held at any step of the context so far.</summary>
    public Expr Ever(string name, Expr happens, Context context, SourceSpan span) =>
        Since(name, null, happens, Interval.Always, happens, context, span);

    /// <summary>The reading of an operator's clock, as a <c>uint64</c> that never decreases.</summary>
    public Expr Clock(Temporal temporal, Context context)
    {
        var span = temporal.Span;
        if (temporal.Clock is { } written)
        {
            return steadied.TryGetValue(written, out var known) ? known : steadied[written] = Steady(written, context);
        }

        if (temporal.Interval.Clock == ClockKind.Time)
        {
            return new Cast(new BuiltIn(BuiltInKind.Time, span), ScalarType.UInt64, span);
        }

        return !context.CanPause
            ? new StepCount(span)
            : Set.Add(
                $"{context.Name}_steps",
                ScalarType.UInt64,
                context,
                span,
                "steps",
                [],
                count =>
                {
                    var next = new Operation(Op.Add, count.Type, span, count.Ref, Terms.Number(count.Type, 1, span));
                    return new DelayEquation(count, Terms.Number(count.Type, 0, span), next) { Span = span };
                }
            );
    }

    // A clock that goes back counts a fault and is taken to stand still.
    private Cast Steady(Expr written, Context outer)
    {
        var (span, context) = (written.Span, Set.Own(written, outer));
        var reading = Set.Shared($"{outer.Name}_clock_reading", flattener.Flatten(written, outer), context, span);
        var steady = Set.Add(
            $"{outer.Name}_clock",
            reading.Type,
            context,
            span,
            "clock",
            [reading],
            clock =>
            {
                var before = Set.Delay($"{outer.Name}_clock_before", reading, clock.Ref, context, span);
                return new Definition(
                    clock,
                    new Conditional(Terms.Test(Op.Less, reading, before), new ClockFault(before, span), reading, span)
                )
                {
                    Span = span,
                };
            }
        );
        return new(steady, ScalarType.UInt64, span);
    }

    private Expr Since(string name, Expr? holds, Expr happens, Interval interval, Expr clock, Context context, SourceSpan span)
    {
        if (interval is { Low: 0, High: null })
        {
            return Set.Add(
                name,
                ScalarType.Bool,
                context,
                span,
                "since",
                [holds, happens],
                variable => new StampEquation(variable, holds, happens, null, KeepsLatest: true) { Span = span }
            );
        }

        if (interval is { Low: > 0, High: { } high })
        {
            return Set.Add(
                name,
                ScalarType.Bool,
                context,
                span,
                $"queue {interval}",
                [holds, happens, clock],
                variable => new QueueEquation(
                    variable,
                    holds,
                    happens,
                    clock,
                    interval.Low,
                    high,
                    Room.ForRuns(name, span, interval, flattener.Spec.Step)
                )
                {
                    Span = span,
                }
            );
        }

        var keepsLatest = interval.Low == 0;
        var stamp = Set.Add(
            name,
            StampEquation.Stamp,
            context,
            span,
            $"stamp {keepsLatest}",
            [holds, happens, clock],
            variable => new StampEquation(variable, holds, happens, clock, keepsLatest) { Span = span }
        );
        var age = new Operation(Op.Subtract, ScalarType.UInt64, span, clock, new FieldOf(stamp, StampEquation.Stamp.Find("at")!, span));
        var bound = Terms.Number(ScalarType.UInt64, interval.High ?? interval.Low, span);
        return Terms.And(
            new FieldOf(stamp, StampEquation.Stamp.Find("found")!, span),
            Terms.Test(keepsLatest ? Op.LessOrEqual : Op.GreaterOrEqual, age, bound)
        );
    }
}
