namespace FlightMonitor.Tests.Differential.Terms;

/// <summary>A closed interval over steps, over <c>time</c>, or over the term's last operand. No upper bound means <c>inf</c>.</summary>
internal sealed record Window(Measure Measure, long From, long? To)
{
    /// <summary>A loop's index, by which the upper bound is so many steps, counts or tenths of a second longer.</summary>
    public string? Stretch { get; init; }
}

internal enum Measure
{
    Steps,
    Time,
    Clock,
}

/// <summary>The range of a <c>for</c> clause. It ends at an outer index, if one is named.</summary>
internal sealed record Loop(string Index, int From, int To, string? ToIndex = null);

/// <summary>
/// An expression. <paramref name="Op"/> is the operator or function as the language spells it, or a word in capitals for what has
/// no spelling. Every conversion is explicit: <c>WIDEN</c> is one that the language makes by itself, and is not printed.
/// </summary>
internal sealed record Term(string Op, Sort Sort, params IReadOnlyList<Term> Args)
{
    /// <summary>Of a stream, an input or a node; or another spelling of the operator.</summary>
    public string Name { get; init; } = "";

    /// <summary>A field's or a vehicle's number, or how many values to drop.</summary>
    public int Number { get; init; } = -1;

    public Value? Value { get; init; }

    public Window? Window { get; init; }

    public IReadOnlyList<Loop> Loops { get; init; } = [];

    /// <summary>A literal with no cast around it, whose sort comes from what it meets.</summary>
    public bool IsBare => Op is "LITERAL" or "FOLDED" || (Op == "WIDEN" && Args[0].IsBare);

    public static Term Named(string name, Sort sort) => new("NAME", sort) { Name = name };

    public static Term Constant(Value value) => new("CONSTANT", value.Sort) { Value = value };

    public static Term Literal(Value value) => new("LITERAL", value.Sort) { Value = value };

    public Term Widened(Sort sort) => sort == Sort ? this : new("WIDEN", sort, this);

    public Term Cast(Sort sort) => new("CAST", sort, this);
}
