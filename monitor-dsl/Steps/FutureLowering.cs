using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>
/// The statements of one formula that depends on the future. Each step adds a row to a queue, with a cell for each operator.
/// Each operator has a cursor, and fills its cells in order as soon as its operands allow, so the work for a step is constant
/// on average. Cells are three-valued: when the queue is full, or the run ends, what is still open becomes undecided.
/// </summary>
internal sealed class FutureLowering
{
    private static readonly EnumType Truth = new("truth", ScalarType.UInt8, [("open", 0), ("false", 1), ("true", 2), ("unknown", 3)]);
    private static readonly Literal Open = Number(Truth, 0),
        No = Number(Truth, 1),
        Yes = Number(Truth, 2),
        Unknown = Number(Truth, 3);

    private readonly Storage storage;
    private readonly FutureFormula formula;
    private readonly Value? isInDoubt;
    private readonly Place queue;
    private readonly Dictionary<FutureNode, string> cells = [];
    private readonly Dictionary<FutureNode, string> clocks = [];
    private readonly Dictionary<FutureNode, Place> cursors = [];
    private readonly Local isLast = new("run_has_ended", ScalarType.Bool);

    public FutureLowering(Storage storage, string name, FutureFormula formula, RecordType row, Value? isInDoubt)
    {
        (this.storage, this.formula, this.isInDoubt) = (storage, formula, isInDoubt);
        queue = Storage.Allot(storage.State["waiting"], name, new RecordType($"{name}_queue"));
        Storage.Allot(queue, RingType.End, ScalarType.UInt32, note: "Rows added.");
        Storage.Allot(queue, "taken", ScalarType.UInt32, note: "Verdicts taken.");
        foreach (var node in formula.Nodes.Where(node => node.Clock is not null))
        {
            clocks[node] = row.Add("clock", ScalarType.UInt64);
        }

        foreach (var (i, node) in formula.Nodes.Index())
        {
            cells[node] = row.Add(
                $"{(node.Kind == FutureKind.Now ? "part" : node.Kind.ToString().ToLowerInvariant())}_{i + 1}",
                Truth,
                node.Span.Text
            );
            cursors[node] = node.Kind == FutureKind.Now ? End : Storage.Allot(queue, $"{cells[node]}_at", ScalarType.UInt32);
        }

        Storage.Allot(queue, "rows", new RingType(row, formula.Room));
        Decide = new(
            $"decide_{name}",
            $"Fills the cells of {name} that can be filled.",
            [isLast],
            [new Shorthand("queue", queue), .. formula.Nodes.Where(node => node.Kind != FutureKind.Now).SelectMany(Decision)]
        );
    }

    /// <summary>Takes whether the run has ended.</summary>
    public Procedure Decide { get; }

    public Place Queue => queue;

    private Place End => queue[RingType.End];

    private Place Taken => queue["taken"];

    /// <summary>Adds this step's row. <paramref name="fill"/> stores what else the row holds.</summary>
    public void AddRow(TermLowering terms, Action<Place> fill)
    {
        var row = Row(End);
        terms.Add(new Shorthand(queue.Type.Name, queue), new Shorthand(row.Type.Name, row));
        terms.Add(
            new If(
                Test(Apply(End, Op.Subtract, Taken), Op.GreaterOrEqual, new RoomSize(formula.Room)),
                new Note("The host left a verdict untaken, and its row is needed."),
                new CountFault(storage.Site(FaultKind.Room, formula.Room.Span)),
                Increment(Taken)
            )
        );
        terms.Add(new Clear(row), new Assign(row["time_us"], storage.State["time_us"]));
        foreach (var node in formula.Nodes.Where(node => (node.Now ?? node.Clock) is not null))
        {
            terms.When(
                node.Started,
                () =>
                    terms.Add(
                        node.Now is null
                            ? new Assign(row[clocks[node]], terms.Lower(node.Clock!))
                            : new Assign(row[cells[node]], Doubted(new Choice(terms.Lower(node.Now), Yes, No)))
                    )
            );
        }

        fill(row);
        terms.Add(Increment(End));
        foreach (var node in formula.Nodes.Where(node => node.Kind != FutureKind.Now && node.Started is not null))
        {
            terms.Add(
                new If(
                    Not(terms.Lower(node.Started!)),
                    [new Assign(cursors[node], End), .. node == formula.Root.Node ? [new Assign(Taken, End)] : Array.Empty<Statement>()]
                )
            );
        }

        terms.Add(new Call(Decide, False));
    }

