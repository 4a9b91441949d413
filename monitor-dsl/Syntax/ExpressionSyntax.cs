using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Syntax;

/// <summary>An expression as it was written.</summary>
internal abstract record ExpressionSyntax(SourceSpan Span)
{
    public virtual IEnumerable<ExpressionSyntax> Parts => [];

    /// <summary>This expression and all inside it, in the order of the text.</summary>
    public List<ExpressionSyntax> Flatten()
    {
        var all = new List<ExpressionSyntax>();
        Add(this);
        return all;

        void Add(ExpressionSyntax syntax)
        {
            all.Add(syntax);
            syntax.Parts.ToList().ForEach(Add);
        }
    }
}

/// <summary>Stands for an expression whose error has been reported.</summary>
internal sealed record BrokenSyntax(SourceSpan Span) : ExpressionSyntax(Span);

internal sealed record LiteralSyntax(SourceSpan Span, Scalar Value) : ExpressionSyntax(Span);

internal sealed record TextSyntax(SourceSpan Span, string Text) : ExpressionSyntax(Span);

internal sealed record NameSyntax(SourceSpan Span, string Name) : ExpressionSyntax(Span);

internal sealed record PrefixSyntax(SourceSpan Span, string Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Operand];
}

/// <summary><paramref name="Operator"/> is the word or sign in its first spelling: <c>and</c>, not <c>&amp;&amp;</c>.</summary>
internal sealed record InfixSyntax(
    SourceSpan Span,
    string Operator,
    ExpressionSyntax Left,
    ExpressionSyntax Right,
    IntervalSyntax? Interval = null
) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Left, Right];
}

/// <summary>One comparison or a chain of them, with one operator between each two operands.</summary>
internal sealed record ComparisonSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Operands, IReadOnlyList<string> Operators)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Operands;
}

internal sealed record IfSyntax(SourceSpan Span, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Condition, Then, Else];
}

internal sealed record MemberSyntax(SourceSpan Span, ExpressionSyntax Target, NameSyntax Member) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Target];
}

internal sealed record IndexSyntax(SourceSpan Span, ExpressionSyntax Target, ExpressionSyntax Index) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Target, Index];
}

internal sealed record ListSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Items;
}

internal sealed record CallSyntax(SourceSpan Span, NameSyntax Callee, IntervalSyntax? Interval, IReadOnlyList<ArgumentSyntax> Arguments)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Arguments.Select(argument => argument.Value);
}

internal sealed record ComprehensionSyntax(SourceSpan Span, NameSyntax Callee, ExpressionSyntax Body, IReadOnlyList<ForSyntax> Clauses)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Body, .. Clauses.SelectMany(clause => new[] { clause.From, clause.To })];
}

internal sealed record ArgumentSyntax(NameSyntax? Name, ExpressionSyntax Value);

internal sealed record ForSyntax(NameSyntax Variable, ExpressionSyntax From, ExpressionSyntax To);

internal sealed record IntervalSyntax(SourceSpan Span, ExpressionSyntax Low, ExpressionSyntax High, ExpressionSyntax? Clock);

/// <summary>An input's binding: a value, and the records that it holds for.</summary>
internal sealed record BindingSyntax(ExpressionSyntax Value, ExpressionSyntax? Where);
