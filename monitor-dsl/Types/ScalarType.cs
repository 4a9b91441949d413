namespace FlightMonitor.Dsl.Types;

/// <summary>How a scalar is stored.</summary>
internal enum ScalarKind
{
    Bool,
    Int8,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float,
    Double,
}

/// <summary>A Boolean, a number, a duration or an enum.</summary>
internal record ScalarType : DataType
{
    public static readonly ScalarType Bool = new("bool", ScalarKind.Bool);
    public static readonly ScalarType Int8 = new("int8", ScalarKind.Int8);
    public static readonly ScalarType Int16 = new("int16", ScalarKind.Int16);
    public static readonly ScalarType Int32 = new("int32", ScalarKind.Int32);
    public static readonly ScalarType Int64 = new("int64", ScalarKind.Int64);
    public static readonly ScalarType UInt8 = new("uint8", ScalarKind.UInt8);
    public static readonly ScalarType UInt16 = new("uint16", ScalarKind.UInt16);
    public static readonly ScalarType UInt32 = new("uint32", ScalarKind.UInt32);
    public static readonly ScalarType UInt64 = new("uint64", ScalarKind.UInt64);
    public static readonly ScalarType Float = new("float", ScalarKind.Float);
    public static readonly ScalarType Double = new("double", ScalarKind.Double);

    /// <summary>Signed microseconds.</summary>
    public static readonly ScalarType Duration = new("duration", ScalarKind.Int64);

    /// <summary>The numbers, narrowest first, which is the order in which widening tries them.</summary>
    public static readonly IReadOnlyList<ScalarType> Numbers = [Int8, UInt8, Int16, UInt16, Int32, UInt32, Int64, UInt64, Float, Double];

    public static readonly IReadOnlyList<ScalarType> BuiltIn = [Bool, .. Numbers, Duration];

    protected ScalarType(string name, ScalarKind kind)
    {
        Name = name;
        Kind = kind;
    }

    public override string Name { get; }

    public ScalarKind Kind { get; }

    public override int WireSize =>
        Kind switch
        {
            ScalarKind.Bool or ScalarKind.Int8 or ScalarKind.UInt8 => 1,
            ScalarKind.Int16 or ScalarKind.UInt16 => 2,
            ScalarKind.Int32 or ScalarKind.UInt32 or ScalarKind.Float => 4,
            _ => 8,
        };

    public override int WireAlignment => WireSize;

    public int Bits => WireSize * 8;

    public bool IsFloating => Kind is ScalarKind.Float or ScalarKind.Double;

    /// <summary>Stored as a signed integer, as durations are too.</summary>
    public bool IsSigned => Kind is >= ScalarKind.Int8 and <= ScalarKind.Int64;

    /// <summary>Stored as an integer, as durations and enums are too.</summary>
    public bool IsIntegral => Kind is >= ScalarKind.Int8 and <= ScalarKind.UInt64;

    /// <summary>One of <c>int8</c> to <c>uint64</c>.</summary>
    public bool IsInteger => IsIntegral && this is not EnumType && !ReferenceEquals(this, Duration);

    public bool IsNumber => IsInteger || IsFloating;

    /// <summary>The least value of an integral type.</summary>
    public Int128 Least => IsSigned ? -(Int128.One << (Bits - 1)) : 0;

    /// <summary>The greatest value of an integral type, or 1 for a Boolean.</summary>
    public Int128 Greatest => Kind == ScalarKind.Bool ? 1 : (Int128.One << (IsSigned ? Bits - 1 : Bits)) - 1;

    public static ScalarType? Named(string name) => BuiltIn.FirstOrDefault(type => type.Name == name);

    public virtual bool Equals(ScalarType? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => (int)Kind;
}

/// <summary>Named values of an integer type. A machine's states are an enum too.</summary>
internal sealed record EnumType : ScalarType
{
    public EnumType(string name, ScalarType stored, IReadOnlyList<(string Name, long Value)> entries)
        : base(name, stored.Kind) => Entries = entries;

    public IReadOnlyList<(string Name, long Value)> Entries { get; }

    public string? NameOf(long value) => Entries.FirstOrDefault(entry => entry.Value == value).Name;

    public bool Equals(EnumType? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => (int)Kind;
}
