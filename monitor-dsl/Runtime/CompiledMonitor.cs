using System.Collections.Concurrent;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Interpreter;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>One scalar part of an input, named as in the trace. <paramref name="Slot"/> is its vehicle's, or 0.</summary>
internal sealed record InputLeaf(int Index, Input Input, int Slot, string Path, ScalarType Type, int Offset);

/// <summary>The compiled bindings of one message. Its payload must be at least <paramref name="Size"/> bytes long.</summary>
internal sealed record Decoder(MessageBinding Message, int Size, DecodeCall Apply);

/// <summary>A spec that is ready to run. Any number of runs may share it, on any threads.</summary>
internal sealed class CompiledMonitor
{
    // A replay starts with no more room than this, and grows when a log needs it to.
    private const int FirstRoom = 1 << 14;

    private readonly Engine engine;
    private readonly ConcurrentDictionary<string, Lazy<StepCode>> builds = [];
    private readonly Lazy<IReadOnlyList<InputLeaf>> leaves;

    /// <param name="engine">The interpreter, if none is given.</param>
    public CompiledMonitor(StepProgram program, Engine? engine = null, bool keepsFlightRooms = false)
    {
        Program = program;
        KeepsFlightRooms = keepsFlightRooms;
        this.engine = engine ?? IlEngine.Compile;
        FirstCode = CodeFor(
            program.Storage.Peaks.Keys.Where(room => !keepsFlightRooms && room.Size > FirstRoom).ToDictionary(room => room, _ => FirstRoom)
        );
        leaves = new(() => [.. Spec.Inputs.SelectMany(LeavesOf).Select((leaf, index) => leaf with { Index = index })]);
    }

    public StepProgram Program { get; }

    public CheckedSpec Spec => Program.Spec;

    /// <summary>Whether runs lose verdicts as the flight build would, where a replay makes more room.</summary>
    public bool KeepsFlightRooms { get; }

    public StepCode FirstCode { get; }

    /// <summary>Right for the inputs, and for all of the state but its <c>memory</c> and <c>waiting</c>, whatever the rooms.</summary>
    public MemoryLayout Layout => FirstCode.Layout;

    public IReadOnlyList<InputLeaf> Leaves => leaves.Value;

    /// <param name="unbound">Inputs with neither a default nor a binding for this kind of log.</param>
    public MonitorRun Start(IEnumerable<Input>? unbound = null, IRunObserver? observer = null) =>
        new(this, unbound?.ToHashSet() ?? [], observer);

    /// <summary>Compiles one message's bindings. It takes about a millisecond, so keep the result.</summary>
    public Decoder Compile(MessageBinding message) =>
        DeepStack.Run(() =>
            new Decoder(
                message,
                message.Layout.Payload.WireSize,
                new IlEngine(Program, Layout).Compile<DecodeCall>(DecoderBuilder.Build(Program, message, inFlight: false))
            )
        );

    public StepCode CodeFor(Dictionary<Room, int> rooms)
    {
        var layout = new MemoryLayout(rooms);
        return builds
            .GetOrAdd(string.Join(' ', Program.Storage.Peaks.Keys.Select(layout.SizeOf)), new Lazy<StepCode>(() => engine(Program, layout)))
            .Value;
    }

    private IEnumerable<InputLeaf> LeavesOf(Input input) =>
        input
            .Type.Leaves(input.Name)
            .Zip(Layout.Leaves(input.Type, Layout.OffsetOf(Program.Storage.Inputs["value"][input.Name])))
            .Select(
                (leaf, i) =>
                    new InputLeaf(0, input, (int)(i / input.SlotType.LeafCount), leaf.First.Path, leaf.First.Type, leaf.Second.Offset)
            );
}
