namespace FlightMonitor.Dsl.Types;

/// <summary>A named struct, or a message. Two are the same type only if they are the same declaration.</summary>
internal sealed record StructType : DataType
{
    public StructType(string name, IReadOnlyList<StructField> fields, int wireSize, int wireAlignment = 1)
    {
        Name = name;
        Fields = fields;
        WireSize = wireSize;
        WireAlignment = wireAlignment;
        LeafCount = fields.Sum(field => field.Type.LeafCount);
    }

    public override string Name { get; }

    public IReadOnlyList<StructField> Fields { get; }

    public override int WireSize { get; }

    public override int WireAlignment { get; }

    public override long LeafCount { get; }

    /// <summary>How a mission's C headers spell it, when that is not its name.</summary>
    public string? CName { get; init; }

    public StructField? Find(string name) => Fields.FirstOrDefault(field => field.Name == name);

    /// <summary>The position of a field that it has.</summary>
    public int IndexOf(string name) => Fields.TakeWhile(field => field.Name != name).Count();

    public bool Equals(StructType? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}

/// <summary>A field, and where a packet keeps it. Fields may overlap, as those of a union do.</summary>
internal sealed record StructField(string Name, DataType Type, int Offset)
{
    /// <summary>
    /// A bit-field is <see cref="Bits"/> bits of the integer of the field's type at <see cref="Offset"/>, read in the
    /// packet's byte order, starting <see cref="Bit"/> above its least significant bit.
    /// </summary>
    public int Bit { get; init; }

    /// <summary>Zero unless this is a bit-field.</summary>
    public int Bits { get; init; }

    /// <summary>Set when the packet holds an integer of this type, and the field is that as a double, over <see cref="Divisor"/>.</summary>
    public ScalarType? Stored { get; init; }

    public double Divisor { get; init; } = 1;

    public string? Unit { get; init; }

    /// <summary>The value that a sender writes for "unknown" (NaN is one), if the message's definition names one.</summary>
    public double? Invalid { get; init; }
}
