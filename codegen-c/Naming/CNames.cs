using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Naming;

/// <summary>Makes every C name. One that C has taken, or that another has, gets a '_' or a number after it.</summary>
internal sealed class CNames
{
    private readonly Dictionary<object, string> globals = [];
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<DataType, Dictionary<string, string>> members = [];
    private readonly StepProgram program;
    private readonly bool areBare;

    public CNames(StepProgram program, COptions options)
    {
        (this.program, areBare) = (program, options.Shape == CShape.Copilot);
        Prefix = options.Prefix ?? program.Spec.Name;

        // The interface is named first, so that nothing inside the monitor can change one of its names.
        _ = (
            State,
            Inputs,
            Tunables,
            Reset,
            Advance,
            Finish,
            TunablesValid,
            Step,
            Restart,
            Tune,
            CurrentState,
            Verdict(Dsl.Steps.Verdict.None)
        );
        program.Spec.Inputs.ToList().ForEach(input => _ = (Variable(input), Mark(input), Updated(input)));
        program.Spec.Triggers.ToList().ForEach(trigger => _ = (Handler(trigger), Take(trigger), Report(trigger)));
    }

    public string Prefix { get; }

    public string HeaderFile => $"{Prefix}.h";

    public string SourceFile => $"{Prefix}.c";

    public string State => Type(program.Storage.State.Type);

    public string Inputs => Type(program.Storage.Inputs.Type);

    public string Tunables => Type(program.Storage.Tunables.Type);

    public string Reset => Function(program.Reset);

    public string Advance => Function(program.Advance);

    public string Finish => Function(program.Finish);

    /// <summary>It exists only if the spec has tunables.</summary>
    public string TunablesValid => Function(program.CheckTunables);

    public string Step => areBare ? "step" : Global("step");

    public string Restart => Global("restart");

    public string Tune => Global("tune");

    public string CurrentState => Global("current_state");

    public string Take(Trigger trigger) => Function(program.Watches[trigger.Index].Take);

    public string Report(Trigger trigger) => Type(program.Watches[trigger.Index].Report.Type);

    public string Verdict(Verdict verdict) => Entry(Code.VerdictType, verdict.ToString().ToLowerInvariant());

    public string Decoder(MessageBinding message) => Global($"decode_{message.Layout.Name}", (message.Source, message.Layout.Name));

    public string Mark(Input input) => Global($"mark_{input.Name}", ("mark", input));

    public string Updated(Input input) => Global($"updated_{input.Name}", ("updated", input));

    public string Variable(Input input) => areBare ? Bare(input) : Global($"in_{input.Name}", input);

    public string Handler(Trigger trigger) => areBare ? Bare(trigger) : Global($"on_{trigger.Name}", trigger);

    public string Function(Procedure procedure) => Global(procedure.Name, procedure);

    public string Room(Room room) => Macro($"room_{room.Name}", room);

    public string Entry(EnumType type, string entry) => Macro($"{type.Name}_{entry}", (type, entry));

    /// <summary>A scalar, a struct or a named record; for an array, its innermost element.</summary>
    public string Type(DataType type) =>
        type switch
        {
            ArrayType array => Type(array.Element),
            ScalarType { Kind: ScalarKind.Bool or ScalarKind.Float or ScalarKind.Double } => type.Name,
            ScalarType scalar and not EnumType => Stored(scalar),
            _ => Global($"{type.Name}_t", type),
        };

    /// <summary>The integer type in which an integer, a duration or an enum is stored.</summary>
    public static string Stored(ScalarType type) => $"{type.Kind.ToString().ToLowerInvariant()}_t";

    /// <summary>Copilot's hosts write <c>struct Battery</c>.</summary>
    public string Tag(DataType type) => areBare && type is StructType && !ReservedNames.BreaksMember(type.Name) ? type.Name : Type(type);

    /// <summary>The C name of a member of a struct, or of a record of the state or the inputs.</summary>
    public string Member(DataType owner, string name)
    {
        if (!members.TryGetValue(owner, out var names))
        {
            var all = MemoryType.MembersOf(owner).Select(member => member.Name).ToHashSet();
            members[owner] = names = all.ToList()
                .ToDictionary(member => member, member => BreaksMember(member) ? Unique(Harmless(member), all, BreaksMember) : member);
        }

        return names[name];
    }

    /// <summary>The members that lead from a root to a place, as in <c>value.volts</c>.</summary>
    public string Path(Member place) => (place.Owner is Member owner ? $"{Path(owner)}." : "") + Member(place.Owner.Type, place.Name);

    /// <summary>A name inside a function, apart from those in <paramref name="used"/>.</summary>
    public string Local(string wanted, HashSet<string> used) =>
        Unique(
            Harmless(wanted),
            used,
            name =>
                ReservedNames.BreaksGlobal(name)
                || BreaksMember(name)
                || name.StartsWith($"{Prefix}_", StringComparison.Ordinal) && taken.Contains(name)
        );

    /// <summary>The one name, under the monitor's prefix, of whatever the key stands for.</summary>
    public string Global(string wanted, object? key = null) => Named($"{Prefix}_{wanted}", key ?? wanted);

    public string Macro(string wanted, object? key = null) => Named($"{Prefix}_{wanted}".ToUpperInvariant(), key ?? ("macro", wanted));

    private static string Harmless(string name) => name[0] == '_' ? $"u{name}" : name;

    private static string Unique(string wanted, HashSet<string> used, Func<string, bool> isReserved)
    {
        var name = isReserved(wanted)
            ? isReserved($"{wanted}_")
                ? $"u_{wanted}"
                : $"{wanted}_"
            : wanted;
        var stem = name;
        for (var number = 2; !used.Add(name); number = Math.Max(number + 1, number > 8 ? used.Count : 0))
        {
            name = $"{stem}_{number}";
        }

        return name;
    }

    // The monitor's own macros all start with its prefix in capitals.
    private bool BreaksMember(string name) =>
        ReservedNames.BreaksMember(name)
        || name.StartsWith($"{Prefix.ToUpperInvariant()}_", StringComparison.Ordinal) && !name.Any(char.IsLower);

    private string Named(string wanted, object key) =>
        globals.TryGetValue(key, out var name) ? name : globals[key] = Unique(wanted, taken, ReservedNames.BreaksGlobal);

    private string Bare(Declaration declared)
    {
        if (!globals.TryGetValue(declared, out var name))
        {
            globals[declared] = name =
                ReservedNames.BreaksGlobal(declared.Name)
                || BreaksMember(declared.Name)
                || declared.Name is "step" or "time_us"
                || !taken.Add(declared.Name)
                    ? throw new UserErrorException(
                        $"{declared.Span}: with --copilot '{declared.Name}' is a bare C name, and C or the monitor has taken it. Rename it, or leave --copilot out."
                    )
                    : declared.Name;
        }

        return name;
    }
}
