using System.Diagnostics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>Runs statements of the step program on terms. Loops are written out, and both branches of a condition are merged.</summary>
internal sealed class Executor(TermPool pool, CancellationToken stop)
{
    private readonly MemoryLayout layout = new();
    private readonly Dictionary<Cell, Term> memory = [];
    private readonly Dictionary<Place, Scalar[]> tables = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Place, Func<Func<Place, Term>, Term>> supplied = [];

    // What the branch in hand has overwritten, and the condition under which it runs.
    private Dictionary<Cell, Term?>? overwritten;
    private Term path = pool.True;

    /// <summary>When each site counts a fault.</summary>
    public Dictionary<FaultSite, Term> Faults { get; } = [];

    /// <summary>
    /// Takes over the assignments to a member. <paramref name="value"/> is given the way to read another member at the same turn
    /// of the loops.
    /// </summary>
    public void Supply(Place member, Func<Func<Place, Term>, Term> value) => supplied[member] = value;

    public void Fault(FaultSite site, Term when) =>
        Faults[site] = pool.Or(Faults.GetValueOrDefault(site, pool.False), pool.And(path, when));

    public IEnumerable<ScalarType> LeafTypes(Place place) => layout.Leaves(place.Type).Select(leaf => leaf.Type);

    /// <summary>The scalars of a place or a value. Memory that nothing has written is zero.</summary>
    public List<Term> Read(Value value)
    {
        if (value is not Place place)
        {
            return [Evaluate(value)];
        }

        var (root, choices) = Locate(place);
        return [.. layout.Leaves(place.Type).Select(leaf => Load(root, choices, leaf.Type, leaf.Offset))];
    }

    public void Write(Place place, IEnumerable<Term> values)
    {
        var (root, choices) = Locate(place);
        foreach (var ((type, offset), value) in layout.Leaves(place.Type).Zip(values))
        {
            foreach (var (when, start) in choices)
            {
                var cell = new Cell(root, start + offset);
                Store(cell, choices.Count == 1 ? value : pool.Choice(when, value, Load(cell, type)));
            }
        }
    }

    public void Run(IEnumerable<Statement> statements)
    {
        foreach (var statement in statements)
        {
            stop.ThrowIfCancellationRequested();
            Run(statement);
        }
    }

    private static Place Unindexed(Place place) => place is Element element ? Unindexed(element.Owner) : place;

    private static Place Alike(Place whole, Place model) => model is Element element ? Alike(whole, element.Owner)[element.Index] : whole;

    private void Run(Statement statement)
    {
        switch (statement)
        {
            case Note or Return when path.IsTrue:
            case Note:
                break;
            case Declare { Value: { } value } declare:
                Write(declare.Local, Read(value));
                break;
            case Declare declare:
                Run(new Clear(declare.Local));
                break;
            case Assign assign:
                Write(
                    assign.Target,
                    supplied.Count > 0 && Unindexed(assign.Target) is Member member && supplied.TryGetValue(member, out var supply)
                        ? [supply(other => Evaluate(Alike(other, assign.Target)))]
                        : Read(assign.Value)
                );
                break;
            case Clear clear:
                Write(clear.Target, LeafTypes(clear.Target).Select(pool.Zero));
                break;
            case CountFault fault:
                Fault(fault.Site, pool.True);
                break;
            case If branch:
                Branch(Evaluate(branch.Condition), branch);
                break;
            case For loop:
                for (var (turn, end) = (Evaluate(loop.From).Value.Bits, Evaluate(loop.To).Value.Bits); turn < end; turn++)
                {
                    memory[new(loop.Counter, 0)] = pool.Number(ScalarType.Int32, turn);
                    Run(loop.Body);
                }

                break;
            case Call { Arguments.Count: 0 } call:
                Run(call.Callee.Body);
                break;
            default:
                throw new UnreachableException($"A program without queues has no {statement.GetType().Name} here.");
        }
    }

    private void Branch(Term condition, If branch)
    {
        if (condition.IsConstant)
        {
            Run(condition.IsTrue ? branch.Then : branch.Else);
            return;
        }

        var (then, otherwise) = (Aside(condition, branch.Then), Aside(pool.Not(condition), branch.Else));
        foreach (var (cell, value) in then.Concat(otherwise.Where(pair => !then.ContainsKey(pair.Key))))
        {
            var before = Load(cell, value.Type);
            Store(cell, pool.Choice(condition, then.GetValueOrDefault(cell, before), otherwise.GetValueOrDefault(cell, before)));
        }
    }

