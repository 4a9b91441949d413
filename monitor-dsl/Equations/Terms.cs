using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>What one equation defines. Inside loops there is one for each turn.</summary>
internal sealed class Variable(string name, DataType type, IReadOnlyList<LoopVariable> loops, SourceSpan span)
{
    /// <summary>A readable name, which need not be unique.</summary>
    public string Name => name;

    public DataType Type => type;

    public IReadOnlyList<LoopVariable> Loops => loops;

    public SourceSpan Span => span;

    /// <summary>What the spec calls it, if it has a name there.</summary>
    public string? UserName { get; init; }

    public Expr Ref => new VariableRef(this, type, span);
}

internal sealed class VariableRef(Variable variable, DataType type, SourceSpan span) : Expr(type, span)
{
    public Variable Variable => variable;
}

/// <summary>A name that a <see cref="Let"/> gives to a value. Each use is the same object.</summary>
internal sealed class LetName(string name, DataType type, SourceSpan span) : Expr(type, span)
{
    public string Name => name;
}

/// <summary>Computes each value in order, and then the last operand. A call of a node with no memory becomes one.</summary>
internal sealed class Let(IReadOnlyList<LetName> names, IReadOnlyList<Expr> valuesThenBody, SourceSpan span)
    : Expr(valuesThenBody[^1].Type, span, valuesThenBody)
{
    public IReadOnlyList<LetName> Names => names;

    public override Expr With(IReadOnlyList<Expr> replaced) => new Let(names, replaced, Span);
}

/// <summary>The operand's value, counting a fault because a <c>by</c> clock went back.</summary>
internal sealed class ClockFault(Expr value, SourceSpan span) : Expr(value.Type, span, value);

/// <summary>A count that rises by one at each step.</summary>
internal sealed class StepCount(SourceSpan span) : Expr(ScalarType.UInt64, span);

/// <summary>Builds the small terms that lowering adds. An absent condition is always true.</summary>
internal static class Terms
{
    public static Expr Truth(bool value, SourceSpan span) => new Constant(Scalar.Of(value), span);

    public static Expr Not(Expr a) =>
        a is Operation { Op: Op.Not } twice ? twice.Operands[0] : new Operation(Op.Not, ScalarType.Bool, a.Span, a);

    public static Expr And(Expr? a, Expr b) => a is null ? b : new Operation(Op.And, ScalarType.Bool, b.Span, a, b);

    public static Expr Or(Expr? a, Expr b) => a is null ? b : new Operation(Op.Or, ScalarType.Bool, b.Span, a, b);

    public static Expr Test(Op op, Expr a, Expr b) => new Operation(op, ScalarType.Bool, a.Span, a, b);

    public static Expr Number(DataType type, long value, SourceSpan span) => new Constant(new((ScalarType)type, value), span);

    /// <summary>A constant of a scalar type, or an array of it.</summary>
    public static Expr Filled(DataType type, Scalar value, SourceSpan span) =>
        type is ArrayType array
            ? new Compound(type, [.. Enumerable.Repeat(Filled(array.Element, value, span), array.Length)], span)
            : new Constant(value, span);

    public static IEnumerable<Variable> Variables(IEnumerable<Expr?> terms) =>
        terms.SelectMany(term => term?.Flatten() ?? []).OfType<VariableRef>().Select(use => use.Variable).Distinct();
}
