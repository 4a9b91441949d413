using System.Collections.Concurrent;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Counterexamples;

/// <summary>Turns a trace into a log, and believes it only if the interpreter, replaying that log, sees the claim fail.</summary>
internal sealed class Confirmer
{
    private readonly SpecModel model;
    private readonly ConcurrentDictionary<(bool UsesModels, bool WatchesContracts), CompiledMonitor> monitors = [];

    public Confirmer(SpecModel model)
    {
        this.model = model;
        Defaults = model.Host.Tunables.SelectMany(pair => pair.Value.Zip(Evaluator.Leaves(pair.Key.Default))).ToDictionary();
        DefaultTunables = [.. Defaults.Select(pair => model.System.Pool.Equal(pair.Key, model.System.Pool.Constant(pair.Value)))];
        Replayable = model.Host.Replayable.ConvertAll(condition => model.Rewrite(condition));
    }

    /// <summary>The default of each scalar of each tunable.</summary>
    public IReadOnlyDictionary<Term, Scalar> Defaults { get; }

    public IReadOnlyList<Term> DefaultTunables { get; }

    public IReadOnlyList<Term> Replayable { get; }

    public Counterexample? Confirm(Target target, Term holds, Valuation trace)
    {
        lock (monitors)
        {
            var tidy = Replay(target, holds, new Tidier(model, holds, Defaults).Tidy(trace));
            return tidy?.Flaw == Flaw.None
                ? tidy
                : new[] { tidy, Replay(target, holds, trace) }.OfType<Counterexample>().MinBy(found => found.Flaw);
        }
    }

    private static bool IsSame(Watch a, Watch? b) =>
        (a.Kind, a.Name, a.Span, a.Contract?.Call) == (b?.Kind, b?.Name, b?.Span, b?.Contract?.Call);

    private static string? Setting(Tunable tunable, List<Scalar> values) =>
        !values.TrueForAll(value =>
            value.Type is { IsFloating: false } and not EnumType || double.IsFinite(value.Real) && value.Type.IsFloating
        )
            ? null
        : tunable.Type is ScalarType ? $"{tunable.Name}={Spelt(values[0])}"
        : tunable.Type is ArrayType { Element: ScalarType } ? $"{tunable.Name}=[{string.Join(',', values.Select(Spelt))}]"
        : null;

    private static string Spelt(Scalar value) =>
        value.Type == ScalarType.Duration ? $"{value}us"
        : value.Type.IsFloating && !value.ToString().AsSpan().ContainsAny('.', 'E') ? $"{value}.0"
        : value.ToString().Replace('E', 'e');

    private Counterexample? Replay(Target target, Term holds, Valuation trace)
    {
        var (script, last) = (new Script(model, trace, Defaults), trace.Steps.Count - 1);
        if (!script.IsPractical)
        {
            return null;
        }

        // The models' values are found in one run, and are the data of another. What only a model contains is judged in the first.
        var (hasModels, isContract) = (
            model.Spec.Inputs.Any(input => input.Model is not null),
            target.Watch is { Kind: not WatchKind.Trigger }
        );
        var judged = Run(Monitor(hasModels, isContract), script, target, last);
        if (hasModels && judged.HasFailed && Run(Monitor(usesModels: false, isContract), script, target, last) is { HasTarget: true } real)
        {
            judged = real;
        }

        if (!judged.HasFailed)
        {
            return null;
        }

        var retuned = model
            .Spec.Tunables.Where(tunable => script.Tunings.Exists(step => !step[tunable].SequenceEqual(Evaluator.Leaves(tunable.Default))))
            .ToList();
        var settings = retuned.ConvertAll(tunable =>
            script.Tunings.TrueForAll(step => step[tunable].SequenceEqual(script.Tunings[0][tunable]))
                ? Setting(tunable, script.Tunings[0][tunable])
                : null
        );
        var flaw =
            settings.Contains(null) ? Flaw.RetunesInFlight
            : settings.Count > 0 ? Flaw.NeedsSettings
            : judged.IsClean ? Flaw.None
            : Flaw.BreaksAssumptionLater;
        return new(
            last,
            script.Csv(withTunables: flaw == Flaw.RetunesInFlight),
            RunTable.Of(model, holds, trace),
            flaw,
            [.. settings.OfType<string>()]
        );
    }

    private CompiledMonitor Monitor(bool usesModels, bool watchesContracts) =>
        monitors.GetOrAdd(
            (usesModels, watchesContracts),
            _ => new(Compiler.Lower(model.Spec, new() { UsesModels = usesModels, WatchesContracts = watchesContracts }))
        );

    private (bool HasTarget, bool HasFailed, bool IsClean) Run(CompiledMonitor monitor, Script script, Target target, int last)
    {
        var observer = new Observer(script);
        var run = monitor.Start(observer: observer);
        observer.Tune(run);
        foreach (var row in script.Rows)
        {
            run.AdvanceTo(row.TimeUs);
            foreach (var leaf in row.Cells.Keys.Union(row.Modelled).Select(index => monitor.Leaves[index]))
            {
                run.Write(leaf, row.Cells.GetValueOrDefault(leaf.Index) with { Type = leaf.Type });
            }

            run.Commit();
        }

        var (result, watches) = (run.Finish(), monitor.Program.System.Watches);
        var failed = observer
            .FirstFirings.Where(pair => IsSame(watches[pair.Key], target.Watch))
            .Select(pair => pair.Value)
            .Concat(result.Faults.Where(fault => IsSite(fault.Site)).Select(fault => fault.FirstStep))
            .Append(long.MaxValue)
            .Min();
        var unmet = observer
            .FirstFirings.Where(pair => watches[pair.Key].Trigger?.Kind is TriggerKind.Assumption or TriggerKind.RefinedInput)
            .Select(pair => pair.Value)
            .Append(long.MaxValue)
            .Min();
        var hasTarget = watches.Any(watch => IsSame(watch, target.Watch)) || monitor.Program.Storage.Sites.Exists(IsSite);
        return (hasTarget, failed <= last && unmet > last, unmet == long.MaxValue);

        bool IsSite(FaultSite site) => (site.Kind, site.Span) == (target.Site?.Kind, target.Site?.Span);
    }

    private sealed class Observer(Script script) : IRunObserver
    {
        /// <summary>By the index of the watch.</summary>
        public Dictionary<int, long> FirstFirings { get; } = [];

        /// <summary>Sets the tunables for the coming step.</summary>
        public void Tune(MonitorRun run) =>
            script.Tunings.ElementAtOrDefault((int)run.Steps)?.ToList().ForEach(pair => run.Tune(pair.Key, pair.Value));

        public void OnStep(MonitorRun run)
        {
            foreach (var row in script.Rows.Where(row => row.Step == run.Steps - 1 && run.Monitor.Program.Options.UsesModels))
            {
                foreach (var leaves in row.Modelled.GroupBy(index => run.Monitor.Leaves[index].Input.Name))
                {
                    var values = run.Read(run.Monitor.Program.System.Signals.First(signal => signal.Name == leaves.Key))?.Leaves ?? [];
                    leaves.Zip(values).ToList().ForEach(pair => row.Cells[pair.First] = pair.Second);
                }
            }

            Tune(run);
        }

        public void OnVerdict(int watch, long step, long timeUs, Verdict verdict)
        {
            if (verdict == Verdict.Fired)
            {
                FirstFirings.TryAdd(watch, step);
            }
        }
    }
}
