using System.Diagnostics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>
/// A float as a real and a flag for NaN, with infinity as a real beyond all others. Each operation may round in any way that IEEE
/// 754's error bound and monotony allow. So what this proves is true of floats, and most proofs need nothing finer.
/// </summary>
internal sealed class RoundedEncoder : IntegerEncoder
{
    private const int MostAnchors = 24;
    private const int MostPairedRoundings = 10;

    // Well inside the range of both types: nothing smaller overflows, and no underflow loses more than its inverse.
    private static readonly double Large = Math.ScaleB(1, 100);
    private static readonly string Tiny = Exactly(1 / Large);

    private readonly Dictionary<Term, string> nans = [];
    private readonly List<(ScalarType Type, string IsPlain, string Exact, string Rounded)> roundings = [];
    private List<double> anchors = [];
    private string infinity = "";

    public RoundedEncoder()
        : base(spellsOutBits: false) { }

    public override string Name => "numbers";

    protected override void Prepare(IReadOnlyList<Term> conditions, IReadOnlyList<Term> cone)
    {
        base.Prepare(conditions, cone);
        if (!cone.Any(term => term.Type.IsFloating))
        {
            return;
        }

        IsLoose = true;
        infinity = Declare("Real", "infinity");
        Assert($"(> {infinity} {Exactly(Finite(cone).Select(Math.Abs).Append(Large).Max())})");

        // Rounding never crosses a float. Those that matter are compared with, or become such a one when they are scaled.
        var compared = Finite(cone.Where(term => term.IsBool).SelectMany(term => term.Parts)).Prepend(0).ToList();
        var scales = Finite(cone.Where(term => term.Is(Op.Multiply)).SelectMany(term => term.Parts)).Where(double.IsPow2).ToList();
        anchors =
        [
            .. compared
                .Concat(scales.SelectMany(scale => compared.Select(limit => limit / scale)))
                .Where(anchor => Math.Abs(anchor) < Large)
                .Distinct()
                .Take(MostAnchors),
            Large,
            -Large,
        ];

        static IEnumerable<double> Finite(IEnumerable<Term> terms) =>
            terms
                .Where(term => term is { IsConstant: true, Type.IsFloating: true })
                .Select(term => term.Value.Real)
                .Where(double.IsFinite)
                .Distinct();
    }

    protected override Scalar? Read(Term variable, string name, IReadOnlyDictionary<string, SExpression> model)
    {
        if (variable.Type.IsFloating && model.GetValueOrDefault(nans[variable])?.Atom == "true")
        {
            return Scalar.OfReal(variable.Type, double.NaN);
        }

        var (value, limit) = (model.GetValueOrDefault(name)?.Number, model.GetValueOrDefault(infinity)?.Number);
        return variable.Type.IsFloating && value is not null && limit is not null && (value == limit || value == -limit)
            ? Scalar.OfReal(variable.Type, value.Top.Sign * double.PositiveInfinity)
            : base.Read(variable, name, model);
    }

    protected override string EncodeFloat(Term term)
    {
        if (term.IsConstant)
        {
            var real = term.Value.Real;
            nans[term] = double.IsNaN(real) ? "true" : "false";
            return double.IsFinite(real) ? Exactly(real)
                : real < 0 ? $"(- {infinity})"
                : infinity;
        }

        if (term.IsVariable || term.IsOpaque)
        {
            return Any(term, term.IsVariable ? Variable(term, "Real") : Free("Real"));
        }

        var (left, right) = (term.Parts[0], term.Parts[^1]);
        var (a, b) = (this[left], this[right]);
        return term switch
        {
            { Kind: TermKind.Choice, Parts: [_, var then, _] } => Exact(
                term,
                $"(ite {a} {this[then]} {b})",
                $"(ite {a} {nans[then]} {nans[right]})"
            ),
            { Kind: TermKind.Cast, Type.IsFloating: false } => Define("Int", $"(ite {nans[left]} 0 {Truncate(a, term.Type)})"),
            { Kind: TermKind.Cast } when left.Type.IsIntegral => Fits(left.Bounds, term.Type)
                ? Exact(term, $"(to_real {a})", "false")
                : Round(term, $"(to_real {a})", "true"),
            { Kind: TermKind.Cast } => term.Type.Bits == 64 ? Exact(term, a, nans[left]) : Round(term, a, IsFinite(left)),
            { Op: Op.IsNaN } => nans[left],
            { Op: Op.IsFinite } => Define("Bool", IsFinite(left)),
            { IsBool: true } => Define(
                "Bool",
                $"(and (not {nans[left]}) (not {nans[right]}) ({(term.Op == Op.Equal ? "=" : term.Op.Spelling())} {a} {b}))"
            ),
            { Op: Op.Negate } => Exact(term, $"(- {a})", nans[left]),
            { Op: Op.Abs } => Exact(term, $"(ite (< {a} 0.0) (- {a}) {a})", nans[left]),
            { Op: Op.Floor or Op.Ceil or Op.Round } => Whole(term, a),
            { Op: Op.Add or Op.Subtract or Op.Multiply } => Round(
                term,
                $"({term.Op.Spelling()} {a} {b})",
                $"(and {IsFinite(left)} {IsFinite(right)})"
            ),
            { Op: Op.Divide } => Round(term, $"(/ {a} {b})", $"(and {IsFinite(left)} {IsFinite(right)} (not (= {b} 0.0)))"),
            { Op: Op.Sqrt } => Root(term, a),
            _ => throw new UnreachableException($"{term.Op} on floats"),
        };
    }