    /// <summary>The body of the procedure that takes the next verdict. <paramref name="copy"/> is given its row.</summary>
    public IEnumerable<Statement> Take(Place report, Func<Place, IEnumerable<Statement>> copy) =>
        [
            new Shorthand("queue", queue),
            new Shorthand("row", Row(Taken)),
            new If(Test(Taken, Op.Equal, cursors[formula.Root.Node]), new Return(False)),
            new Assign(
                report["verdict"],
                new Choice(
                    Is(formula.Root, Taken, Yes),
                    Of(Verdict.Fired),
                    new Choice(Is(formula.Root, Taken, No), Of(Verdict.Clear), Of(Verdict.Undecided))
                )
            ),
            new Assign(report["step"], As(StepOf(Taken), ScalarType.Int64)),
            new Assign(report["time_us"], Row(Taken)["time_us"]),
            .. copy(Row(Taken)),
            Increment(Taken),
            new Return(True),
        ];

    private Value Doubted(Value truth) => isInDoubt is null ? truth : new Choice(isInDoubt, Unknown, truth);

    private Place Row(Value counter) => Entry(queue["rows"], counter);

    private Value StepOf(Value counter) =>
        Apply(storage.State["steps"], Op.Subtract, As(Apply(End, Op.Subtract, counter), ScalarType.UInt64));

    private Value ClockAt(FutureNode node, Value counter) =>
        node.Interval.Clock switch
        {
            ClockKind.Steps => StepOf(counter),
            ClockKind.Time => As(Row(counter)["time_us"], ScalarType.UInt64),
            _ => Row(counter)[clocks[node]],
        };

    // An absent operand is always true.
    private Value Is(FutureOperand? operand, Value counter, Literal truth) =>
        operand is not { Node: var node, IsNegated: var isNegated }
            ? truth == Yes
                ? True
                : False
            : truth == Open && node.Kind == FutureKind.Now
                ? False
                : Test(
                    Row(counter)[cells[node]],
                    Op.Equal,
                    !isNegated ? truth
                        : truth == Yes ? No
                        : truth == No ? Yes
                        : truth
                );

    private IEnumerable<Statement> Decision(FutureNode node)
    {
        var at = cursors[node];
        var cell = Row(at)[cells[node]];
        var isOpen = Or(Is(node.Left, at, Open), Is(node.Right, at, Open));
        Statement[] decide = node.Kind switch
        {
            FutureKind.Until => [.. Until(node, cell)],
            FutureKind.Since => [new If(isOpen, new Break()), .. Since(node, cell)],
            FutureKind.Xor =>
            [
                new If(isOpen, new Break()),
                new Assign(cell, new Choice(Either(Unknown), Unknown, new Choice(Differ(), Yes, No))),
            ],
            _ => Junction(node.Kind == FutureKind.Or ? Yes : No, node.Kind == FutureKind.Or ? No : Yes),
        };
        return
        [
            new Note($"{cells[node]}:", node.Span),
            new While(Test(at, Op.NotEqual, End), formula.Room, [new Shorthand("row", Row(at)), .. decide, Increment(at)]),
        ];

        Value Either(Literal truth) => Or(Is(node.Left, at, truth), Is(node.Right, at, truth));

        Value Differ() => Test(Is(node.Left, at, Yes), Op.NotEqual, Is(node.Right, at, Yes));

        Statement[] Junction(Literal decisive, Literal otherwise) =>
            [
                new If(
                    Either(decisive),
                    [new Assign(cell, decisive)],
                    [new If(isOpen, [new Break()], [new Assign(cell, new Choice(Either(Unknown), Unknown, otherwise))])]
                ),
            ];
    }

    // A past operator is monotone, so it runs twice: taking unknown operands as false, and as true.
    private IEnumerable<Statement> Since(FutureNode node, Place cell)
    {
        var (at, (_, low, high)) = (cursors[node], node.Interval);
        var clock = new Local("clock", ScalarType.UInt64);
        List<Statement> statements = [new Declare(clock, ClockAt(node, at))];
        var (surely, possibly) = (Run(isSure: true), Run(isSure: false));
        return [.. statements, new Assign(cell, new Choice(surely, Yes, new Choice(possibly, Unknown, No)))];

        Value Run(bool isSure)
        {
            var memory = Storage.Allot(
                queue,
                $"{cells[node]}_{(isSure ? "surely" : "possibly")}",
                node.Room is { } room ? PastWindows.RunQueue(room) : StampEquation.Stamp
            );
            var (holds, happens) = (node.Left is null ? null : Counts(node.Left, at, isSure), Counts(node.Right, at, isSure));
            if (node.Room is not null)
            {
                // With no room, the sure run forgets the event and the possible one stretches to it.
                statements.AddRange(
                    new PastWindows(storage).Runs(
                        memory,
                        holds,
                        happens,
                        clock,
                        low,
                        high!.Value,
                        newest => isSure ? [] : [new Assign(newest["last"], clock)]
                    )
                );
                return PastWindows.HasRun(memory, clock, low);
            }

            statements.AddRange(PastWindows.Stamp(memory, holds, happens, clock, keepsLatest: low == 0));
            var age = Apply(clock, Op.Subtract, memory["at"]);
            return And(
                memory["found"],
                high is { } bound ? Test(age, Op.LessOrEqual, bound)
                    : low > 0 ? Test(age, Op.GreaterOrEqual, low)
                    : True
            );
        }
    }

