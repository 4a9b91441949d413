using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

/// <summary>
/// A typed expression. This file has the kinds without memory, which the stream equations use too. Each place in a spec
/// has its own object, so an expression is also a key for what was made from it.
/// </summary>
internal abstract class Expr(DataType type, SourceSpan span, params IReadOnlyList<Expr> operands)
{
    public DataType Type => type;

    public SourceSpan Span => span;

    public IReadOnlyList<Expr> Operands => operands;

    /// <summary>Whether its value at a step depends on later steps.</summary>
    public bool IsFuture { get; protected init; } = operands.Any(operand => operand.IsFuture);

    /// <summary>The same kind of expression over other operands of the same types.</summary>
    public virtual Expr With(IReadOnlyList<Expr> replaced) => this;

    /// <summary>This expression and all written inside it, each once. Names are not followed.</summary>
    public List<Expr> Flatten()
    {
        List<Expr> all = [this];
        HashSet<Expr> met = [this];
        for (var i = 0; i < all.Count; i++)
        {
            all.AddRange(all[i].Operands.Where(met.Add));
        }

        return all;
    }
}

internal sealed class Constant(Scalar value, SourceSpan span) : Expr(value.Type, span)
{
    public Scalar Value => value;

    /// <summary>A literal, which takes the type of what it meets when it fits.</summary>
    public bool IsUntyped { get; init; }

    /// <summary>The constant or enum entry that the spec named here, if any.</summary>
    public string? Name { get; init; }
}

internal sealed class TunableRef(Tunable tunable, SourceSpan span) : Expr(tunable.Type, span)
{
    public Tunable Tunable => tunable;
}

internal sealed class InputRef(Input input, SourceSpan span) : Expr(input.Type, span)
{
    public Input Input => input;
}

internal enum InputFactKind
{
    Fresh,
    Seen,
    Age,
}

/// <summary><c>fresh</c>, <c>seen</c> or <c>age</c>; of a <c>per_vehicle</c> input, an array of them.</summary>
internal sealed class InputFact(InputFactKind kind, Input input, SourceSpan span)
    : Expr(input.PerSlot(kind == InputFactKind.Age ? ScalarType.Duration : ScalarType.Bool), span)
{
    public InputFactKind Kind => kind;

    public Input Input => input;
}

internal enum BuiltInKind
{
    Step,
    Time,
    AtEnd,

    // Only a binding reads these.
    SenderSystem,
    SenderComponent,
    Instance,
}

internal sealed class BuiltIn(BuiltInKind kind, SourceSpan span) : Expr(TypeOf(kind), span)
{
    public BuiltInKind Kind => kind;

    private static ScalarType TypeOf(BuiltInKind kind) =>
        kind switch
        {
            BuiltInKind.Step => ScalarType.Int64,
            BuiltInKind.Time => ScalarType.Duration,
            BuiltInKind.AtEnd => ScalarType.Bool,
            _ => ScalarType.UInt8,
        };
}

internal sealed class Operation(Op op, DataType type, SourceSpan span, params IReadOnlyList<Expr> operands) : Expr(type, span, operands)
{
    public Op Op => op;

    public override Expr With(IReadOnlyList<Expr> replaced) => new Operation(op, Type, Span, replaced);
}

/// <summary>A scalar converted to another scalar type, by a cast or by widening.</summary>
internal sealed class Cast(Expr operand, ScalarType type, SourceSpan span) : Expr(type, span, operand)
{
    public Expr Operand => Operands[0];

    public override Expr With(IReadOnlyList<Expr> replaced) => new Cast(replaced[0], (ScalarType)Type, Span);
}

internal sealed class Conditional(Expr condition, Expr then, Expr otherwise, SourceSpan span)
    : Expr(then.Type, span, condition, then, otherwise)
{
    public Expr Condition => Operands[0];

    public Expr Then => Operands[1];

    public Expr Else => Operands[2];

    public override Expr With(IReadOnlyList<Expr> replaced) => new Conditional(replaced[0], replaced[1], replaced[2], Span);
}

internal sealed class FieldOf(Expr target, StructField part, SourceSpan span) : Expr(part.Type, span, target)
{
    public Expr Target => Operands[0];

    public StructField Field => part;

    public override Expr With(IReadOnlyList<Expr> replaced) => new FieldOf(replaced[0], part, Span);
}

internal sealed class ElementOf(Expr target, Expr index, SourceSpan span) : Expr(((ArrayType)target.Type).Element, span, target, index)
{
    public Expr Target => Operands[0];

    public Expr Index => Operands[1];

    public override Expr With(IReadOnlyList<Expr> replaced) => new ElementOf(replaced[0], replaced[1], Span);
}

/// <summary>An array from its elements, or a struct from its fields in order.</summary>
internal sealed class Compound(DataType type, IReadOnlyList<Expr> parts, SourceSpan span) : Expr(type, span, parts)
{
    /// <summary>Whether every scalar in it is a <see cref="Constant"/>.</summary>
    public bool IsConstant { get; } = parts.All(part => part is Constant or Compound { IsConstant: true });

    /// <summary>The constant that the spec named here, if any.</summary>
    public string? Name { get; init; }

    public override Expr With(IReadOnlyList<Expr> replaced) => new Compound(Type, replaced, Span) { Name = Name };
}

/// <summary>A copy of an array with one element changed.</summary>
internal sealed class WithElement(Expr target, Expr index, Expr value, SourceSpan span) : Expr(target.Type, span, target, index, value)
{
    public override Expr With(IReadOnlyList<Expr> replaced) => new WithElement(replaced[0], replaced[1], replaced[2], Span);
}

/// <summary>The variable of one <c>for</c> clause, which runs from <see cref="From"/> up to, but not including, <see cref="To"/>.</summary>
internal sealed class LoopVariable(string name, Expr from, Expr to, int least, int greatest)
{
    public string Name => name;

    /// <summary>An <c>int32</c> over constants and the variables of outer loops, as is <see cref="To"/>.</summary>
    public Expr From => from;

    public Expr To => to;

    public int Least => least;

    public int Greatest => greatest;

    /// <summary>The spec did not write this loop: it converts or tests an array, and memory inside it exists only once.</summary>
    public bool IsImplied { get; init; }
}

internal sealed class LoopRef(LoopVariable variable, SourceSpan span) : Expr(ScalarType.Int32, span)
{
    public LoopVariable Variable => variable;
}

/// <summary>The body's values over all turns of the loops, joined by <see cref="Join"/>; without one, an array of them.</summary>
internal sealed class Comprehension(Op? join, IReadOnlyList<LoopVariable> loops, Expr body, DataType type, SourceSpan span)
    : Expr(type, span, body)
{
    /// <summary><c>And</c>, <c>Or</c>, <c>Add</c>, <c>Min</c> or <c>Max</c>.</summary>
    public Op? Join => join;

    public IReadOnlyList<LoopVariable> Loops => loops;

    public Expr Body => Operands[0];

    public override Expr With(IReadOnlyList<Expr> replaced) => new Comprehension(join, loops, replaced[0], Type, Span);
}

/// <summary>In a binding, the message being read.</summary>
internal sealed class Packet(MessageLayout layout, SourceSpan span) : Expr(layout.Payload, span)
{
    public MessageLayout Layout => layout;
}

/// <summary>In a binding, whether a text field is, or contains, the given text.</summary>
internal sealed class TextTest(Expr target, string text, bool isWhole, SourceSpan span) : Expr(ScalarType.Bool, span, target)
{
    public string Text => text;

    public bool IsWhole => isWhole;
}
