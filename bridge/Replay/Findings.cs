using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>Makes some runs again, one after another, on the same records but with another monitor and an observer for each.</summary>
internal delegate void Rerun(IReadOnlyList<RunOutcome> runs, CompiledMonitor monitor, Func<RunOutcome, IRunObserver> observe);

/// <summary>Results, and the means to look at their runs step by step. The first pass has no observer, which keeps it fast.</summary>
/// <param name="Engine">Null for the interpreter.</param>
internal sealed record Findings(CheckedSpec Spec, Engine? Engine, ResultSet Results, Rerun Rerun)
{
    /// <summary>How the spec was lowered for the results. A monitor for <see cref="Rerun"/> adds to this.</summary>
    public LoweringOptions Lowering { get; init; } = LoweringOptions.Flight;

    /// <summary>The files in folders that turned out to be no logs.</summary>
    public IReadOnlyList<string> PassedOver { get; init; } = [];

    /// <summary>A monitor for <see cref="Rerun"/>.</summary>
    public CompiledMonitor Compile(LoweringOptions options) => new(Compiler.Lower(Spec, options), Engine);

    /// <summary>Writes every run's steps. With several runs, a last column gives each row's place among them.</summary>
    public void WriteTrace(TextWriter output)
    {
        var monitor = Compile(Lowering with { Traces = true });
        var next = 0;
        Rerun(
            Results.Runs,
            monitor,
            _ => new TraceWriter(monitor, output, withHeader: next++ == 0, Results.Runs.Count > 1 ? ("run.index", $"{next - 1}") : null)
        );
    }
}
