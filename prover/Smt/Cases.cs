using System.Numerics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>
/// Breaks a large query into small ones, such that it is impossible if they all are. There is one for each value of its busiest
/// array index, and each keeps only the conditions that speak of nothing but the variables of one part of the goal.
/// </summary>
internal sealed class Cases(TermPool pool)
{
    private const int FewestTests = 8;
    private const int MostCases = 300;

    private readonly Dictionary<Term, BigInteger> variables = [];
    private int count;

    public IEnumerable<List<Term>> Of(IReadOnlyList<Term> given, Term goal)
    {
        var asserted = Bounds.Asserted(given);
        var index = Term.Cone([goal])
            .Where(term => term.Is(Op.Equal) && term.Parts is [{ Type.IsIntegral: true }, { IsConstant: true }])
            .GroupBy(test => test.Parts[0])
            .Where(tests => tests.Count() >= FewestTests && RangeOf(tests.Key).Size <= MostCases)
            .MaxBy(tests => tests.Count())
            ?.Key;
        if (index is null)
        {
            yield return Narrowed(given, goal);
            yield break;
        }

        for (var value = RangeOf(index).Least; value <= RangeOf(index).Greatest; value++)
        {
            var constant = pool.Number(index.Type, (Int128)value);
            Dictionary<Term, Term> done = new() { [index] = constant };
            var own = VariablesOf(index);
            Term InCase(Term term) => (VariablesOf(term) & own).IsZero ? term : pool.Substitute(term, variable => variable, done);
            yield return Narrowed(Term.Conjuncts([pool.Equal(index, constant), .. given.Select(InCase)]), InCase(goal));
        }

        Bounds RangeOf(Term term) => asserted.GetValueOrDefault(term, term.Bounds);
    }

    private List<Term> Narrowed(IReadOnlyList<Term> given, Term goal)
    {
        var parts = Term.Conjuncts(pool.Not(goal)).Select(VariablesOf).Distinct().ToList();
        var any = VariablesOf(goal);
        return Term.Conjuncts(
            [
                .. given.Where(condition =>
                    VariablesOf(condition) is var own && (own & any) == own && parts.Exists(part => (own & part) == own)
                ),
                goal,
            ]
        );
    }

    // As a set of bits.
    private BigInteger VariablesOf(Term term) =>
        variables.TryGetValue(term, out var known)
            ? known
            : variables[term] = term.IsVariable
                ? BigInteger.One << count++
                : term.Parts.Aggregate(BigInteger.Zero, (all, part) => all | VariablesOf(part));
}
