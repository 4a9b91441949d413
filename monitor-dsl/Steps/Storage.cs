using System.Collections.Concurrent;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>The two structs of a monitor, and where each thing is in them. All zero is the beginning of the state.</summary>
internal sealed class Storage
{
    private readonly Dictionary<Variable, Place> variables = [];
    private readonly Dictionary<(FaultKind, SourceSpan), FaultSite> sites = [];
    private readonly ConcurrentDictionary<(IReadOnlyList<Expr>, DataType), Table> tables = [];

    public Storage(CheckedSpec spec)
    {
        var (state, inputs) = (new RecordType("state"), new RecordType("inputs"));
        (State, Inputs) = (new(RootKind.State, state), new(RootKind.Inputs, inputs));
        state.Add("steps", ScalarType.UInt64, "Steps made so far.");
        state.Add("time_us", ScalarType.Duration, "The time of the latest step.");
        state.Add("faults", ScalarType.UInt32, "Faults so far; it stops at its greatest value.");
        state.Add("faults_at", new ArrayType(ScalarType.UInt32, 1), "The same, for each place that can fault.");
        state.Add("peak", new RecordType(), "The most entries that each queue has needed.");
        state.Add("verdict", new RecordType(), "About the latest step, until it is taken.");
        state.Add("report", new RecordType(), "The verdict last taken.");
        state.Add("now", new RecordType(), "This step's values. No step reads those of another.");
        state.Add("memory", new RecordType(), "What delays and past operators remember.");
        state.Add("waiting", new RecordType(), "Steps whose verdicts depend on later ones.");

        Section("value", "The latest value of each input.", input => input.Type);
        Section("updated_us", "When it was last updated.", input => input.PerSlot(ScalarType.Duration));
        Section("updates", "How often it has been updated.", input => input.PerSlot(ScalarType.UInt64));
        Section("seen", "Whether it has been updated.", input => input.PerSlot(ScalarType.Bool));
        Section("fresh", "Whether it has been updated since the step before.", input => input.PerSlot(ScalarType.Bool));
        var tunables = new RecordType("tunables");
        spec.Tunables.ToList().ForEach(tunable => tunables.Add(tunable.Name, tunable.Type, tunable.Text));
        inputs.Add("tunables", tunables, "Constants that may change in flight.");
        inputs.Add("at_end", ScalarType.Bool, "Set for the one more step at the end of a run.");
        Tunables = new(RootKind.Tunables, tunables);

        // Bindings may be lowered long after the layout is fixed, so each input has its counter from the start.
        BindingSites = spec
            .Inputs.Where(input => input.Bindings.Count > 0)
            .ToDictionary(input => input, input => Site(FaultKind.Binding, input.Span));

        void Section(string name, string note, Func<Input, DataType> type)
        {
            var section = new RecordType();
            spec.Inputs.ToList().ForEach(input => section.Add(input.Name, type(input), name == "value" ? input.Unit : null));
            inputs.Add(name, section, note);
        }
    }

    public Root State { get; }

    public Root Inputs { get; }

    public Root Tunables { get; }

    public List<FaultSite> Sites { get; } = [];

    public IReadOnlyDictionary<Input, FaultSite> BindingSites { get; }

    /// <summary>The rooms that can run out, each with the counter of its peak.</summary>
    public OrderedDictionary<Room, Place> Peaks { get; } = [];

    /// <summary>Where a variable is: inside loops, an array with a dimension for each, indexed from the loop's least value.</summary>
    public Place this[Variable variable]
    {
        get => variables[variable];
        set => variables[variable] = value;
    }

    /// <summary>Adds a member to a record, with one copy for each turn of the loops.</summary>
    public static Place Allot(Place record, string name, DataType type, IReadOnlyList<LoopVariable>? loops = null, string? note = null)
    {
        var whole = (loops ?? []).Reverse().Aggregate(type, (element, loop) => new ArrayType(element, loop.Greatest - loop.Least + 1));
        return record[((RecordType)record.Type).Add(name, whole, note)];
    }

    public FaultSite Site(FaultKind kind, SourceSpan span)
    {
        if (!sites.TryGetValue((kind, span), out var site))
        {
            Sites.Add(sites[(kind, span)] = site = new(Sites.Count, kind, span));
            var members = ((RecordType)State.Type).Members;
            members["faults_at"] = members["faults_at"] with { Type = new ArrayType(ScalarType.UInt32, Sites.Count) };
        }

        return site;
    }

    public Place Peak(Room room) =>
        Peaks.TryGetValue(room, out var peak) ? peak : Peaks[room] = Allot(State["peak"], room.Name, ScalarType.UInt32);

    /// <summary>One table for all uses of a named constant at one type.</summary>
    public Table TableOf(Compound constant) =>
        tables.GetOrAdd((constant.Operands, constant.Type), new Table(constant.Name ?? "constant", constant));
}
