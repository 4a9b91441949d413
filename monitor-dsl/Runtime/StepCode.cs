using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.Dsl.Runtime;

internal unsafe delegate bool Command(byte* state, byte* inputs);

internal unsafe delegate bool AdvanceCall(byte* state, byte* inputs, long timeUs);

internal unsafe delegate bool DecodeCall(
    byte* state,
    byte* inputs,
    byte* packet,
    long timeUs,
    byte system,
    byte component,
    byte instance,
    int slot
);

/// <summary>Turns a step program into machine code, for the given sizes of its rooms.</summary>
internal delegate StepCode Engine(StepProgram program, MemoryLayout layout);

/// <summary>A step program as machine code. <paramref name="Takes"/> has an entry for each watch that depends on the future.</summary>
internal sealed record StepCode(MemoryLayout Layout, Command Reset, AdvanceCall Advance, Command Finish, Command?[] Takes);