    // Runs a branch, undoes it, and returns what it wrote.
    private Dictionary<Cell, Term> Aside(Term condition, IReadOnlyList<Statement> statements)
    {
        var (outer, own) = (overwritten, overwritten = []);
        Under(
            condition,
            () =>
            {
                Run(statements);
                return condition;
            }
        );
        overwritten = outer;
        var written = own.ToDictionary(pair => pair.Key, pair => memory[pair.Key]);
        foreach (var (cell, before) in own)
        {
            memory[cell] = before ?? pool.Zero(written[cell].Type);
        }

        return written;
    }

    private Term Under(Term condition, Func<Term> evaluate)
    {
        var outer = path;
        path = pool.And(path, condition);
        var value = evaluate();
        path = outer;
        return value;
    }

    private Term Evaluate(Value value)
    {
        switch (value)
        {
            case Literal literal:
                return pool.Constant(literal.Number);
            case Place place:
                var (root, choices) = Locate(place);
                return Load(root, choices, place.Scalar, 0);
            case Conversion cast:
                return pool.Cast(Evaluate(cast.Operand), cast.Scalar);
            case Faulting fault:
                Fault(fault.Site, pool.True);
                return Evaluate(fault.Instead);
            case Choice choice:
                return Choose(Evaluate(choice.Condition), choice.Then, choice.Else);
            case Compute { Op: Op.And } both:
                return Choose(Evaluate(both.Left), both.Right!, Code.False);
            case Compute { Op: Op.Or } either:
                return Choose(Evaluate(either.Left), Code.True, either.Right!);
            case Compute operation:
                var (a, b) = (Evaluate(operation.Left), operation.Right is null ? null : Evaluate(operation.Right));
                if (operation.Site is { } site)
                {
                    Fault(site, pool.Faults(operation.Op, a, b));
                }

                return pool.Apply(operation.Op, a, b);
            default:
                throw new UnreachableException($"A program without queues has no {value.GetType().Name}.");
        }
    }

    private Term Choose(Term condition, Value then, Value otherwise) =>
        condition.IsConstant
            ? Evaluate(condition.IsTrue ? then : otherwise)
            : pool.Choice(condition, Under(condition, () => Evaluate(then)), Under(pool.Not(condition), () => Evaluate(otherwise)));

    // The offsets that a place may have, each with its condition. Wherever it is used, exactly one of them holds.
    private (Place Root, List<(Term When, long Offset)> Choices) Locate(Place place)
    {
        if (place is not (Member or Element))
        {
            return (place, [(pool.True, 0)]);
        }

        var (root, outer) = Locate((Place)place.Parts.First());
        if (place is Member member)
        {
            var offset = layout.OffsetOf(member.Owner.Type, member.Name);
            return (root, outer.ConvertAll(choice => (choice.When, choice.Offset + offset)));
        }

        var element = (Element)place;
        var (index, size) = (Evaluate(element.Index), layout.SizeOf(element.Type));
        var range = new Bounds(0, ((ArrayType)element.Owner.Type).Length - 1).Meet(index.Bounds);
        return (
            root,
            [
                .. outer.SelectMany(choice =>
                    Enumerable
                        .Range((int)range.Least, (int)range.Size)
                        .Select(i => (pool.And(choice.When, pool.Apply(Op.Equal, index, i)), choice.Offset + i * size))
                ),
            ]
        );
    }

    private Term Load(Place root, List<(Term When, long Offset)> choices, ScalarType type, int offset)
    {
        var value = Load(new(root, choices[^1].Offset + offset), type);
        for (var i = choices.Count - 2; i >= 0; i--)
        {
            value = pool.Choice(choices[i].When, Load(new(root, choices[i].Offset + offset), type), value);
        }

        return value;
    }

    private Term Load(Cell cell, ScalarType type)
    {
        if (cell.Root is not Table table)
        {
            return memory.TryGetValue(cell, out var value) ? value : pool.Zero(type);
        }

        if (!tables.TryGetValue(table, out var byOffset))
        {
            tables[table] = byOffset = new Scalar[layout.SizeOf(table.Type)];
            foreach (var (leaf, value) in layout.Leaves(table.Type).Zip(Evaluator.Leaves(table.Content)))
            {
                byOffset[leaf.Offset] = value;
            }
        }

        return pool.Constant(byOffset[cell.Offset]);
    }

    private void Store(Cell cell, Term value)
    {
        overwritten?.TryAdd(cell, memory.GetValueOrDefault(cell));
        memory[cell] = value;
    }

    private readonly record struct Cell(Place Root, long Offset);
}
