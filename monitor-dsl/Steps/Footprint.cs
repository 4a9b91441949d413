using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Dsl.Steps;

/// <summary>What a monitor costs in flight: its memory, and how long a verdict can take.</summary>
internal static class Footprint
{
    /// <summary>On a 64-bit target; a 32-bit one needs no more.</summary>
    public static long StateBytes(this StepProgram program) => new MemoryLayout().SizeOf(program.Storage.State.Type);

    public static long InputBytes(this StepProgram program) => new MemoryLayout().SizeOf(program.Storage.Inputs.Type);

    /// <summary>The longest wait from a step to the trigger's verdict about it, in words.</summary>
    public static string WorstDelay(this StepProgram program, Trigger trigger)
    {
        if (program.Watches[trigger.Index].Watch.Future is not { Horizon: var (steps, microseconds, counts) } formula)
        {
            return "none";
        }

        string?[] parts =
        [
            microseconds > 0 ? Durations.Format(microseconds) : null,
            counts > 0 ? $"{counts} count{(counts == 1 ? "" : "s")} of its clock" : null,
            steps > 0 ? $"{steps} step{(steps == 1 ? "" : "s")}" : null,
        ];
        var wait = string.Join(" and ", parts.OfType<string>());
        return !formula.Room.CanRunOut
            ? wait.Length > 0
                ? wait
                : "none"
            : wait.Length > 0
                ? $"{wait}, until the next step"
                : "until the next step";
    }
}
