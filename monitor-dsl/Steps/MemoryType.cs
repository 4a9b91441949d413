using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>A type that exists only in a monitor's memory, and never in a packet.</summary>
internal abstract record MemoryType : DataType
{
    public override int WireSize => throw new NotSupportedException();

    public override int WireAlignment => throw new NotSupportedException();

    /// <summary>The members that a struct or record has in memory, in order. Text is never stored.</summary>
    public static IEnumerable<(string Name, DataType Type)> MembersOf(DataType type) =>
        type is RecordType record
            ? record.Members.Select(member => (member.Key, member.Value.Type))
            : ((StructType)type).Fields.Where(field => field.Type.LeafCount > 0).Select(field => (field.Name, field.Type));

    public static DataType MemberType(DataType owner, string name) =>
        owner is RecordType record ? record.Members[name].Type : ((StructType)owner).Find(name)!.Type;
}

/// <summary>A struct that lowering fills with members. One with no name is written where it is used.</summary>
internal sealed record RecordType(string Title = "") : MemoryType
{
    public override string Name => Title;

    public OrderedDictionary<string, (DataType Type, string? Note)> Members { get; } = [];

    /// <summary>Adds a member, under the wanted name or a numbered one, and returns the name.</summary>
    public string Add(string wanted, DataType type, string? note = null)
    {
        var name = wanted;
        for (var number = 2; !Members.TryAdd(name, (type, note)); number = Math.Max(number + 1, number > 8 ? Members.Count : 0))
        {
            name = $"{wanted}_{number}";
        }

        return name;
    }

    public bool Equals(RecordType? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}

/// <summary>
/// The entries of a queue. The record around it has a <c>uint32</c> called <see cref="End"/> that counts the entries ever
/// added, and entry n is at n modulo the room. That is all a host needs to know to move it into a larger room.
/// </summary>
internal sealed record RingType(DataType Element, Room Room) : MemoryType
{
    public const string End = "end";

    public override string Name => "ring";
}
