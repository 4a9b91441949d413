using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

// Arrays and structs, in memory and in packets.
internal sealed partial class TermLowering
{
    /// <summary>Read packets in the byte order of the machine that runs the code, whatever their layout says.</summary>
    public bool ReadsNativeOrder { get; init; }

    /// <summary>Adds the statements that put a term's value in a place that the term does not read.</summary>
    public void Store(Place target, Expr term)
    {
        switch (term)
        {
            case Conditional choice when term.Type is not ScalarType || choice.Else is Conditional:
                var condition = Lower(choice.Condition);
                Add(new If(condition, Block(() => Store(target, choice.Then)), Block(() => Store(target, choice.Else))));
                break;
            case Let bindings:
                Store(target, Bind(bindings));
                break;
            case { Type: ScalarType }:
                Add(new Assign(target, Lower(term)));
                break;
            case Compound { IsConstant: true } when Evaluator.Leaves(term).All(leaf => leaf.Bits == 0):
                Add(new Clear(target));
                break;
            case Compound { IsConstant: false }:
                foreach (var (i, part) in term.Operands.Index().Where(part => part.Item.Type.LeafCount > 0))
                {
                    Store(term.Type is StructType record ? target[record.Fields[i].Name] : target[Index(i)], part);
                }

                break;
            case Comprehension { Loops: [{ From: Constant first } only] } all:
                Loop(all.Loops, () => Store(target[Apply(counters[only], Op.Subtract, first.Value.Bits)], all.Body));
                break;
            case Comprehension all:
                var next = Fresh("next", Number(ScalarType.UInt32, 0));
                Loop(
                    all.Loops,
                    () =>
                    {
                        Store(target[Apply(next, Op.Remainder, ((ArrayType)all.Type).Length)], all.Body);
                        Add(Increment(next));
                    }
                );
                break;
            case WithElement:
                Store(target, term.Operands[0]);
                var (element, fits) = Pick(target, null, term.Operands[1]);
                Guard(fits, Block(() => Store(element, term.Operands[2])), term, []);
                break;
            case InputFact { Kind: InputFactKind.Age } fact:
                EachLeaf(target, storage.Inputs["updated_us"][fact.Input.Name], (age, updated) => Add(new Assign(age, Age(updated))));
                break;
            default:
                var (source, isValid) = Access(term);
                Guard(isValid, Block(() => Copy(target, source)), term, [new Clear(target)]);
                break;
        }
    }

    private static Place Part(Place whole, string field) =>
        whole is InPacket packet && ((StructType)whole.Type).Find(field) is { } found
            ? new InPacket(Apply(packet.Offset, Op.Add, found.Offset), found.Type, found, packet.Order)
            : whole[field];

    private static Place Part(Place whole, Value index) =>
        whole is InPacket { Type: ArrayType { Element: var element } } packet
            ? packet with
            {
                Offset = Apply(packet.Offset, Op.Add, Apply(index, Op.Multiply, (packet.Field?.Stored ?? element).WireSize)),
                Type = element,
            }
            : whole[index];

    private static Value Load(Place place)
    {
        if (place is not InPacket { Type: ScalarType type, Field: var field } packet)
        {
            return place;
        }

        if (field?.Stored is { } stored)
        {
            var number = As(new PacketRead(packet.Offset, stored, packet.Order), ScalarType.Double);
            return As(
                field.Divisor == 1 ? number : Apply(number, Op.Divide, new Literal(Scalar.OfReal(ScalarType.Double, field.Divisor))),
                type
            );
        }

        var plain = ScalarType.Numbers.First(number =>
            type.Kind == ScalarKind.Bool ? number == ScalarType.UInt8 : number.Kind == type.Kind
        );
        Value read = new PacketRead(packet.Offset, plain, packet.Order);
        if (field is { Bits: > 0 })
        {
            // Moved to the top and back, which drops its neighbours and extends its sign.
            var raised = new Compute(Op.ShiftLeft, ScalarType.UInt64, As(read, ScalarType.UInt64), Index(64 - field.Bit - field.Bits));
            var wide = plain.IsSigned ? ScalarType.Int64 : ScalarType.UInt64;
            read = new Compute(Op.ShiftRight, wide, As(raised, wide), Index(64 - field.Bits));
        }

        return As(read, type);
    }

    private void Guard(Value? isValid, List<Statement> then, Expr term, Statement[] otherwise) =>
        Add(isValid is null ? then : [new If(isValid, then, [new CountFault(Site(FaultKind.Index, term.Span)), .. otherwise])]);

