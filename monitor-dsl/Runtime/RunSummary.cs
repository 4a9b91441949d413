using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>Reads the result out of a run that has ended.</summary>
internal static class RunSummary
{
    public static RunResult Of(MonitorRun run, IReadOnlySet<Input> unbound, IEnumerable<FaultResult> firstFaults)
    {
        var (program, storage) = (run.Monitor.Program, run.Monitor.Program.Storage);
        var counts = run.Read(storage.State["faults_at"]).Leaves;
        List<FaultResult> faults =
        [
            .. firstFaults.OrderBy(fault => fault.Site.Index).Select(fault => fault with { Count = counts[fault.Site.Index].Bits }),
        ];
        var inputs = program.Spec.Inputs.Select(input => InputOf(run, input)).ToList();
        var triggers = run
            .Tallies.Select(tally => tally.Result())
            .Select(result =>
                result.Outcome != Outcome.NoData
                    ? result
                    : result with
                    {
                        Lacks =
                        [
                            .. program
                                .Watches[result.Trigger.Index]
                                .Watch.Reads.Where(input =>
                                    unbound.Contains(input) || input.Default is null && inputs[input.Index].LastUpdateUs is null
                                )
                                .OrderBy(input => input.Index),
                        ],
                    }
            );
        var shortages = storage
            .Peaks.Keys.Select(room => new Shortage(room, run.Read(storage.Peaks[room]).Leaves[0].Bits))
            .Where(room => room.Peak > room.Room.Size)
            .ToList();
        return new(run.Steps, run.NowUs, inputs, [.. triggers], faults, [.. faults.Select(WarningOf), .. WarningOf(shortages)]);
    }

    private static InputResult InputOf(MonitorRun run, Input input)
    {
        if (run.Monitor.Program.Options.UsesModels && input.Model is not null)
        {
            return new(input, run.Steps, run.StepUs);
        }

        var inputs = run.Monitor.Program.Storage.Inputs;
        var updates = run.Read(inputs["updates"][input.Name]).Leaves;
        var last = run.Read(inputs["updated_us"][input.Name]).Leaves.Min(time => time.Bits);
        return new(input, updates.Sum(count => count.Bits), updates.All(count => count.Bits > 0) ? last : null);
    }

    private static RunWarning WarningOf(FaultResult fault) =>
        new(
            "fault",
            fault.Count,
            $"{fault.Site.Span.ShortPlace}: {fault.Site.Description} in '{fault.Site.Span.Text}', first at step {fault.FirstStep} ({fault.FirstUs / 1e6} s)"
        );

    private static IEnumerable<RunWarning> WarningOf(List<Shortage> shortages)
    {
        if (shortages.Count > 0)
        {
            var rates = shortages.ConvertAll(shortage => shortage.Room.RateFor(shortage.Peak));
            var (room, peak) = shortages.MaxBy(shortage => shortage.Room.RateFor(shortage.Peak) ?? long.MaxValue)!;
            var cure = rates.Contains(null)
                ? "No max_rate gives that, since a 'by' clock stood still: raise the room's macro in the C"
                : $"This log needs 'step: {{max_rate: {rates.Max()}}}'";
            yield return new(
                "flight-room",
                shortages.Count,
                $"the flight build would have lost verdicts: '{room.Span.Text}' ({room.Span.ShortPlace}) needed room for {peak} steps, and has {room.Size}. {cure}"
            );
        }
    }

    private sealed record Shortage(Room Room, long Peak);
}
