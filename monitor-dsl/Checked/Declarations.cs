using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

/// <summary>Something that a spec names. The checker fills it in; nothing changes it afterwards.</summary>
internal abstract class Declaration(string name, SourceSpan span)
{
    public string Name => name;

    /// <summary>Where the name is declared.</summary>
    public SourceSpan Span => span;

    public string? Unit { get; set; }

    public string? Text { get; set; }
}

internal sealed class NamedConstant(string name, SourceSpan span, Expr value) : Declaration(name, span)
{
    /// <summary>A <see cref="Constant"/>, or a <see cref="Compound"/> of them.</summary>
    public Expr Value => value;
}

/// <summary>A constant that can be changed in flight.</summary>
internal sealed class Tunable(string name, SourceSpan span, Expr initial) : Declaration(name, span)
{
    public DataType Type => initial.Type;

    /// <summary>A <see cref="Constant"/>, or a <see cref="Compound"/> of them.</summary>
    public Expr Default => initial;

    /// <summary>What its refined type demands of it.</summary>
    public Expr? Refinement { get; set; }
}

internal sealed class Input(string name, SourceSpan span, int index, DataType type) : Declaration(name, span)
{
    /// <summary>Its place in the spec's order.</summary>
    public int Index => index;

    /// <summary>For a <c>per_vehicle</c> input, the array.</summary>
    public DataType Type => type;

    public bool PerVehicle { get; init; }

    /// <summary>The type of one update.</summary>
    public DataType SlotType => PerVehicle ? ((ArrayType)type).Element : type;

    /// <summary>A constant of <see cref="Type"/>.</summary>
    public Expr? Default { get; set; }

    public NamedStream? Model { get; set; }

    /// <summary>The alternatives written for each kind of message, which <c>BindingPlan</c> resolves.</summary>
    public IReadOnlyDictionary<SourceKind, IReadOnlyList<BindingSyntax>> Bindings { get; init; } =
        new Dictionary<SourceKind, IReadOnlyList<BindingSyntax>>();

    /// <summary>The headings that its CSV column may have: those given, or its name.</summary>
    public IReadOnlyList<string> CsvHeadings { get; init; } = [name];

    /// <summary>The type of a fact that each slot has for itself.</summary>
    public DataType PerSlot(DataType fact) => PerVehicle ? new ArrayType(fact, ((ArrayType)type).Length) : fact;
}

/// <summary>A stream of the spec, a node or a state; also a node's parameter or result, and an input's model.</summary>
internal sealed class NamedStream(string name, SourceSpan span) : Declaration(name, span)
{
    private Expr? definition;

    public Expr Definition
    {
        get => definition ?? throw new InvalidOperationException($"'{Name}' has not been checked.");
        set => definition = value;
    }

    public bool IsDefined => definition is not null;

    public DataType Type => Definition.Type;

    /// <summary>What its refined type demands of it.</summary>
    public Expr? Refinement { get; set; }
}

/// <summary>The streams and machines of a spec, a node call or a state.</summary>
internal sealed record Body(IReadOnlyList<NamedStream> Streams, IReadOnlyList<Machine> Machines)
{
    public IEnumerable<Expr> Expressions =>
        Streams.Select(stream => stream.Definition).Concat(Machines.SelectMany(machine => machine.Expressions));
}

internal enum Severity
{
    Info,
    Warning,
    Error,
    Critical,
}

/// <summary>The part of the spec that a trigger comes from.</summary>
internal enum TriggerKind
{
    Trigger,
    Assumption,

    /// <summary>Watches that an input keeps to its refined type, which proofs assume.</summary>
    RefinedInput,
    Proof,
}

internal sealed class Trigger(string name, SourceSpan span, int index, Expr condition) : Declaration(name, span)
{
    /// <summary>Its place in the spec's order: triggers, then assumptions, refined inputs and <c>prove</c> entries.</summary>
    public int Index => index;

    public Expr Condition => condition;

    /// <summary>Whether it fires while the condition is false.</summary>
    public bool IsRequirement { get; init; }

    public TriggerKind Kind { get; init; }

    public Severity Severity { get; init; } = Severity.Error;

    public string? Id { get; init; }

    public IReadOnlyList<(string Name, Expr Value)> Arguments { get; init; } = [];
}