    private void Copy(Place target, Place source)
    {
        if (source is InPacket)
        {
            EachLeaf(target, source, (to, from) => Add(new Assign(to, Load(from))));
        }
        else
        {
            Add(new Assign(target, source));
        }
    }

    private void EachLeaf(Place a, Place b, Action<Place, Place> visit)
    {
        switch (a.Type)
        {
            case ScalarType:
                visit(a, b);
                break;
            case ArrayType array:
                var counter = new Local("k", ScalarType.Int32);
                Add(new For(counter, Index(0), Index(array.Length), Block(() => EachLeaf(Part(a, counter), Part(b, counter), visit))));
                break;
            default:
                MemoryType.MembersOf(a.Type).ToList().ForEach(member => EachLeaf(Part(a, member.Name), Part(b, member.Name), visit));
                break;
        }
    }

    // An index out of range gives zero, and counts a fault.
    private Value Read((Place Place, Value? IsValid) access, Expr term, Func<Place, Value> load)
    {
        if (access.IsValid is null)
        {
            return load(access.Place);
        }

        if (term.Type is ScalarType)
        {
            return new Choice(access.IsValid, load(access.Place), new Faulting(Site(FaultKind.Index, term.Span), Number(term.Type, 0)));
        }

        var copy = Temporary(term.Type);
        Guard(access.IsValid, Block(() => Copy(copy, access.Place)), term, [new Clear(copy)]);
        return copy;
    }

    // Where a term's value is, and the condition under which the indexes on the way there are in range.
    private (Place Place, Value? IsValid) Access(Expr term)
    {
        switch (term)
        {
            case VariableRef use:
                return (AtTurn(storage[use.Variable], use.Variable.Loops), null);
            case InputRef use:
                return (storage.Inputs["value"][use.Input.Name], null);
            case InputFact { Kind: not InputFactKind.Age } fact:
                return (storage.Inputs[fact.Kind == InputFactKind.Fresh ? "fresh" : "seen"][fact.Input.Name], null);
            case TunableRef use:
                return (Tunables[use.Tunable.Name], null);
            case LetName name:
                return ((Place)named[name], null);
            case Compound { IsConstant: true } constant:
                return (storage.TableOf(constant), null);
            case Packet { Layout: var layout }:
                return (
                    new InPacket(
                        Index(0),
                        layout.Payload,
                        null,
                        ReadsNativeOrder ? ByteOrder.Native
                            : layout.BigEndian ? ByteOrder.Big
                            : ByteOrder.Little
                    ),
                    null
                );
            case FieldOf part:
                var (record, isValid) = Access(part.Target);
                return (Part(record, part.Field.Name), isValid);
            case ElementOf element:
                var (array, isThere) = Access(element.Target);
                return Pick(array, isThere, element.Index);
            default:
                var temporary = Temporary(term.Type);
                Store(temporary, term);
                return (temporary, null);
        }
    }

    private (Place Place, Value? IsValid) Pick(Place array, Value? isValid, Expr position)
    {
        var (length, range, index) = (((ArrayType)array.Type).Length, IntegerRange.Of(position), Lower(position));
        if (!range.IsWithin(new(0, length - 1)))
        {
            // A copy, so that no compiler sees a constant index outside the array.
            index = Fresh("index", index);
            isValid = range.Least < 0 ? And(isValid, Test(index, Op.GreaterOrEqual, 0)) : isValid;
            isValid = range.Greatest >= length ? And(isValid, Test(index, Op.Less, length)) : isValid;
        }
        else if (
            index is not (Literal or Local)
            && Statement.AllValues([new Return(index)]).Any(part => part is Faulting or Compute { Site: not null })
        )
        {
            // A place may be read many times, and its fault counts once.
            index = Fresh("index", index);
        }

        return (Part(array, As(index, ScalarType.Int32)), isValid);
    }

    // In a step it lives in the state, so that the stack stays small however large it is.
    private Place Temporary(DataType type)
    {
        if (SiteOutsideStep is null)
        {
            return Storage.Allot(storage.State["now"], "temporary", type);
        }

        var local = new Local("temporary", type);
        Add(new Declare(local));
        return local;
    }

    /// <summary>A part of the packet. It never leaves this class: it is read with <see cref="PacketRead"/>.</summary>
    private sealed record InPacket(Value Offset, DataType Type, StructField? Field, ByteOrder Order) : Place(Type);
}
