using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>Lowers terms to values, adding to the block in hand whatever statements they need. This part has the scalars.</summary>
internal sealed partial class TermLowering(Storage storage)
{
    private readonly Dictionary<LetName, Value> named = [];
    private readonly Dictionary<LoopVariable, Local> counters = [];
    private List<Statement> block = [];
    private int terms;

    /// <summary>Where tunable constants are read.</summary>
    public Place Tunables { get; init; } = storage.Inputs["tunables"];

    /// <summary>Set outside a step, where the state may not be written: every fault then counts here, or nowhere.</summary>
    public Func<FaultKind, SourceSpan, FaultSite>? SiteOutsideStep { get; set; }

    /// <summary>The statements that some lowering adds, kept apart from the block in hand.</summary>
    public List<Statement> Block(Action lower)
    {
        var outer = block;
        block = [];
        lower();
        (outer, block) = (block, outer);
        return outer;
    }

    public void Add(params IEnumerable<Statement> statements) => block.AddRange(statements);

    /// <summary>Adds statements that run only if a term holds; with no term, always.</summary>
    public void When(Expr? condition, Action lower)
    {
        var test = condition is null ? null : Lower(condition);
        Add(Code.When(test, Block(lower)));
    }

    /// <summary>Adds nested loops.</summary>
    public void Loop(IReadOnlyList<LoopVariable> loops, Action lower)
    {
        if (loops.Count == 0)
        {
            lower();
            return;
        }

        var (from, to, counter) = (Lower(loops[0].From), Lower(loops[0].To), new Local(loops[0].Name, ScalarType.Int32));
        var outer = counters.GetValueOrDefault(loops[0]);
        counters[loops[0]] = counter;
        Add(new For(counter, from, to, Block(() => Loop([.. loops.Skip(1)], lower))));
        counters[loops[0]] = outer ?? counter;
    }

    /// <summary>This turn's copy of something that exists for each turn of the loops.</summary>
    public Place AtTurn(Place whole, IReadOnlyList<LoopVariable> loops) =>
        loops.Aggregate(whole, (array, loop) => array[Apply(counters[loop], Op.Subtract, loop.Least)]);

    /// <summary>A value that may be used more than once.</summary>
    public Value Keep(string name, Value value) => value is Literal or Local or Member ? value : Fresh(name, value);

    public Value Lower(Expr term)
    {
        if (++terms > 4 * Limits.Expansion)
        {
            throw new LimitException(
                term.Span,
                "written out, the spec's expressions are too large",
                "Name their repeated parts as streams."
            );
        }

        switch (term)
        {
            case Constant constant:
                return new Literal(constant.Value, constant.Name);
            case LoopRef use:
                return counters[use.Variable];
            case LetName name:
                return named[name];
            case StepCount:
                return storage.State["steps"];
            case BuiltIn name:
                return Lower(name.Kind);
            case Cast cast:
                return As(Lower(cast.Operand), (ScalarType)cast.Type);
            case ClockFault fault:
                return new Faulting(Site(FaultKind.Clock, term.Span), Lower(fault.Operands[0]));
            case Operation operation:
                return Lower(operation);
            case Conditional choice when term.Type is ScalarType:
                return Choose(Lower(choice.Condition), () => Lower(choice.Then), () => Lower(choice.Else));
            case Let bindings:
                return Lower(Bind(bindings));
            case Comprehension { Join: { } join } all:
                return Gather(all, join);
            case TextTest test:
                var (place, isValid) = Access(test.Operands[0]);
                return And(isValid, new PacketText(((InPacket)place).Offset, place.Type.WireSize, test.Text, test.IsWhole));
            case InputFact { Kind: InputFactKind.Age, Type: ScalarType } fact:
                return Age(storage.Inputs["updated_us"][fact.Input.Name]);
            case ElementOf { Target: InputFact { Kind: InputFactKind.Age } fact } slot:
                return Read(Pick(storage.Inputs["updated_us"][fact.Input.Name], null, slot.Index), term, Age);
            default:
                return Read(Access(term), term, Load);
        }
    }

    private Local Fresh(string name, Value value)
    {
        var local = new Local(name, value.Type);
        Add(new Declare(local, value));
        return local;
    }

    private FaultSite Site(FaultKind kind, SourceSpan span) => (SiteOutsideStep ?? storage.Site)(kind, span);

    // Unsigned, so that a careless host's times cannot overflow it.
    private Value Age(Place updated) =>
        As(Apply(As(storage.State["time_us"], ScalarType.UInt64), Op.Subtract, As(updated, ScalarType.UInt64)), ScalarType.Duration);

    private Value Lower(BuiltInKind name) =>
        name switch
        {
            BuiltInKind.Step => As(Apply(storage.State["steps"], Op.Subtract, 1), ScalarType.Int64),
            BuiltInKind.Time => storage.State["time_us"],
            BuiltInKind.AtEnd => storage.Inputs["at_end"],
            BuiltInKind.SenderSystem => Parameters.System,
            BuiltInKind.SenderComponent => Parameters.Component,
            _ => Parameters.Instance,
        };

