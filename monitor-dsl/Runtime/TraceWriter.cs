using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>
/// Writes one run's trace as CSV. A row waits until every verdict about its step has come. The program must have been lowered
/// with <see cref="LoweringOptions.Traces"/>. No cell can need quotes: each is a name, a number or empty.
/// </summary>
internal sealed class TraceWriter : IRunObserver
{
    private readonly TextWriter output;
    private readonly string suffix;
    private readonly List<Column> columns = [];
    private readonly Dictionary<int, int> columnOfWatch = [];
    private readonly List<string[]> rows = [];
    private List<(Func<Scalar> Value, Func<Scalar>? Known)?>? readers;
    private int written;
    private long firstStep;

    /// <param name="lastColumn">A heading and a value to end every row with, by which several runs in one file are told apart.</param>
    public TraceWriter(
        CompiledMonitor monitor,
        TextWriter output,
        bool withHeader = true,
        (string Heading, string Value)? lastColumn = null
    )
    {
        var program = monitor.Program;
        (this.output, suffix) = (output, lastColumn is { } last ? $",{last.Value}" : "");
        var signals = program.System.Signals.Where(signal => signal.Probe is null).ToList();
        var (modelled, leaves) = (signals.Select(signal => signal.Name).ToHashSet(), monitor.Leaves.ToLookup(leaf => leaf.Input));
        foreach (var input in program.Spec.Inputs.Where(input => !modelled.Contains(input.Name)))
        {
            columns.AddRange(
                leaves[input]
                    .Select(leaf => new Column(
                        leaf.Path,
                        leaf.Type,
                        RootKind.Inputs,
                        leaf.Offset,
                        input.Default is null ? At(program.Storage.Inputs["seen"][input.Name]) + leaf.Slot : null
                    ))
            );
        }

        foreach (var (name, value, known, _) in signals)
        {
            columns.AddRange(
                value
                    .Type.Leaves(name)
                    .Zip(monitor.Layout.Leaves(value.Type, At(program.Storage[value])))
                    .Select(leaf => new Column(
                        leaf.First.Path,
                        leaf.First.Type,
                        RootKind.State,
                        leaf.Second.Offset,
                        known is null ? null : At(program.Storage[known])
                    ))
            );
        }

        var taken = columns.Select(column => column.Name).ToHashSet();
        foreach (
            var (index, watch) in program
                .System.Watches.Index()
                .Where(w => w.Item.Kind <= WatchKind.Stream)
                .OrderBy(w => w.Item.Kind == WatchKind.Trigger)
        )
        {
            columnOfWatch[index] = columns.Count;
            columns.Add(
                new(
                    taken.Add(watch.Name) ? watch.Name : $"{(watch.Trigger?.Kind == TriggerKind.Proof ? "prove" : "assume")}.{watch.Name}",
                    null
                )
            );
        }

        if (withHeader)
        {
            output.Write(
                $"{string.Join(',', ["step", "time_us", .. columns.Select(column => column.Name)])}{(lastColumn is { } added ? $",{added.Heading}" : "")}\n"
            );
        }

        int At(Place place) => monitor.Layout.OffsetOf(place);
    }

    public void OnStep(MonitorRun run)
    {
        readers ??= columns.ConvertAll(column =>
            column.Type is null
                ? null
                : ((Func<Scalar>, Func<Scalar>?)?)
                    (
                        run.Reader(column.Type, column.Root, column.Offset),
                        column.KnownAt is { } known ? run.Reader(ScalarType.Bool, column.Root, known) : null
                    )
        );
        Flush(run.OldestOpenStep);
        rows.Add(
            [
                $"{run.Steps - 1}",
                $"{run.StepUs}",
                .. readers.Select(reader => reader is var (value, known) && known?.Invoke().IsTrue != false ? value().ToString() : ""),
            ]
        );
    }

    public void OnVerdict(int watch, long step, long timeUs, Verdict verdict)
    {
        if (columnOfWatch.TryGetValue(watch, out var column) && verdict != Verdict.Undecided)
        {
            rows[(int)(step - firstStep)][2 + column] = verdict == Verdict.Fired ? "true" : "false";
        }
    }

    public void OnFinish() => Flush(long.MaxValue);

    private void Flush(long beforeStep)
    {
        for (; written < rows.Count && firstStep + written < beforeStep; written++)
        {
            output.Write(string.Join(',', rows[written]));
            output.Write(suffix);
            output.Write('\n');
        }

        if (written > rows.Count / 2)
        {
            rows.RemoveRange(0, written);
            (firstStep, written) = (firstStep + written, 0);
        }
    }

    private sealed record Column(string Name, ScalarType? Type, RootKind Root = default, int Offset = 0, int? KnownAt = null);
}
