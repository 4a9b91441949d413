using System.Globalization;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Logic;

/// <summary>A proof has needed more terms than <see cref="TermPool.MostTerms"/>.</summary>
internal sealed class TooLargeException : Exception;

/// <summary>Makes terms, on any thread, and simplifies them as it does. This part has the constants and the logic.</summary>
internal sealed partial class TermPool
{
    public const int MostTerms = 3_000_000;

    private static readonly ScalarType[] Plain =
    [
        .. Enum.GetValues<ScalarKind>().Select(kind => ScalarType.BuiltIn.First(type => type.Kind == kind)),
    ];

    private readonly Dictionary<(TermKind, ScalarKind, Op, Term, Term?, Term?), Term> compounds = [];
    private readonly Dictionary<(ScalarKind, long, Rational?), Term> constants = [];
    private readonly string specText;

    /// <param name="specText">Tells a decimal that was written from one that the checker computed.</param>
    public TermPool(bool overReals, string specText)
    {
        (OverReals, this.specText) = (overReals, specText);
        (True, False) = (Constant(Scalar.Of(true)), Constant(Scalar.Of(false)));
    }

    /// <summary>Whether floats are read as real numbers.</summary>
    public bool OverReals { get; }

    public Term True { get; }

    public Term False { get; }

    public static Term Variable(string name, ScalarType type, Bounds? bounds = null) =>
        new(TermKind.Variable, Plain[(int)type.Kind], default, []) { Name = name, Bounds = bounds ?? Bounds.Of(type) };

    public Term Constant(Scalar value) =>
        Constant(value, OverReals && value.Type.IsFloating && double.IsFinite(value.Real) ? Meant(value) : null);

    public Term Number(ScalarType type, Int128 value) =>
        Constant(type.IsFloating ? Scalar.OfReal(type, (double)value) : Scalar.OfInteger(type, value));

    public Term Zero(ScalarType type) => Constant(new Scalar(type, 0));

    public Term Not(Term a) =>
        a.IsConstant
            ? a.IsTrue
                ? False
                : True
            : a.Is(Op.Not)
                ? a.Parts[0]
                : Make(TermKind.Operation, ScalarType.Bool, Op.Not, a);

    public Term And(Term a, Term b) =>
        a.IsFalse || b.IsTrue || a == b ? a
        : b.IsFalse || a.IsTrue ? b
        : a.Is(Op.Not) && a.Parts[0] == b || b.Is(Op.Not) && b.Parts[0] == a ? False
        : Make(TermKind.Operation, ScalarType.Bool, Op.And, a, b);

    public Term Or(Term a, Term b) => Not(And(Not(a), Not(b)));

    public Term Implies(Term a, Term b) => Not(And(a, Not(b)));

    public Term All(params IEnumerable<Term> terms) => terms.Aggregate(True, And);

    public Term Any(params IEnumerable<Term> terms) => terms.Aggregate(False, Or);

    public Term Choice(Term condition, Term then, Term otherwise)
    {
        if (condition.Is(Op.Not))
        {
            return Choice(condition.Parts[0], otherwise, then);
        }

        then = then.Kind == TermKind.Choice && then.Parts[0] == condition ? then.Parts[1] : then;
        otherwise = otherwise.Kind == TermKind.Choice && otherwise.Parts[0] == condition ? otherwise.Parts[2] : otherwise;
        return condition.IsTrue || then == otherwise ? then
            : condition.IsFalse ? otherwise
            : !then.IsBool ? Make(TermKind.Choice, then.Type, default, condition, then, otherwise)
            : then.IsTrue || then == condition ? Or(condition, otherwise)
            : otherwise.IsFalse || otherwise == condition ? And(condition, then)
            : then.IsFalse ? And(Not(condition), otherwise)
            : otherwise.IsTrue ? Implies(condition, then)
            : Make(TermKind.Choice, then.Type, default, condition, then, otherwise);
    }

    /// <summary>A term with others in place of its variables.</summary>
    /// <param name="done">What has been replaced so far, for the same <paramref name="replace"/>.</param>
    public Term Substitute(Term term, Func<Term, Term> replace, Dictionary<Term, Term> done)
    {
        if (term.IsConstant || done.TryGetValue(term, out var known))
        {
            return term.IsConstant ? term : done[term];
        }

        known = term.Kind switch
        {
            TermKind.Variable => replace(term),
            TermKind.Cast => Cast(Part(0), term.Type),
            TermKind.Choice => Part(0).IsConstant ? Part(Part(0).IsTrue ? 1 : 2) : Choice(Part(0), Part(1), Part(2)),
            TermKind.Overflow => Overflows(term.Op, Part(0), term.Parts.Length > 1 ? Part(1) : null),
            _ => term.Op == Op.And && Part(0).IsFalse ? False : Apply(term.Op, Part(0), term.Parts.Length > 1 ? Part(1) : null),
        };
        return done[term] = known;

        Term Part(int index) => Substitute(term.Parts[index], replace, done);
    }

    // 0.1 means a tenth. The checker has already computed 0.1 * 3 in doubles, and what was meant there is three tenths.
    private Rational Meant(Scalar value)
    {
        var text = value.ToString();
        var wasComputed =
            text.Split('E')[0].Trim('-', '0', '.').Length > 15
            && !specText.Contains(text.Split('E')[0].TrimStart('-'), StringComparison.Ordinal);
        var rounded = value.Real.ToString("E11", CultureInfo.InvariantCulture);
        return !wasComputed ? Rational.Parse(text)
            : Math.Abs(double.Parse(rounded, CultureInfo.InvariantCulture) - value.Real) <= Math.Abs(value.Real) * 1e-15
                ? Rational.Parse(rounded)
            : Rational.Near(value.Real) ?? Rational.Parse(text);
    }

    private Term Constant(ScalarType type, Rational real) => Constant(Scalar.OfReal(type, real.ToDouble()), real);

    private Term Constant(Scalar value, Rational? real)
    {
        var type = Plain[(int)value.Type.Kind];
        var key = (type.Kind, real is null ? value.Bits : 0, real);
        lock (constants)
        {
            return constants.TryGetValue(key, out var known)
                ? known
                : constants[key] = new(TermKind.Constant, type, default, [])
                {
                    Value = new(type, value.Bits),
                    Real = real,
                    Bounds = type.IsIntegral ? new(value.Integer, value.Integer) : default,
                    Cases = 1,
                };
        }
    }

    private Term Make(TermKind kind, ScalarType type, Op op, Term a, Term? b = null, Term? c = null)
    {
        var key = (kind, type.Kind, op, a, b, c);
        lock (compounds)
        {
            if (compounds.TryGetValue(key, out var known))
            {
                return known;
            }

            return compounds.Count >= MostTerms
                ? throw new TooLargeException()
                : compounds[key] = new(
                    kind,
                    type,
                    op,
                    c is not null ? [a, b!, c]
                        : b is not null ? [a, b]
                        : [a]
                )
                {
                    Bounds =
                        !type.IsIntegral ? default
                        : kind == TermKind.Choice ? b!.Bounds.Union(c!.Bounds)
                        : kind == TermKind.Cast
                            ? a.Type.IsFloating ? Bounds.Of(type)
                                : a.Bounds.Wrapped(type)
                        : Bounds.Unwrapped(op, type, a.Bounds, (b ?? a).Bounds).Wrapped(type),
                    Cases =
                        kind == TermKind.Choice && b!.Cases > 0 && c!.Cases > 0 && b.Cases + c.Cases <= MostCases ? b.Cases + c.Cases : 0,
                };
        }
    }
}