    private Expr Bind(Let bindings)
    {
        foreach (var (name, term) in bindings.Names.Zip(bindings.Operands))
        {
            named[name] = name.Type is ScalarType ? Keep(name.Name, Lower(term)) : Lower(term);
        }

        return bindings.Operands[^1];
    }

    private Value Choose(Value condition, Func<Value> then, Func<Value> otherwise, Func<Value, Value, Value>? inPlace = null)
    {
        Value a = False,
            b = False;
        var (first, second) = (Block(() => a = then()), Block(() => b = otherwise()));
        if (first.Count + second.Count == 0)
        {
            return inPlace?.Invoke(a, b) ?? new Choice(condition, a, b);
        }

        var chosen = Fresh("chosen", Number(a.Type, 0));
        Add(new If(condition, [.. first, new Assign(chosen, a)], [.. second, new Assign(chosen, b)]));
        return chosen;
    }

    private Value Lower(Operation operation)
    {
        var (op, operands) = (operation.Op, operation.Operands);
        var left = Lower(operands[0]);
        switch (op)
        {
            case Op.Not:
                return Not(left);
            case Op.Abs when left.Scalar is { IsIntegral: true, IsSigned: false }:
                return left;
            case Op.And:
                return Choose(left, () => Lower(operands[1]), () => False, (right, _) => And(left, right));
            case Op.Or or Op.Implies:
                var first = op == Op.Or ? left : Not(left);
                return Choose(first, () => True, () => Lower(operands[1]), (_, right) => Or(first, right));
            case Op.Xor or Op.Iff:
                return Test(left, op == Op.Xor ? Op.NotEqual : Op.Equal, Lower(operands[1]));
            case Op.Equal or Op.NotEqual when left.Type is not ScalarType:
                var (right, same) = ((Place)Lower(operands[1]), Fresh("same", True));
                EachLeaf((Place)left, right, (a, b) => Add(new Assign(same, And(same, Test(Load(a), Op.Equal, Load(b))))));
                return op == Op.Equal ? same : Not(same);
            default:
                return new Compute(op, operation.Type, left, operands.Count > 1 ? Lower(operands[1]) : null, SiteOf(operation));
        }
    }

    private FaultSite? SiteOf(Operation operation)
    {
        if (operation.Type is not ScalarType { IsIntegral: true } type)
        {
            return null;
        }

        if (operation.Op is Op.Divide or Op.Remainder)
        {
            var divisor = IntegerRange.Of(operation.Operands[1]);
            var canOverflow = divisor.Contains(-1) && IntegerRange.Of(operation.Operands[0]).Contains(type.Least);
            return divisor.Contains(0) || canOverflow ? Site(FaultKind.Division, operation.Span) : null;
        }

        var isSafe =
            !type.IsSigned
            || operation.Op is not (Op.Negate or Op.Add or Op.Subtract or Op.Multiply or Op.Abs)
            || IntegerRange.Unwrapped(operation)?.IsWithin(IntegerRange.Of(type)) == true;
        return isSafe ? null : Site(FaultKind.Overflow, operation.Span);
    }

    private Local Gather(Comprehension all, Op join)
    {
        var type = (ScalarType)all.Type;
        var total = Fresh(
            join switch
            {
                Op.And => "all",
                Op.Or => "any",
                Op.Add => "sum",
                Op.Min => "least",
                _ => "greatest",
            },
            new Literal(
                join switch
                {
                    Op.And or Op.Or => Scalar.Of(join == Op.And),

                    // Adding to -0.0 changes no value, not even a zero's sign.
                    _ when type.IsFloating => Scalar.OfReal(
                        type,
                        join == Op.Add ? -0.0
                            : join == Op.Min ? double.PositiveInfinity
                            : double.NegativeInfinity
                    ),
                    _ => Scalar.OfInteger(
                        type,
                        join == Op.Add ? 0
                            : join == Op.Min ? type.Greatest
                            : type.Least
                    ),
                }
            )
        );
        var turns = all.Loops.Aggregate(Int128.One, (product, loop) => product * (loop.Greatest - loop.Least + 1));
        var site =
            join == Op.Add
            && type.IsSigned
            && IntegerRange.Of(all.Body) is var each
            && !new IntegerRange(each.Least * turns, each.Greatest * turns).IsWithin(IntegerRange.Of(type))
                ? Site(FaultKind.Overflow, all.Span)
                : null;
        Loop(
            all.Loops,
            () =>
                Add(
                    new Assign(
                        total,
                        join switch
                        {
                            Op.And => Choose(total, () => Lower(all.Body), () => False, (body, _) => And(total, body)),
                            Op.Or => Choose(total, () => True, () => Lower(all.Body), (_, body) => Or(total, body)),
                            _ => new Compute(join, type, total, Lower(all.Body), site),
                        }
                    )
                )
        );
        return total;
    }
}
