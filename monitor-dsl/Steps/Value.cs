using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>An expression of the step program. Only a <see cref="Place"/> can be an array or a struct.</summary>
internal abstract record Value(DataType Type)
{
    public virtual IEnumerable<Value> Parts => [];

    public ScalarType Scalar => (ScalarType)Type;
}

/// <param name="Name">What the spec or the generated interface calls it, for a reader.</param>
internal sealed record Literal(Scalar Number, string? Name = null) : Value(Number.Type);

/// <summary>
/// An operation as <see cref="Arithmetic"/> defines it. <c>And</c> and <c>Or</c> skip their second operand when the first
/// decides; the other logical operations are written as <c>Not</c>, <c>Equal</c> and <c>NotEqual</c>.
/// </summary>
/// <param name="Site">Where its faults are counted. Absent only when it cannot fault.</param>
internal sealed record Compute(Op Op, DataType Type, Value Left, Value? Right = null, FaultSite? Site = null) : Value(Type)
{
    public override IEnumerable<Value> Parts => Right is null ? [Left] : [Left, Right];
}

/// <summary>A cast as <see cref="Arithmetic.Cast"/> defines it.</summary>
internal sealed record Conversion(Value Operand, DataType Type) : Value(Type)
{
    public override IEnumerable<Value> Parts => [Operand];
}

/// <summary>Computes only the branch that is chosen.</summary>
internal sealed record Choice(Value Condition, Value Then, Value Else) : Value(Then.Type)
{
    public override IEnumerable<Value> Parts => [Condition, Then, Else];
}

/// <summary>Counts a fault, and is then the given value.</summary>
internal sealed record Faulting(FaultSite Site, Value Instead) : Value(Instead.Type)
{
    public override IEnumerable<Value> Parts => [Instead];
}

/// <summary>The number of entries in a queue, as a <c>uint32</c>.</summary>
internal sealed record RoomSize(Room Room) : Value(ScalarType.UInt32);

internal enum ByteOrder
{
    Little,
    Big,

    /// <summary>That of the machine that runs the code.</summary>
    Native,
}

/// <summary>A number at an <c>int32</c> offset in the packet, which need not be aligned.</summary>
internal sealed record PacketRead(Value Offset, DataType Type, ByteOrder Order) : Value(Type)
{
    public override IEnumerable<Value> Parts => [Offset];
}

/// <summary>Whether the text in the packet, which ends at a zero or after <paramref name="Length"/> bytes, is or contains another.</summary>
internal sealed record PacketText(Value Offset, int Length, string Text, bool IsWhole) : Value(ScalarType.Bool)
{
    public override IEnumerable<Value> Parts => [Offset];
}

/// <summary>Somewhere that holds a value.</summary>
internal abstract record Place(DataType Type) : Value(Type)
{
    public Member this[string member] => new(this, member, MemoryType.MemberType(Type, member));

    /// <summary>The index is an <c>int32</c> or <c>uint32</c> that is always in range.</summary>
    public Element this[Value index] => new(this, index, Type is RingType ring ? ring.Element : ((ArrayType)Type).Element);
}

internal enum RootKind
{
    State,
    Inputs,

    /// <summary>A candidate set of tunable constants, which is checked before it is copied into the inputs.</summary>
    Tunables,
}

internal sealed record Root(RootKind Kind, DataType Type) : Place(Type);

internal sealed record Member(Place Owner, string Name, DataType Type) : Place(Type)
{
    public override IEnumerable<Value> Parts => [Owner];
}

internal sealed record Element(Place Owner, Value Index, DataType Type) : Place(Type)
{
    public override IEnumerable<Value> Parts => [Owner, Index];
}

/// <summary>A procedure's own variable or parameter. Its name need not be unique: each object is one variable.</summary>
internal sealed record Local(string Name, DataType Type) : Place(Type)
{
    public bool Equals(Local? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}

/// <summary>A constant array or struct, which is only read.</summary>
internal sealed record Table(string Name, Compound Content) : Place(Content.Type);
