using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Engines;

/// <summary>Runs a sample in the interpreter.</summary>
internal sealed class Interpreted : IRunObserver
{
    private readonly Observation seen;
    private readonly MonitorRun run;

    private Interpreted(Sample sample, CompiledMonitor monitor) =>
        (seen, run) = (new(sample.Triggers.Count), monitor.Start(observer: this));

    public static LoadResult Load(string yaml) =>
        Compiler.Load(new SourceFile("spec.yaml", yaml), new(_ => throw new InvalidOperationException("A sample has no bindings.")));

    public static Observation Run(Sample sample, CompiledMonitor monitor)
    {
        var observer = new Interpreted(sample, monitor);
        var result = Feed(sample, observer.run);
        observer.seen.RoomFaults = result.Faults.Where(fault => fault.Site.Kind == FaultKind.Room).Sum(fault => fault.Count);
        return observer.seen;
    }

    /// <summary>The result of a run with no observer, which takes other paths, and which is a copy from half way on.</summary>
    public static RunResult Result(Sample sample, CompiledMonitor monitor) => Feed(sample, monitor.Start(), forksAt: sample.Rows.Count / 2);

    /// <summary>The CSV of <c>--trace</c>, for which the spec is lowered in another way.</summary>
    public static string Trace(Sample sample, StepProgram program)
    {
        var monitor = new CompiledMonitor(Compiler.Lower(program.Spec, new() { Traces = true }));
        using var text = new StringWriter();
        Feed(sample, monitor.Start(observer: new TraceWriter(monitor, text)));
        return text.ToString();
    }

    public void OnStep(MonitorRun run)
    {
        var storage = run.Monitor.Program.Storage;
        var counts = run.Read(storage.State["faults_at"]).Leaves;
        var full = storage.Sites.Where(site => site.Kind == FaultKind.Room).Sum(site => counts[site.Index].Bits);
        seen.Steps.Add(new(run.StepUs, run.Read(storage.State["faults"]).Leaves[0].Bits - full, full));
    }

    public void OnVerdict(int watch, long step, long timeUs, Verdict verdict)
    {
        var code = run.Monitor.Program.Watches[watch];
        var arguments = code
            .Watch.Arguments.Where(_ => verdict == Verdict.Fired)
            .Select(argument =>
                run.Read(code.Report["has"][argument.Name]).Leaves[0].IsTrue
                    ? run.Read(code.Report["args"][argument.Name]).Leaves.Select(leaf => leaf.Bits).ToArray()
                    : null
            );
        seen.Reports[watch].Add(new(step, timeUs, verdict, seen.Steps.Count - 1, [.. arguments]));
    }

    private static RunResult Feed(Sample sample, MonitorRun run, int forksAt = -1)
    {
        var leaves = run.Monitor.Leaves.ToLookup(leaf => (leaf.Input.Name, leaf.Slot));
        foreach (var (index, row) in sample.Rows.Index())
        {
            run = index == forksAt ? run.Fork() : run;
            run.AdvanceTo(row.TimeUs);
            foreach (var (leaf, value) in row.Updates.SelectMany(update => leaves[(update.Input, update.Slot)].Zip(update.Value.Leaves)))
            {
                run.Write(leaf, new Scalar(leaf.Type, value.Bits));
            }

            run.Commit();
        }

        return run.Finish();
    }
}
