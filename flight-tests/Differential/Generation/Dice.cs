using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Seeded choices, and values that favour the edges of their types.</summary>
internal sealed class Dice(int seed)
{
    private static readonly double[] Reals =
    [
        0.1,
        -0.5,
        2.5,
        -1.5,
        0.49999999999999994,
        1e-3,
        255.9,
        -128.9,
        16777217,
        2147483648,
        -2147483649,
        4294967296,
        9.223372036854775807e18,
        1.8446744073709552e19,
        3e38,
        1e-42,
    ];

    private static readonly double[] Oddities = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 1e308, 5e-324];

    // Neighbouring seeds would give related sequences, so the seed is scrambled.
    private readonly Random random = new(BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(seed))));
    private int names;

    /// <summary>How often, in a hundred, a number is extreme. Some samples have none, so that a stray fault shows.</summary>
    public int Wildness { get; set; }

    public int Between(int least, int most) => random.Next(least, most + 1);

    public bool Percent(int chance) => random.Next(100) < chance;

    public T Pick<T>(params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public List<T> Many<T>(int least, int most, Func<T> make) => [.. Enumerable.Range(0, Between(least, most)).Select(_ => make())];

    public string Name(string prefix) => $"{prefix}{names++}";

    /// <param name="isWritable">Only what a literal can spell.</param>
    public Value Value(Sort sort, bool isWritable = true)
    {
        var isWild = Percent(Wildness);
        return sort.Family switch
        {
            Family.Bool => Terms.Value.Of(Percent(50)),
            Family.Enum => new(sort, Pick(Sort.Modes)),
            Family.Array or Family.Struct => new(sort) { Parts = [.. sort.Parts.Select(part => Value(part, isWritable))] },
            Family.Real => Reference.Operations.Cast(
                new(Sort.Double, Real: !isWild ? Between(-12, 12) / 4.0 : Pick(isWritable || Percent(50) ? Reals : Oddities)),
                sort
            ),
            Family.Duration when !isWild || isWritable => new(sort, Between(-2, 12) * 100_000),
            _ when !isWild => new(sort, Between(sort.Family == Family.Unsigned ? 0 : -3, 5)),
            _ => new(
                sort,
                Int128.Clamp(
                    Pick(
                        sort.Least,
                        sort.Most,
                        Int128.One << Between(0, sort.Bits - 1),
                        Between(7, 65),
                        (Int128)random.NextInt64() >> (64 - sort.Bits)
                    ) + Between(-1, 1),
                    sort.Least,
                    sort.Most
                )
            ),
        };
    }
}
