namespace FlightMonitor.Tests.Differential.Terms;

/// <summary>What computing a value says about the count of faults.</summary>
[Flags]
internal enum Faults
{
    None = 0,

    /// <summary>Something faulted at this step, and the language leaves open whether it counts.</summary>
    Allowed = 1,
    Certain = 2,

    /// <summary>The value was kept from a step at which it faulted.</summary>
    Earlier = 4,
}

/// <summary>A value of any sort. A Boolean is 0 or 1, or is open because it depends on steps after the last.</summary>
internal sealed record Value(Sort Sort, Int128 Whole = default, double Real = 0)
{
    public static readonly Value True = new(Sort.Bool, 1);
    public static readonly Value False = new(Sort.Bool, 0);
    public static readonly Value Open = new(Sort.Bool, -1);

    public IReadOnlyList<Value> Parts { get; init; } = [];

    public Faults Faults { get; init; }

    public bool IsTrue => Whole == 1;

    public bool? Truth => Whole < 0 ? null : IsTrue;

    /// <summary>Its faults, where it is computed but perhaps not used.</summary>
    public Faults Unused => (Faults & ~Faults.Earlier) == Faults.None ? Faults.None : Faults.Allowed;

    /// <summary>The value as a delay gives it back.</summary>
    public Value Kept => this with { Faults = Faults > Faults.Allowed ? Faults.Earlier : Faults.None };

    public IEnumerable<Value> Leaves => Sort.HasParts ? Parts.SelectMany(part => part.Leaves) : [this];

    /// <summary>A scalar as 64 bits; a float has those of the same double.</summary>
    public long Bits => Sort.IsReal ? BitConverter.DoubleToInt64Bits(Real) : (long)Whole;

    public static Value Of(bool? truth) =>
        truth is null ? Open
        : truth.Value ? True
        : False;

    public static Value Zero(Sort sort) => new(sort) { Parts = [.. sort.Parts.Select(Zero)] };

    /// <summary>A scalar as the trace spells it.</summary>
    public static string Spell(Sort sort, long bits) =>
        sort.Family switch
        {
            Family.Bool => bits == 0 ? "false" : "true",
            Family.Real => sort.Bits == 32 ? $"{(float)BitConverter.Int64BitsToDouble(bits)}" : $"{BitConverter.Int64BitsToDouble(bits)}",
            Family.Unsigned => $"{(ulong)bits}",
            Family.Enum => $"e{bits}",
            _ => $"{bits}",
        };

    public Value With(Faults faults) => (Faults | faults) == Faults ? this : this with { Faults = Faults | faults };

    public override string ToString() => string.Join(' ', Leaves.Select(leaf => Spell(leaf.Sort, leaf.Bits)));
}
