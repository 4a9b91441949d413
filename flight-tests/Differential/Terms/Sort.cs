namespace FlightMonitor.Tests.Differential.Terms;

internal enum Family
{
    Bool,
    Signed,
    Unsigned,
    Real,
    Duration,
    Enum,
    Array,
    Struct,
}

/// <summary>A type of the language. The reference has its own, so that it shares no mistake with the compiler.</summary>
internal sealed record Sort(Family Family, string Name, int Bits = 0)
{
    public static readonly Sort Bool = new(Family.Bool, "bool");
    public static readonly Sort Int16 = new(Family.Signed, "int16", 16);
    public static readonly Sort Int32 = new(Family.Signed, "int32", 32);
    public static readonly Sort Int64 = new(Family.Signed, "int64", 64);
    public static readonly Sort UInt8 = new(Family.Unsigned, "uint8", 8);
    public static readonly Sort UInt32 = new(Family.Unsigned, "uint32", 32);
    public static readonly Sort UInt64 = new(Family.Unsigned, "uint64", 64);
    public static readonly Sort Float = new(Family.Real, "float", 32);
    public static readonly Sort Double = new(Family.Real, "double", 64);
    public static readonly Sort Duration = new(Family.Duration, "duration", 64);

    /// <summary>Its entries are named for their values: <c>e0</c>, <c>e3</c> and <c>e200</c>.</summary>
    public static readonly Sort Mode = new(Family.Enum, "Mode");
    public static readonly int[] Modes = [0, 3, 200];

    /// <summary>Smallest first.</summary>
    public static readonly Sort[] Integers =
    [
        new(Family.Signed, "int8", 8),
        UInt8,
        Int16,
        new(Family.Unsigned, "uint16", 16),
        Int32,
        UInt32,
        Int64,
        UInt64,
    ];
    public static readonly Sort[] Numbers = [.. Integers, Float, Double];

    /// <summary>An array's elements, or a struct's fields, which are named <c>f0</c>, <c>f1</c> and so on.</summary>
    public IReadOnlyList<Sort> Parts { get; init; } = [];

    public bool IsInteger => Family is Family.Signed or Family.Unsigned;

    public bool IsReal => Family == Family.Real;

    public bool IsNumber => IsInteger || IsReal;

    public bool HasParts => Family is Family.Array or Family.Struct;

    public Int128 Least => Family == Family.Unsigned ? 0 : -(Int128.One << (Bits - 1));

    public Int128 Most => Least + (Int128.One << Bits) - 1;

    /// <summary>The type in which arithmetic on this one computes.</summary>
    public Sort Promoted => IsInteger && Bits < 32 ? Int32 : this;

    /// <summary>The smallest type that holds both exactly, if there is one.</summary>
    public static Sort? Common(Sort a, Sort b) => a == b ? a : Numbers.FirstOrDefault(sort => sort.Holds(a) && sort.Holds(b));

    public bool Holds(Sort other) =>
        this == other
        || (IsInteger ? other.IsInteger && Least <= other.Least && other.Most <= Most : IsReal && other.IsNumber && other.Bits < Bits);

    public Sort Times(int length) =>
        new(Family.Array, Name.Insert(Family == Family.Array ? Name.IndexOf('[') : Name.Length, $"[{length}]"))
        {
            Parts = [.. Enumerable.Repeat(this, length)],
        };

    public bool Equals(Sort? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}