    private static string Exactly(double value) => SExpression.Of(Rational.Of(value));

    private static int Digits(ScalarType type) => type.Bits == 32 ? 24 : 53;

    private static bool Fits(Bounds range, ScalarType type) => range.IsWithin(new(-(1L << Digits(type)), 1L << Digits(type)));

    private static string KeepsOrder(string exact, string rounded, string exactOther, string roundedOther) =>
        $"(=> (<= {exact} {exactOther}) (<= {rounded} {roundedOther})) (=> (>= {exact} {exactOther}) (>= {rounded} {roundedOther}))";

    private string IsFinite(Term term) => $"(and (not {nans[term]}) (< (- {infinity}) {this[term]} {infinity}))";

    private string Any(Term term, string value)
    {
        nans[term] = Declare("Bool", "nan");
        Assert($"(<= (- {infinity}) {value} {infinity})");
        return value;
    }

    private string Exact(Term term, string value, string isNaN)
    {
        nans[term] = Define("Bool", isNaN);
        return Define("Real", value);
    }

    // A float this large is whole already, and so is infinity.
    private string Whole(Term term, string a) =>
        Exact(term, $"(ite (< {Exactly(-Large)} {a} {Exactly(Large)}) {ToWhole(term.Op, a)} {a})", nans[term.Parts[0]]);

    private string Root(Term term, string square)
    {
        var root = Declare("Real", "root");
        Assert($"(and (>= {root} 0.0) (=> (>= {square} 0.0) (= (* {root} {root}) {square})))");
        var rounded = Round(term, root, $"(and {IsFinite(term.Parts[0])} (>= {square} 0.0))");
        Assert($"(and (= {nans[term]} (or {nans[term.Parts[0]]} (< {square} 0.0))) (=> (= {square} {infinity}) (= {rounded} {infinity})))");
        return rounded;
    }

    // The result when an operand is infinite or a divisor is zero. The sign of a zero is not kept, so x / 0 is either infinity.
    private string WithInfinity(Term term, string result)
    {
        var (left, right, isNaN) = (term.Parts[0], term.Parts[1], nans[term]);
        var (a, b) = (this[left], term.Op == Op.Subtract ? $"(- {this[right]})" : this[right]);
        var signed = $"(ite (= (> {a} 0.0) (> {b} 0.0)) {infinity} (- {infinity}))";
        return term.Op switch
        {
            Op.Multiply => $"(ite (or (= {a} 0.0) (= {b} 0.0)) {isNaN} {Is(signed)})",
            Op.Divide => $"(ite (= {b} 0.0) (ite (= {a} 0.0) {isNaN} (or {Is(infinity)} {Is($"(- {infinity})")})) "
                + $"(ite {IsFinite(right)} {Is(signed)} (ite {IsFinite(left)} {Is("0.0")} {isNaN})))",
            _ => $"(ite (= {a} (- {b})) {isNaN} {Is($"(ite {IsFinite(left)} {b} {a})")})",
        };

        string Is(string value) => $"(and (not {isNaN}) (= {result} {value}))";
    }

    private string Round(Term term, string value, string when)
    {
        var (exact, isPlain, rounded) = (Define("Real", value), Define("Bool", when), Any(term, Declare("Real", "rounded")));
        var (unit, floats) = (Exactly(Math.ScaleB(1, -Digits(term.Type))), term.Parts.Where(part => part.Type.IsFloating).ToList());
        var isScaling = term.Is(Op.Multiply) && floats.Exists(part => part.IsConstant && double.IsPow2(Math.Abs(part.Value.Real)));
        var slack = term.Is(Op.Add) || term.Is(Op.Subtract) ? "0.0" : Tiny;
        var error = Define("Real", $"(* {unit} {exact})");
        var bound = isScaling
            ? $"(ite (< (- {Tiny}) {exact} {Tiny}) (<= (- {Tiny}) {rounded} {Tiny}) (= {rounded} {exact}))"
            : $"(ite (>= {exact} 0.0) (<= (- (- {error}) {slack}) (- {rounded} {exact}) (+ {error} {slack})) "
                + $"(<= (- {error} {slack}) (- {rounded} {exact}) (- {slack} {error})))";
        var fixedPoints = anchors
            .Where(anchor => Scalar.OfReal(term.Type, anchor).Real == anchor)
            .Select(Exactly)
            .Concat(floats.Where(part => part.Type == term.Type && !part.IsConstant).Select(part => this[part]));
        Assert(
            $"(=> {isPlain} (and (not {nans[term]}) (=> (< (- {infinity}) {rounded} {infinity}) {bound}) "
                + $"{string.Join(' ', fixedPoints.Select(point => KeepsOrder(exact, rounded, point, point)))}))"
        );
        floats.ForEach(part => Assert($"(=> {nans[part]} {nans[term]})"));
        if (floats is [var left, var right])
        {
            Assert($"(=> (not (or {isPlain} {nans[left]} {nans[right]})) {WithInfinity(term, rounded)})");
        }

        foreach (var other in roundings.Where(other => roundings.Count < MostPairedRoundings && other.Type == term.Type))
        {
            Assert($"(=> (and {isPlain} {other.IsPlain}) (and {KeepsOrder(exact, rounded, other.Exact, other.Rounded)}))");
        }

        roundings.Add((term.Type, isPlain, exact, rounded));
        return rounded;
    }
}
