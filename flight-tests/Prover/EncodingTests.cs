using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Smt;

namespace FlightMonitor.Tests.Prover;

/// <summary>An encoding that ruled out what the language computes could prove a falsehood, so each is tried on the values at the edges.</summary>
internal sealed partial class EncodingTests
{
    private static readonly Op[] OnIntegers =
    [
        Op.Equal,
        Op.Less,
        Op.Negate,
        Op.Add,
        Op.Subtract,
        Op.Multiply,
        Op.Divide,
        Op.Remainder,
        Op.Complement,
        Op.BitAnd,
        Op.BitOr,
        Op.BitXor,
        Op.ShiftLeft,
        Op.ShiftRight,
        Op.Abs,
        Op.Sign,
        Op.Min,
        Op.Max,
    ];

    private static readonly Op[] OnFloats =
    [
        Op.Equal,
        Op.Less,
        Op.LessOrEqual,
        Op.IsNaN,
        Op.IsFinite,
        Op.Negate,
        Op.Add,
        Op.Subtract,
        Op.Multiply,
        Op.Divide,
        Op.Remainder,
        Op.Abs,
        Op.Sign,
        Op.Min,
        Op.Max,
        Op.Floor,
        Op.Ceil,
        Op.Round,
        Op.Sqrt,
        Op.Sin,
        Op.Atan2,
    ];

    private static readonly Op[] Unary =
    [
        Op.Negate,
        Op.Complement,
        Op.Abs,
        Op.Sign,
        Op.IsNaN,
        Op.IsFinite,
        Op.Floor,
        Op.Ceil,
        Op.Round,
        Op.Sqrt,
        Op.Sin,
    ];

    private static readonly double[] Floats =
    [
        0,
        -0.0,
        1,
        -1,
        0.1,
        0.5,
        -2.5,
        3,
        16777217,
        1e-45,
        5e-324,
        3e38,
        1e30,
        2147483648,
        -9223372036854775808,
        1.7e308,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.NaN,
    ];

    [Test]
    public void No_encoding_rules_out_the_true_result_and_bits_allow_no_other(
        [Values("int32", "uint32", "int64", "uint64", "float", "double")] string name
    )
    {
        var (type, random, pool) = (ScalarType.Named(name)!, new Random(7), new TermPool(overReals: false, ""));
        var operations = (type.IsFloating ? OnFloats : OnIntegers)
            .Select(op => (Name: $"{op}", Make: (Func<Term, Term, Term>)((a, b) => pool.Apply(op, a, Unary.Contains(op) ? null : b))))
            .Concat(ScalarType.Numbers.Select(to => (to.Name, (Func<Term, Term, Term>)((a, _) => pool.Cast(a, to)))))
            .Concat(
                (type.IsSigned ? [Op.Add, Op.Subtract, Op.Multiply, Op.Divide] : Array.Empty<Op>()).Select(op =>
                    ($"{op} faults", (Func<Term, Term, Term>)((a, b) => pool.Faults(op, a, b)))
                )
            );
        foreach (var (operation, make) in operations)
        {
            List<Term> inputs = [],
                results = [];
            var (operands, isOpaque) = (new Dictionary<string, Scalar>(), false);
            for (var i = 0; i < 6; i++)
            {
                var (x, y, a, b) = (
                    pool.Constant(Edge(type, random)),
                    pool.Constant(Edge(type, random)),
                    TermPool.Variable($"a{i}", type),
                    TermPool.Variable($"b{i}", type)
                );
                (operands[a.Name], operands[b.Name]) = (x.Value, y.Value);
                var result = make(a, i % 2 == 0 ? b : y);
                inputs.AddRange(Matches(pool, a, x), Matches(pool, b, y));
                results.Add(Matches(pool, result, make(x, y)));
                isOpaque |= result.IsOpaque;
            }

            inputs.AddRange(new LibraryFacts(pool).About(Term.Cone(results)).ToList());
            Assert.That(Check(new RoundedEncoder(), [.. inputs, .. results]), Is.Not.False, $"numbers: {operation}");
            if (type.IsIntegral && operation is not ("float" or "double"))
            {
                Assert.That(Check(new RealEncoder(spellsOutBits: true), [.. inputs, .. results]), Is.Not.False, $"reals: {operation}");
            }

            Assert.That(
                Check(new BitEncoder(), [.. inputs, isOpaque ? pool.All(results) : pool.Not(pool.All(results))], operands),
                Is.EqualTo(isOpaque),
                $"bits: {operation}"
            );
        }
    }

    // The operands are defined in the text, since the term pool would compute the operation itself.
    private static bool? Check(Encoder encoder, IReadOnlyList<Term> conditions, IReadOnlyDictionary<string, Scalar>? operands = null)
    {
        var text = Declaration()
            .Replace(
                encoder.Write(Term.Conjuncts(conditions), []),
                match =>
                    operands is null
                        ? match.Value
                        : $"(define-fun {match.Groups[1]} () {match.Groups[3]} {BitEncoder.Constant(operands[match.Groups[2].Value])})"
            );
        return Z3Library
            .Load()
            .Check(text, encoder is RoundedEncoder ? Method.General : Method.Default, CancellationToken.None)
            .IsSatisfiable;
    }

    private static Term Matches(TermPool pool, Term term, Term value) =>
        term.Type.IsFloating && double.IsNaN(value.Value.Real) ? pool.Apply(Op.IsNaN, term) : pool.Equal(term, value);

    [GeneratedRegex(@"\(declare-fun (v\d+_([ab]\d+)) \(\) (.*)\)")]
    private static partial Regex Declaration();

    private static Scalar Edge(ScalarType type, Random random) =>
        type.IsFloating
            ? Scalar.OfReal(type, Floats[random.Next(Floats.Length)])
            : Scalar.OfInteger(type, new[] { 0, 1, -1, 2, -7, 31, 32, 64, 0x5A5A, 16777217, type.Least, type.Greatest }[random.Next(12)]);
}
