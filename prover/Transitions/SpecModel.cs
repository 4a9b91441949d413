using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>When a watch fires.</summary>
/// <param name="Fires">For one that depends on the future, this may also be true or false where the watch is not.</param>
/// <param name="Result">For a contract, the scalars of the call's result.</param>
internal sealed record WatchTerm(Watch Watch, Term Fires, IReadOnlyList<Term> Result);

/// <summary>A spec as a transition system, with the terms that its watches and faults are.</summary>
internal sealed class SpecModel
{
    private readonly TermPool pool;
    private readonly CancellationToken stop;

    public SpecModel(CheckedSpec spec, bool overReals, bool withFaults, CancellationToken stop)
    {
        (Spec, this.stop) = (spec, stop);
        pool = new(
            overReals,
            string.Concat(spec.Imports.Append(spec.File).Select(file => file.Text).Concat(spec.Settings.Select(setting => setting.Value)))
        );
        System = new(pool);
        var program = new QueuelessProgram(spec, watchesContracts: true);
        Host = new(spec, program, System);
        var executor = Execute(program);
        List<Term> Read(object part) => executor.Read(program.Program.Storage[part as Variable ?? program.VariableOf(part)]);
        List<WatchTerm> watches =
        [
            .. program.Watches.Select(watch => new WatchTerm(
                watch,
                watch.Future is { } formula ? Loosely(formula, node => Read(node)[0]) : Read(watch)[0],
                watch.Contract is { } contract ? Read(contract.Result) : []
            )),
        ];
        System.Rules.AddRange(spec.Tunables.Where(tunable => tunable.Refinement is not null).Select(tunable => Read(tunable)[0]));
        System.Assumptions.AddRange(
            watches
                .Where(watch => watch.Watch.Trigger?.Kind is TriggerKind.Assumption or TriggerKind.RefinedInput)
                .Select(watch => (watch.Watch.Name, pool.Not(watch.Fires)))
        );
        AddColumns(program, Read);

        // Watching a contract computes things that the flight program does not, so its faults come from a copy without.
        List<(FaultSite Site, Term When)> faults = [];
        if (withFaults)
        {
            var flight = new QueuelessProgram(spec, watchesContracts: false);
            var found = Execute(flight).Faults;
            faults.AddRange(
                flight
                    .Program.Storage.Sites.Where(site => site.Kind is FaultKind.Overflow or FaultKind.Division or FaultKind.Index)
                    .Select(site => (site, found.GetValueOrDefault(site, pool.False)))
            );
        }

        Rewrite = System.MergeEqualRegisters();
        Watches = watches.ConvertAll(watch => new WatchTerm(watch.Watch, Rewrite(watch.Fires), [.. watch.Result.Select(Rewrite)]));
        Faults = faults.ConvertAll(fault => (fault.Site, Rewrite(fault.When)));
    }

    public CheckedSpec Spec { get; }

    public TransitionSystem System { get; }

    /// <summary>Its terms are terms of the system only through <see cref="Rewrite"/>.</summary>
    public Host Host { get; }

    public Func<Term, Term> Rewrite { get; }

    public IReadOnlyList<WatchTerm> Watches { get; }

    public IReadOnlyList<(FaultSite Site, Term When)> Faults { get; }

    /// <summary>Whether a constant is infinite or NaN, which no real number can stand for.</summary>
    public bool HasUnrealConstant =>
        System
            .Influences([.. System.Given, .. Watches.Select(watch => watch.Fires), .. Faults.Select(fault => fault.When)])
            .Exists(term => term is { IsConstant: true, Type.IsFloating: true, Real: null });

    private Executor Execute(QueuelessProgram program)
    {
        var (executor, storage) = (new Executor(pool, stop), program.Program.Storage);
        Host.Load(executor, storage);

        // A block that can pause counts its own steps, and makes no more of them than the run does.
        var counters = program
            .Program.System.Equations.OfType<DelayEquation>()
            .Select(delay => delay.Target)
            .Where(target => target.UserName is null && target.Name.EndsWith("_steps", StringComparison.Ordinal))
            .Select(target => target.Name)
            .ToHashSet();
        var memories = MemoryType
            .MembersOf(storage.State["memory"].Type)
            .Select(member => storage.State["memory"][member.Name])
            .Select(place =>
                (
                    Place: place,
                    Cells: executor
                        .LeafTypes(place)
                        .Select(
                            (type, i) =>
                                (
                                    Type: type,
                                    Variable: TermPool.Variable(
                                        $"{place.Name}.{i}",
                                        type,
                                        type == ScalarType.UInt64 && counters.Contains(place.Name) ? Host.Lifetime : null
                                    )
                                )
                        )
                        .ToList()
                )
            )
            .ToList();
        memories.ForEach(memory => executor.Write(memory.Place, memory.Cells.Select(cell => cell.Variable)));
        program.Windows.ForEach(window => Supply(executor, storage, window));
        executor.Run(program.Program.Advance.Body);
        foreach (var (cell, next) in memories.SelectMany(memory => memory.Cells.Zip(executor.Read(memory.Place))))
        {
            System.Registers[cell.Variable] = new(cell.Variable, cell.Type, next);
        }

        return executor;
    }

