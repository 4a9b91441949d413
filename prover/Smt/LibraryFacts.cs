using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>All that a proof knows of the functions that solvers lack: what any C library's keep to.</summary>
internal sealed class LibraryFacts(TermPool pool)
{
    private const int MostPaired = 12;

    public IEnumerable<Term> About(IEnumerable<Term> cone)
    {
        var calls = cone.Where(term => term.IsOpaque).ToList();
        var pairs =
            calls.Count > MostPaired
                ? []
                : calls.SelectMany((a, i) => calls.Take(i).Where(b => b.Op == a.Op && b.Type == a.Type).Select(b => Agree(a, b)));
        return calls.Select(RangeOf).Concat(pairs);
    }

    private Term RangeOf(Term call)
    {
        var (x, y) = (call.Parts[0], call.Parts[^1]);
        var isNumber = pool.Not(pool.Or(pool.Apply(Op.IsNaN, x), pool.Apply(Op.IsNaN, y)));
        var isFinite = pool.And(pool.Apply(Op.IsFinite, x), pool.Apply(Op.IsFinite, y));
        return call.Op switch
        {
            Op.Sin or Op.Cos => pool.Implies(isFinite, Within(call, -1, 1)),
            Op.Tanh => pool.Implies(isNumber, Within(call, -1, 1)),
            Op.Atan => pool.Implies(isNumber, Within(call, -1.5708, 1.5708)),
            Op.Atan2 => pool.Implies(isNumber, Within(call, -3.1416, 3.1416)),
            Op.Asin => pool.And(
                pool.Implies(Within(x, 0, 1), Within(call, 0, 1.5708)),
                pool.Implies(Within(x, -1, 0), Within(call, -1.5708, 0))
            ),
            Op.Acos => pool.Implies(Within(x, -1, 1), Within(call, 0, 3.1416)),
            Op.Exp => pool.Implies(isNumber, AtLeast(call, 0)),
            Op.Cosh => pool.Implies(isNumber, AtLeast(call, 1)),
            Op.Log or Op.Log10 => pool.Implies(AtLeast(x, 1), AtLeast(call, 0)),
            Op.Pow => pool.Implies(pool.And(isNumber, pool.Apply(Op.Greater, x, 0)), AtLeast(call, 0)),
            Op.Remainder => pool.Implies(
                pool.And(isFinite, pool.Apply(Op.NotEqual, y, 0)),
                pool.And(
                    pool.Apply(Op.Less, pool.Apply(Op.Abs, call), pool.Apply(Op.Abs, y)),
                    pool.Choice(AtLeast(x, 0), AtLeast(call, 0), pool.Apply(Op.LessOrEqual, call, 0))
                )
            ),
            _ => pool.True,
        };
    }

    // The sign of a zero can change the result of a function of two arguments.
    private Term Agree(Term a, Term b) =>
        pool.Implies(
            pool.All(
                a.Parts.Zip(b.Parts, (x, y) => pool.And(pool.Equal(x, y), a.Parts.Length == 1 ? pool.True : pool.Apply(Op.NotEqual, x, 0)))
            ),
            pool.Or(pool.Equal(a, b), pool.And(pool.Apply(Op.IsNaN, a), pool.Apply(Op.IsNaN, b)))
        );

    private Term AtLeast(Term value, double least) => pool.AtMost(pool.Constant(Scalar.OfReal(value.Type, least)), value);

    private Term Within(Term value, double least, double greatest) =>
        pool.And(AtLeast(value, least), pool.AtMost(value, pool.Constant(Scalar.OfReal(value.Type, greatest))));
}
