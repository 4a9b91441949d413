using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Steps;

internal abstract record Statement
{
    /// <summary>The values and places written in it, apart from those of the statements inside.</summary>
    public virtual IEnumerable<Value> Values => [];

    public virtual IEnumerable<Statement> Inner => [];

    /// <summary>The statements, and all inside them.</summary>
    public static IEnumerable<Statement> All(IEnumerable<Statement> statements) => Walk(statements, statement => statement.Inner);

    /// <summary>Every value in the statements, down to the smallest part.</summary>
    public static IEnumerable<Value> AllValues(IEnumerable<Statement> statements) =>
        Walk(All(statements).SelectMany(statement => statement.Values), value => value.Parts);

    private static IEnumerable<T> Walk<T>(IEnumerable<T> roots, Func<T, IEnumerable<T>> parts)
    {
        for (Queue<T> open = new(roots); open.TryDequeue(out var next);)
        {
            yield return next;
            foreach (var part in parts(next))
            {
                open.Enqueue(part);
            }
        }
    }
}

/// <summary>A comment for whoever reads the generated code. With a span, it quotes the spec there.</summary>
internal record Note(string Text, SourceSpan? Span = null) : Statement;

/// <summary>A short name that the rest of the block may be printed with, for a record that has a named type. It changes nothing.</summary>
internal sealed record Shorthand(string Name, Place Place) : Note(Name);

/// <summary>Brings a local into being, for the rest of the block. Without a value it is all zero.</summary>
internal sealed record Declare(Local Local, Value? Value = null) : Statement
{
    public override IEnumerable<Value> Values => Value is null ? [] : [Value];
}

/// <summary>Stores a scalar, or copies an array or a struct from another place.</summary>
internal sealed record Assign(Place Target, Value Value) : Statement
{
    public override IEnumerable<Value> Values => [Target, Value];
}

/// <summary>Sets every part to zero.</summary>
internal sealed record Clear(Place Target) : Statement
{
    public override IEnumerable<Value> Values => [Target];
}

internal sealed record CountFault(FaultSite Site) : Statement;

internal sealed record If(Value Condition, IReadOnlyList<Statement> Then, IReadOnlyList<Statement> Else) : Statement
{
    public If(Value condition, params IReadOnlyList<Statement> then)
        : this(condition, then, []) { }

    public override IEnumerable<Value> Values => [Condition];

    public override IEnumerable<Statement> Inner => Then.Concat(Else);
}

/// <summary>Counts an <c>int32</c> up to, but not including, <paramref name="To"/>. The bounds use only literals and outer counters.</summary>
internal sealed record For(Local Counter, Value From, Value To, IReadOnlyList<Statement> Body) : Statement
{
    public override IEnumerable<Value> Values => [From, To];

    public override IEnumerable<Statement> Inner => Body;
}

/// <summary>A loop over a queue, which turns at most once for each entry that <paramref name="Bound"/> has room for.</summary>
internal sealed record While(Value Condition, Equations.Room Bound, params IReadOnlyList<Statement> Body) : Statement
{
    public override IEnumerable<Value> Values => [Condition];

    public override IEnumerable<Statement> Inner => Body;
}

internal sealed record Break : Statement;

internal sealed record Return(Value Value) : Statement
{
    public override IEnumerable<Value> Values => [Value];
}

internal sealed record Call(Procedure Callee, params IReadOnlyList<Value> Arguments) : Statement
{
    public override IEnumerable<Value> Values => Arguments;
}

/// <summary>Statements with a name. Beside its parameters, it may use any <see cref="Root"/>. None calls itself.</summary>
internal sealed class Procedure(string name, string purpose, IReadOnlyList<Local> parameters, IReadOnlyList<Statement> body)
{
    /// <summary>A readable name, which need not be unique.</summary>
    public string Name => name;

    public string Purpose => purpose;

    public IReadOnlyList<Local> Parameters => parameters;

    public IReadOnlyList<Statement> Body => body;

    /// <summary>Whether it returns a Boolean.</summary>
    public bool Returns => body is [.., Return];

    public IEnumerable<Procedure> Callees => Statement.All(body).OfType<Call>().Select(call => call.Callee).Distinct();
}
