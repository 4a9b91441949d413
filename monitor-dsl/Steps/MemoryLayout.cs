using System.Collections.Concurrent;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>
/// Where each thing is in a monitor's memory: C's natural layout on a 64-bit machine, so that a host can read the state of
/// either engine. An empty record takes no space inside another, and C gives it one spare byte when it stands alone.
/// </summary>
internal sealed class MemoryLayout(IReadOnlyDictionary<Room, int> raised)
{
    // Far past any limit, and small enough that sums of such sizes do not overflow.
    private const long Huge = 1L << 40;

    private readonly ConcurrentDictionary<DataType, Shape> records = new(ReferenceEqualityComparer.Instance);

    /// <summary>With every room at its size in flight.</summary>
    public MemoryLayout()
        : this(new Dictionary<Room, int>()) { }

    /// <summary>The rooms whose size is not that of the flight build.</summary>
    public IReadOnlyDictionary<Room, int> Changed => raised;

    public static bool IsEmpty(DataType type) =>
        type is RecordType record
            ? record.Members.Values.All(member => IsEmpty(member.Type))
            : type is not MemoryType && LeavesOf(type) == 0;

    public int SizeOf(Room room) => raised.GetValueOrDefault(room, room.Size);

    public long SizeOf(DataType type) =>
        type switch
        {
            ScalarType scalar => scalar.WireSize,
            ArrayType array => (long)Math.Min((double)SizeOf(array.Element) * array.Length, Huge),
            RingType ring => (long)Math.Min((double)SizeOf(ring.Element) * SizeOf(ring.Room), Huge),
            TextType => 0,
            _ => ShapeOf(type).Size,
        };

    public int OffsetOf(DataType owner, string member) => (int)ShapeOf(owner).Offsets[member];

    /// <summary>The offset of a place whose indexes are literals, from the start of its root.</summary>
    public int OffsetOf(Place place) =>
        place switch
        {
            Member member => OffsetOf(member.Owner) + OffsetOf(member.Owner.Type, member.Name),
            Element element => OffsetOf(element.Owner) + (int)(((Literal)element.Index).Number.Bits * SizeOf(element.Type)),
            _ => 0,
        };

    /// <summary>The scalars of a value, in the order of <see cref="DataType.Leaves"/>, each with its offset.</summary>
    public IEnumerable<Leaf> Leaves(DataType type, int offset = 0) =>
        type switch
        {
            ScalarType scalar => [new(scalar, offset)],
            ArrayType array => Enumerable
                .Range(0, array.Length)
                .SelectMany(i => Leaves(array.Element, offset + (int)(i * SizeOf(array.Element)))),
            TextType => [],
            _ => MemoryType.MembersOf(type).SelectMany(member => Leaves(member.Type, offset + OffsetOf(type, member.Name))),
        };

    /// <summary>A constant as it lies in memory, at an address that does not change.</summary>
    public byte[] Bytes(Expr constant)
    {
        var bytes = GC.AllocateArray<byte>((int)SizeOf(constant.Type) + 1, pinned: true);
        foreach (var (value, (_, offset)) in Evaluator.Leaves(constant).Zip(Leaves(constant.Type)))
        {
            value.Write(bytes.AsSpan(offset));
        }

        return bytes;
    }

    private static long LeavesOf(DataType type) =>
        type is ArrayType array
            ? IsEmpty(array.Element)
                ? 0
                : 1
            : type.LeafCount;

    private int AlignmentOf(DataType type) =>
        type switch
        {
            ScalarType scalar => scalar.WireSize,
            ArrayType array => AlignmentOf(array.Element),
            RingType ring => AlignmentOf(ring.Element),
            _ => ShapeOf(type).Alignment,
        };

    private Shape ShapeOf(DataType record) =>
        records.GetOrAdd(
            record,
            _ =>
            {
                var (offsets, size, alignment) = (new Dictionary<string, long>(), 0L, 1);
                foreach (var (name, type) in MemoryType.MembersOf(record))
                {
                    var own = AlignmentOf(type);
                    offsets[name] = (size + own - 1) / own * own;
                    (size, alignment) = (offsets[name] + SizeOf(type), Math.Max(alignment, own));
                }

                return new(offsets, (size + alignment - 1) / alignment * alignment, alignment);
            }
        );

    public sealed record Leaf(ScalarType Type, int Offset);

    private sealed record Shape(Dictionary<string, long> Offsets, long Size, int Alignment);
}
