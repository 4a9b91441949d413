namespace FlightMonitor.Dsl.Types;

/// <summary>A type of the language. Sizes here are those of a packet; the monitor's own memory has its own layout.</summary>
internal abstract record DataType
{
    /// <summary>Bytes that a value takes in a packet.</summary>
    public abstract int WireSize { get; }

    /// <summary>Its alignment in C's natural layout.</summary>
    public abstract int WireAlignment { get; }

    /// <summary>The type as a spec spells it.</summary>
    public abstract string Name { get; }

    /// <summary>How many scalars a value holds.</summary>
    public virtual long LeafCount => 1;

    public sealed override string ToString() => Name;

    /// <summary>The scalar parts of a value called <paramref name="path"/>, named as in the trace: <c>b.volts[0]</c>.</summary>
    public IEnumerable<(string Path, ScalarType Type)> Leaves(string path) =>
        this switch
        {
            ScalarType scalar => [(path, scalar)],
            ArrayType array => Enumerable.Range(0, array.Length).SelectMany(i => array.Element.Leaves($"{path}[{i}]")),
            StructType record => record.Fields.SelectMany(field => field.Type.Leaves($"{path}.{field.Name}")),
            _ => [],
        };
}

/// <summary><c>float[3][2]</c> is three arrays of two, as in C.</summary>
internal sealed record ArrayType(DataType Element, int Length) : DataType
{
    public override int WireSize => Element.WireSize * Length;

    public override int WireAlignment => Element.WireAlignment;

    public override long LeafCount => Element.LeafCount * Length;

    public override string Name
    {
        get
        {
            var inner = Element.Name;
            var bracket = inner.IndexOf('[', StringComparison.Ordinal);
            return inner.Insert(bracket < 0 ? inner.Length : bracket, $"[{Length}]");
        }
    }
}

/// <summary>A message's text: <paramref name="Length"/> bytes, ended early by a zero. Only a binding can read one.</summary>
internal sealed record TextType(int Length) : DataType
{
    public override int WireSize => Length;

    public override int WireAlignment => 1;

    public override long LeafCount => 0;

    public override string Name => "text";
}
