using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>Gives each watch its report, the statements that judge a step, and the procedure that hands over its verdicts.</summary>
internal sealed class WatchLowering(Storage storage, TermLowering terms)
{
    public List<WatchCode> Watches { get; } = [];

    /// <summary>What decides the steps that still wait when a run ends.</summary>
    public List<Statement> Ending { get; } = [];

    public List<Statement> Judge(Watch watch, Value? isInDoubt) =>
        terms.Block(() =>
        {
            var report = Storage.Allot(storage.State["report"], watch.Name, new RecordType($"{watch.Name}_report"));
            Storage.Allot(report, "step", ScalarType.Int64, note: "The step that the verdict is about.");
            Storage.Allot(report, "time_us", ScalarType.Duration, note: "Its time.");
            Storage.Allot(report, "verdict", VerdictType);
            if (watch.Arguments.Count > 0)
            {
                var values = Storage.Allot(
                    report,
                    "args",
                    new RecordType($"{watch.Name}_args"),
                    note: "When it fired, the arguments at that step."
                );
                var flags = Storage.Allot(
                    report,
                    "has",
                    new RecordType($"{watch.Name}_has"),
                    note: "Which of them had a value; the others are zero."
                );
                foreach (var (name, value, _) in watch.Arguments)
                {
                    Storage.Allot(values, name, value.Type);
                    Storage.Allot(flags, name, ScalarType.Bool);
                }
            }

            terms.Add(new Note($"{watch.Name} fires {(watch.Trigger is { IsRequirement: true } ? "unless" : "when")}:", watch.Span));
            Watches.Add(watch.Future is { } formula ? Later(watch, formula, report, isInDoubt) : AtOnce(watch, report, isInDoubt));
        });

    private static Procedure Taking(Watch watch, IEnumerable<Statement> body) =>
        new($"take_{watch.Name}", $"Moves the next verdict of {watch.Name} into its report, if there is one.", [], [.. body]);

    private WatchCode AtOnce(Watch watch, Place report, Value? isInDoubt)
    {
        var verdict = Storage.Allot(storage.State["verdict"], watch.Name, VerdictType);
        terms.When(
            watch.Started,
            () =>
            {
                var judged = new Choice(terms.Lower(watch.Fires!), Of(Verdict.Fired), Of(Verdict.Clear));
                terms.Add(new Assign(verdict, isInDoubt is null ? judged : new Choice(isInDoubt, Of(Verdict.Undecided), judged)));
                terms.Add(When(Test(verdict, Op.Equal, Of(Verdict.Fired)), terms.Block(() => StoreArguments(watch, report))));
            }
        );
        return new(
            watch,
            report,
            Taking(
                watch,
                [
                    new If(Test(verdict, Op.Equal, Of(Verdict.None)), new Return(False)),
                    new Assign(report["verdict"], verdict),
                    new Assign(report["step"], As(Apply(storage.State["steps"], Op.Subtract, 1), ScalarType.Int64)),
                    new Assign(report["time_us"], storage.State["time_us"]),
                    new Assign(verdict, Of(Verdict.None)),
                    new Return(True),
                ]
            ),
            verdict
        );
    }

    private WatchCode Later(Watch watch, FutureFormula formula, Place report, Value? isInDoubt)
    {
        string[] kept = watch.Arguments.Count > 0 ? ["args", "has"] : [];
        var row = new RecordType($"{watch.Name}_row");
        row.Add("time_us", ScalarType.Duration);
        Array.ForEach(kept, name => row.Add(name, report[name].Type));
        var future = new FutureLowering(storage, watch.Name, formula, row, isInDoubt);
        future.AddRow(terms, added => StoreArguments(watch, added));
        Ending.Add(new Call(future.Decide, True));
        return new(
            watch,
            report,
            Taking(watch, future.Take(report, taken => kept.Select(name => new Assign(report[name], taken[name])))),
            null,
            future.Queue
        );
    }

    private void StoreArguments(Watch watch, Place record)
    {
        foreach (var (name, value, started) in watch.Arguments)
        {
            terms.When(
                started,
                () =>
                {
                    terms.Store(record["args"][name], value);
                    terms.Add(new Assign(record["has"][name], True));
                }
            );
        }
    }
}
