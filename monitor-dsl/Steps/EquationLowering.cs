using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>Gives each equation its memory and its statements.</summary>
internal sealed class EquationLowering(Storage storage, TermLowering terms)
{
    private readonly PastWindows windows = new(storage);
    private readonly Dictionary<Variable, Place> memories = [];
    private readonly Dictionary<Variable, (Place Blind, Place HasLost)> losses = [];

    /// <summary>Whether a watch's verdict about this step is in doubt, because a window that it reads ran out of room.</summary>
    public Value? IsInDoubt(Watch watch) =>
        watch.Doubts.Count == 0
            ? null
            : watch
                .Doubts.Select(doubt =>
                    (Value)(
                        doubt.Lasts || watch.Future is not null ? losses[doubt.Window.Target].HasLost : losses[doubt.Window.Target].Blind
                    )
                )
                .Aggregate(Or);

    /// <summary>The statements that give the equation's variable its value.</summary>
    public List<Statement> Compute(Equation equation)
    {
        var target = equation.Target;
        Allot(equation);
        return terms.Block(() =>
        {
            Comment(equation, target.UserName is { } name ? $"{name}:" : "");
            terms.Add(losses.TryGetValue(target, out var loss) ? [new Assign(loss.Blind, False)] : []);
            terms.Loop(
                target.Loops,
                () =>
                {
                    var (value, memory) = (terms.AtTurn(storage[target], target.Loops), MemoryOf(equation));
                    if (equation.Reset is not null && memory is not null)
                    {
                        terms.When(equation.Reset, () => terms.Add(Restart(equation, memory)));
                    }

                    terms.When(equation.Active, () => Compute(equation, value, memory!));
                }
            );
        });
    }

    /// <summary>The statements that store a delay's next value, once every variable has its own.</summary>
    public List<Statement> Remember(DelayEquation delay) =>
        terms.Block(() =>
        {
            Comment(delay, "for the next step:");
            terms.Loop(
                delay.Target.Loops,
                () =>
                    terms.When(
                        delay.Active,
                        () =>
                        {
                            var memory = MemoryOf(delay)!;
                            terms.Store(StartsAtZero(delay) ? memory : memory["value"], delay.Next);
                            terms.Add(StartsAtZero(delay) ? [] : [new Assign(memory["is_set"], True)]);
                        }
                    )
            );
        });

    private static bool StartsAtZero(DelayEquation delay) =>
        delay.First is Constant or Compound { IsConstant: true } && Evaluator.Leaves(delay.First).All(leaf => leaf.Bits == 0);

    // A queue is emptied by its counters alone, so that a restart costs the same however long the window is.
    private static IEnumerable<Statement> Restart(Equation equation, Place memory) =>
        equation is WindowEquation
            ? MemoryType
                .MembersOf(memory.Type)
                .Where(member => member.Type is not RingType)
                .Select(member => new Clear(memory[member.Name]))
            : [new Clear(memory)];

    private void Comment(Equation equation, string lead) =>
        terms.Add(
            equation.Span.File is null
                ? []
                : [new Note(equation.Span.Text == equation.Target.UserName?.Split('.')[^1] ? "" : lead, equation.Span)]
        );

    private Place? MemoryOf(Equation equation) =>
        memories.TryGetValue(equation.Target, out var whole) ? terms.AtTurn(whole, equation.Target.Loops) : null;

    private void Allot(Equation equation)
    {
        var (target, state) = (equation.Target, storage.State);
        var memory = equation switch
        {
            DelayEquation delay when !StartsAtZero(delay) => new RecordType
            {
                Members = { ["value"] = (target.Type, null), ["is_set"] = (ScalarType.Bool, null) },
            },
            QueueEquation queue => PastWindows.RunQueue(queue.Room),
            FoldEquation fold => PastWindows.FoldQueue(fold.Room, target.Type),
            Definition => null,
            _ => target.Type,
        };
        if (equation is WindowEquation { Room.CanRunOut: true })
        {
            ((RecordType)memory!).Add("lost_at", ScalarType.UInt64, "When an entry last found no room.");
            ((RecordType)memory).Add("has_lost", ScalarType.Bool);
            losses[target] = (
                Storage.Allot(state["now"], $"{target.Name}_lacks_an_entry", ScalarType.Bool),
                Storage.Allot(state["memory"], $"{target.Name}_has_lost", ScalarType.Bool)
            );
        }

        if (memory is not null)
        {
            memories[target] = Storage.Allot(state["memory"], target.Name, memory, target.Loops);
        }

        storage[target] =
            equation is StampEquation ? memories[target] : Storage.Allot(state["now"], target.Name, target.Type, target.Loops);
    }

    private void Compute(Equation equation, Place value, Place memory)
    {
        switch (equation)
        {
            case Definition definition:
                terms.Store(value, definition.Value);
                break;
            case DelayEquation delay when StartsAtZero(delay):
                terms.Add(new Assign(value, memory));
                break;
            case DelayEquation delay:
                terms.Add(
                    new If(memory["is_set"], [new Assign(value, memory["value"])], terms.Block(() => terms.Store(value, delay.First)))
                );
                break;
            case StampEquation stamp:
                var (holds, happens) = Operands(stamp.Holds, stamp.Event);
                terms.Add(
                    PastWindows.Stamp(memory, holds, happens, stamp.Clock is null ? null : terms.Lower(stamp.Clock), stamp.KeepsLatest)
                );
                break;
            case WindowEquation window:
                ComputeWindow(window, value, memory, terms.Keep("clock", terms.Lower(window.Clock)));
                break;
        }
    }

    private void ComputeWindow(WindowEquation window, Place value, Place memory, Value clock)
    {
        var canLose = losses.TryGetValue(window.Target, out var loss);
        Statement[] lose = canLose
            ? [new Assign(memory["lost_at"], clock), new Assign(memory["has_lost"], True), new Assign(loss.HasLost, True)]
            : [];
        if (window is QueueEquation queue)
        {
            var (holds, happens) = Operands(queue.Holds, queue.Event);
            terms.Add(windows.Runs(memory, holds, happens, clock, queue.Low, queue.High, _ => lose));
            terms.Add(new Assign(value, PastWindows.HasRun(memory, clock, queue.Low)));
        }
        else if (window is FoldEquation fold)
        {
            var site = fold.Join == Op.Add && value.Scalar.IsSigned ? storage.Site(FaultKind.Overflow, fold.Span) : null;
            var sample = terms.Keep("sample", terms.Lower(fold.Value));
            terms.Add(
                windows.Fold(memory, value, sample, clock, fold.High, (a, b) => new Compute(fold.Join, value.Type, a, b, site), lose)
            );
        }

        if (canLose)
        {
            var lacks = And(memory["has_lost"], Test(Apply(clock, Op.Subtract, memory["lost_at"]), Op.LessOrEqual, window.High));
            terms.Add(new Assign(loss.Blind, Or(loss.Blind, lacks)));
        }
    }

    private (Value? Holds, Value Happens) Operands(Expr? holds, Expr happens)
    {
        var first = holds is null ? null : terms.Keep("holds", terms.Lower(holds));
        return (first, ReferenceEquals(holds, happens) ? first! : terms.Keep("happens", terms.Lower(happens)));
    }
}