    private void Supply(Executor executor, Storage storage, WindowOperands operands)
    {
        var (window, policy) = (operands.Window, Spec.Step);
        var site = window is FoldEquation { Join: Op.Add, Target.Type: ScalarType { IsSigned: true } }
            ? storage.Site(FaultKind.Overflow, window.Span)
            : null;
        Int128? most =
            window.Clock is not Cast ? (Int128)window.High + 1
            : window.Clock is Cast { Operand: BuiltIn { Kind: BuiltInKind.Time } } && policy.Inputs.Count == 0 && policy.EveryUs is not null
                ? policy.StepsIn(window.High, policy.MaxRate) + (Spec.UsesAtEnd ? 1 : 0)
            : null;
        executor.Supply(
            storage[window.Target],
            read =>
            {
                var (active, sample) = (read(storage[operands.Active]), read(storage[operands.Sample]));
                var history = new WindowHistory(
                    System,
                    window,
                    active,
                    read(storage[operands.Reset]),
                    read(storage[operands.Clock]),
                    when =>
                    {
                        if (site is not null)
                        {
                            executor.Fault(site, when);
                        }
                    }
                );
                var value = window is FoldEquation fold
                    ? history.Fold(fold.Join, sample, most)
                    : history.Since(read(storage[operands.Holds]), sample, ((QueueEquation)window).Low);
                return pool.Choice(active, value, pool.Zero(value.Type));
            }
        );
    }

    // What a temporal operator says is left free, unless this step decides it or its operand never holds.
    private Term Loosely(FutureFormula formula, Func<FutureNode, Term> now)
    {
        Dictionary<FutureNode, Term> values = [];
        foreach (var node in formula.Nodes)
        {
            values[node] = node.Kind switch
            {
                FutureKind.Now => now(node),
                FutureKind.And => pool.And(Of(node.Left!.Value), Of(node.Right)),
                FutureKind.Or => pool.Or(Of(node.Left!.Value), Of(node.Right)),
                FutureKind.Xor => pool.Apply(Op.Xor, Of(node.Left!.Value), Of(node.Right)),
                _ => Of(node.Right).IsFalse
                    ? pool.False
                    : pool.Or(node.Interval.Low == 0 ? Of(node.Right) : pool.False, TermPool.Variable("later", ScalarType.Bool)),
            };
        }

        return Of(formula.Root);

        Term Of(FutureOperand operand) => operand.IsNegated ? pool.Not(values[operand.Node]) : values[operand.Node];
    }

    private void AddColumns(QueuelessProgram program, Func<Variable, List<Term>> read)
    {
        foreach (var slots in Host.Slots.Where(slot => slot.Input.Model is null).GroupBy(slot => slot.Input))
        {
            Add(slots.Key.Name, slots.Key.Type, slots.SelectMany(slot => slot.Values), isInput: true);
        }

        foreach (var (tunable, values) in Host.Tunables)
        {
            Add(tunable.Name, tunable.Type, values, isInput: true);
        }

        var unmodelled = Spec.Inputs.Where(input => input.Model is null).Select(input => input.Name).ToHashSet();

        // A machine's output has a variable in each state that sets it, and the last one is the output itself.
        foreach (
            var variable in program
                .Program.System.Equations.Select(equation => equation.Target)
                .Where(target => target is { UserName: not null, Loops.Count: 0 })
                .GroupBy(target => target.UserName)
                .Select(same => same.MinBy(target => target.Name.Length)!)
                .Where(target => !unmodelled.Contains(target.UserName!))
        )
        {
            Add(variable.UserName!, variable.Type, read(variable), isInput: false);
        }

        void Add(string name, DataType type, IEnumerable<Term> values, bool isInput) =>
            System.Columns.AddRange(type.Leaves(name).Zip(values, (leaf, value) => new Column(leaf.Path, leaf.Type, value, isInput)));
    }
}