    private Value Counts(FutureOperand? operand, Value counter, bool isSure) =>
        isSure ? Is(operand, counter, Yes) : Not(Is(operand, counter, No));

    private IEnumerable<Statement> Until(FutureNode node, Place cell)
    {
        var at = cursors[node];
        var waited = Apply(End, Op.Subtract, at);
        var (surely, possibly) = (new Local("surely", Truth), new Local("possibly", Truth));
        var isPlain = isInDoubt is null && node.Operands.All(operand => operand.Kind == FutureKind.Now);
        Statement[] giveUp =
        [
            .. NotePeak(storage, formula.Room, Apply(waited, Op.Add, 1)),
            new If(
                Not(isLast),
                new If(Test(waited, Op.Less, new RoomSize(formula.Room)), new Break()),
                new CountFault(storage.Site(FaultKind.Room, formula.Room.Span))
            ),
            new Assign(cell, Unknown),
        ];
        return isPlain
            ? [.. Search(node, surely, isSure: true), new If(Test(surely, Op.NotEqual, Open), [new Assign(cell, surely)], giveUp)]
            :
            [
                .. Search(node, surely, isSure: true),
                .. Search(node, possibly, isSure: false),
                new If(
                    Or(Test(surely, Op.Equal, Yes), Test(possibly, Op.Equal, No)),
                    [new Assign(cell, new Choice(Test(surely, Op.Equal, Yes), Yes, No))],
                    [new If(And(Test(surely, Op.Equal, No), Test(possibly, Op.Equal, Yes)), [new Assign(cell, Unknown)], giveUp)]
                ),
            ];
    }

    // Looks for the step that ends an `until`. The steps that it has passed are no use to later rows either, so it never goes back.
    private IEnumerable<Statement> Search(FutureNode node, Local outcome, bool isSure)
    {
        var (at, (clock, low, high)) = (cursors[node], node.Interval);
        var ahead = Storage.Allot(queue, $"{cells[node]}_{(isSure ? "search" : "doubt")}", ScalarType.UInt32);
        var distance = new Local("distance", ScalarType.UInt64);
        var isInside = low > 0 ? Test(distance, Op.GreaterOrEqual, low) : null;
        var ends = Not(Counts(node.Left, ahead, isSure));
        return
        [
            new Declare(outcome, Open),
            new If(Test(Apply(End, Op.Subtract, ahead), Op.Greater, Apply(End, Op.Subtract, at)), new Assign(ahead, at)),
            new While(
                Test(ahead, Op.NotEqual, End),
                formula.Room,
                [
                    new Shorthand("later", Row(ahead)),
                    new Declare(
                        distance,
                        clock == ClockKind.Steps
                            ? As(Apply(ahead, Op.Subtract, at), ScalarType.UInt64)
                            : Apply(ClockAt(node, ahead), Op.Subtract, ClockAt(node, at))
                    ),
                    .. clock == ClockKind.Steps ? [] : Stop(Test(distance, Op.Greater, high!.Value), No),
                    .. Stop(Is(node.Right, ahead, Open) is var isOpen && isOpen == False ? False : And(isInside, isOpen), Open),
                    .. Stop(And(isInside, Counts(node.Right, ahead, isSure)), Yes),
                    .. clock == ClockKind.Steps ? Stop(Test(distance, Op.Equal, high!.Value), No) : [],
                    .. Stop(Is(node.Left, ahead, Open), Open),
                    .. Stop(ends, No),
                    Increment(ahead),
                ]
            ),
        ];

        Statement[] Stop(Value condition, Literal truth) =>
            condition == False ? [] : [new If(condition, truth == Open ? [new Break()] : [new Assign(outcome, truth), new Break()])];
    }
}
