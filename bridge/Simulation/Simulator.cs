using FlightMonitor.Bridge.Replay;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Simulation;

/// <summary>Runs a spec with no log: each input is its model, or else its default.</summary>
/// <param name="periodUs">The time between steps. By default the spec's <c>every</c>, or a second.</param>
internal sealed class Simulator(CheckedSpec spec, long steps, long? periodUs = null)
{
    public static readonly LoweringOptions Lowering = new() { UsesModels = true };

    private readonly long period = periodUs ?? spec.Step.EveryUs ?? 1_000_000;

    public Findings Simulate(Engine? engine, Action<long>? progress = null)
    {
        var result = Run(new(Compiler.Lower(spec, Lowering), engine), progress: progress);
        var outcome = Outcomes.Of(
            result,
            new("simulation", "simulation", null, null),
            explain: input => input.Default is null ? "it has no model and no default" : null
        );
        return new(
            spec,
            engine,
            new(Outcomes.Of(spec), [outcome]),
            (runs, monitor, observe) => runs.ToList().ForEach(run => Run(monitor, observe(run)))
        )
        {
            Lowering = Lowering,
        };
    }

    /// <param name="progress">Told now and then how many more steps have been made.</param>
    public RunResult Run(CompiledMonitor monitor, IRunObserver? observer = null, Action<long>? progress = null)
    {
        const int Batch = 1 << 16;
        if ((Int128)steps * period > long.MaxValue)
        {
            throw new UserErrorException(
                $"{steps} steps of {Durations.Format(period)} would pass the greatest time. Use fewer steps, or a shorter period."
            );
        }

        var run = monitor.Start(spec.Inputs.Where(input => input.Model is null && input.Default is null), observer);
        for (var step = 0L; step < steps; step++)
        {
            run.ForceStep(step * period);
            if (step % Batch == Batch - 1)
            {
                progress?.Invoke(Batch);
            }
        }

        return run.Finish();
    }
}
