using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>The state and inputs of one run, and the code for their layout. It moves into larger rooms before one is full.</summary>
internal sealed unsafe class RunMemory
{
    private const long MostBytes = 1L << 30;

    private readonly CompiledMonitor monitor;
    private readonly Gauge[] rooms;
    private readonly byte[] inputs;
    private byte[] state;

    // For each room that can run out, the peak at which it must grow.
    private uint[] crowded = [];

    public RunMemory(CompiledMonitor monitor, RunMemory? original = null)
    {
        var (storage, layout) = (monitor.Program.Storage, monitor.Layout);
        this.monitor = monitor;
        rooms =
            original?.rooms
            ??
            [
                .. storage
                    .Peaks.Keys.Where(_ => !monitor.KeepsFlightRooms)
                    .Select(room => new Gauge(
                        room,
                        layout.OffsetOf(storage.Peaks[room]),
                        room.Backlog is { CanRunOut: true } backlog ? layout.OffsetOf(storage.Peaks[backlog]) : -1
                    )),
            ];
        Code = original?.Code ?? monitor.FirstCode;
        (state, inputs) = (Allocate(Code.Layout.SizeOf(storage.State.Type)), Allocate(layout.SizeOf(storage.Inputs.Type)));
        Inputs = (byte*)Unsafe.AsPointer(ref inputs[0]);
        Adopt(state, Code);
        Code.Reset(State, Inputs);
        original?.state.CopyTo(state, 0);
        original?.inputs.CopyTo(inputs, 0);
        MakeRoom();
    }

    public StepCode Code { get; private set; }

    public byte* State { get; private set; }

    public byte* Inputs { get; }

    /// <summary>The bytes from a place to the end of its struct. It must not be in the state's <c>memory</c> or <c>waiting</c>.</summary>
    public Span<byte> At(Place place) => (RootOf(place) == RootKind.State ? state : inputs).AsSpan(monitor.Layout.OffsetOf(place));

    public Span<byte> InputsAt(int offset) => inputs.AsSpan(offset);

    public Scalar Read(Place place) => Scalar.Read(place.Scalar, At(place));

    public Datum ReadAll(Place place)
    {
        var (bytes, start) = (RootOf(place) == RootKind.State ? state : inputs, monitor.Layout.OffsetOf(place));
        List<Scalar> leaves = [];
        foreach (var (type, offset) in monitor.Layout.Leaves(place.Type, start))
        {
            leaves.Add(Scalar.Read(type, bytes.AsSpan(offset)));
        }

        return new(place.Type, leaves);
    }

    /// <summary>How many rows of a future formula's queue have not had their verdicts taken.</summary>
    public uint Untaken(Place queue) =>
        *(uint*)(State + Code.Layout.OffsetOf(queue[RingType.End])) - *(uint*)(State + Code.Layout.OffsetOf(queue["taken"]));

    /// <summary>Sees that the next step cannot fill a queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeRoom()
    {
        for (var i = 0; i < rooms.Length; i++)
        {
            if (Need(i) > crowded[i])
            {
                Grow();
            }
        }
    }

    // The word of slack lets verdicts be compared eight at a time.
    private static byte[] Allocate(long size) => GC.AllocateArray<byte>((int)size + sizeof(long), pinned: true);

    private static RootKind RootOf(Place place) => place is Root root ? root.Kind : RootOf((Place)place.Parts.First());

    // A queue gains at most one entry in a step; one over future values, at most one for each step that is waiting.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Need(int i) =>
        *(uint*)(State + rooms[i].Peak)
        + 1L
        + (rooms[i].Backlog >= 0 ? *(uint*)(State + rooms[i].Backlog) + 1 : rooms[i].Room.Backlog?.Size ?? 0);

    private void Adopt(byte[] memory, StepCode code)
    {
        (state, Code) = (memory, code);
        State = (byte*)Unsafe.AsPointer(ref memory[0]);
        crowded = Array.ConvertAll(rooms, room => (uint)code.Layout.SizeOf(room.Room));
    }

    private void Grow()
    {
        Dictionary<Room, int> sizes = new(Code.Layout.Changed);
        foreach (var i in Enumerable.Range(0, rooms.Length).Where(i => Need(i) > crowded[i]))
        {
            sizes[rooms[i].Room] = (int)Math.Min(2 * System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)Need(i)), MostBytes);
        }

        var type = monitor.Program.Storage.State.Type;
        if (new MemoryLayout(sizes).SizeOf(type) is var size && size > MostBytes)
        {
            var place = sizes.MaxBy(room => room.Value).Key.Span;
            throw new UserErrorException(
                $"{place}: the steps inside this window would take over {MostBytes >> 30} GB: does the log's clock stand still?"
            );
        }

        var (code, larger) = (monitor.CodeFor(sizes), Allocate(size));
        Move(type, state, larger, code.Layout, 0);
        Adopt(larger, code);
    }

    private void Move(DataType type, ReadOnlySpan<byte> from, Span<byte> to, MemoryLayout wider, uint end)
    {
        var old = Code.Layout;
        if (old.SizeOf(type) == wider.SizeOf(type))
        {
            from[..(int)old.SizeOf(type)].CopyTo(to);
        }
        else if (type is RingType ring)
        {
            var (size, before, after) = ((int)old.SizeOf(ring.Element), (uint)old.SizeOf(ring.Room), (uint)wider.SizeOf(ring.Room));
            for (var entry = end - before; entry != end; entry++)
            {
                from.Slice((int)(entry % before) * size, size).CopyTo(to[((int)(entry % after) * size)..]);
            }
        }
        else if (type is ArrayType array)
        {
            for (var i = 0; i < array.Length; i++)
            {
                Move(array.Element, from[(int)(i * old.SizeOf(array.Element))..], to[(int)(i * wider.SizeOf(array.Element))..], wider, 0);
            }
        }
        else
        {
            var count =
                ((RecordType)type).Members.GetValueOrDefault(RingType.End).Type == ScalarType.UInt32
                    ? BitConverter.ToUInt32(from[old.OffsetOf(type, RingType.End)..])
                    : 0;
            foreach (var (name, member) in MemoryType.MembersOf(type))
            {
                Move(member, from[old.OffsetOf(type, name)..], to[wider.OffsetOf(type, name)..], wider, count);
            }
        }
    }

    /// <summary>Where the state keeps the peak of a room, and that of its backlog, or -1.</summary>
    private sealed record Gauge(Room Room, int Peak, int Backlog);
}
