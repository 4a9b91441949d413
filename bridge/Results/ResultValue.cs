using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Results;

/// <summary>An argument's value, in JSON's shapes and the trace's spelling.</summary>
internal abstract record ResultValue
{
    /// <summary>The value of an argument that has not started.</summary>
    public static readonly Literal Null = new("null", IsQuoted: false);

    /// <summary>Takes the scalars of one value of a type, in the order of its leaves.</summary>
    public static ResultValue Of(DataType type, Func<Scalar> next) =>
        type switch
        {
            ArrayType array => new Items([.. Enumerable.Range(0, array.Length).Select(_ => Of(array.Element, next))]),
            StructType record => new Members(
                [.. record.Fields.Where(field => field.Type.LeafCount > 0).Select(field => (field.Name, Of(field.Type, next)))]
            ),
            _ => Of(next()),
        };

    public static Literal Of(Scalar value) =>
        new(value.ToString(), value.Type is EnumType named ? named.NameOf(value.Bits) is not null : !double.IsFinite(value.Real));

    /// <summary>As a person reads it: <c>{temp=3, volts=[1, 2]}</c>.</summary>
    public sealed override string ToString() =>
        this switch
        {
            Items list => $"[{string.Join(", ", list.All)}]",
            Members members => $"{{{members.Listed}}}",
            _ => ((Literal)this).Text,
        };

    /// <param name="IsQuoted">JSON has it as a string: the name of an enum entry or a state, <c>NaN</c>, or an infinity.</param>
    public sealed record Literal(string Text, bool IsQuoted) : ResultValue;

    public sealed record Items(IReadOnlyList<ResultValue> All) : ResultValue;

    public sealed record Members(IReadOnlyList<(string Name, ResultValue Value)> All) : ResultValue
    {
        public string Listed => string.Join(", ", All.Select(member => $"{member.Name}={member.Value}"));
    }
}
