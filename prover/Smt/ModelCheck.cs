using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using Model = System.Collections.Generic.Dictionary<FlightMonitor.Prover.Logic.Term, FlightMonitor.Dsl.Types.Scalar>;

namespace FlightMonitor.Prover.Smt;

/// <summary>Tests a solver's model in the language's own arithmetic, and mends one that only a loose encoding allowed.</summary>
/// <param name="cone">That of the conditions and the watched terms.</param>
internal sealed class ModelCheck(TermPool pool, List<Term> cone, List<Term> conditions, IReadOnlyList<Term> watched)
{
    private const int MostRounds = 6;

    /// <summary>Gives a model of conditions, with the values of some further terms, if it finds one.</summary>
    public delegate Model? Solve(IReadOnlyList<Term> conditions, IReadOnlyList<Term> watched);

    /// <summary>Every variable at zero, or every integer at its greatest: one of them meets many a set of bounds.</summary>
    public Answer? Guess() =>
        Borne([])
        ?? Borne(
            cone.Where(term => term is { IsVariable: true, Type: { IsIntegral: true, Bits: < 64 } })
                .ToDictionary(term => term, term => Scalar.OfInteger(term.Type, (Int128)term.Bounds.Greatest))
        );

    public Answer? Borne(Model model) =>
        Compute(model) is var circuit && conditions.TrueForAll(condition => circuit[condition].IsTrue)
            ? new(Finding.Possible, cone.Where(term => term.IsVariable).Union(watched).ToDictionary(term => term, term => circuit[term]))
            : null;

    /// <summary>With the operands of what the solver guessed held at their values, the results are known, and the rest may still fit them.</summary>
    public Answer? WithoutGuesses(Model model, IReadOnlyList<Term> guessed, Solve solve)
    {
        var held = Term.Cone(guessed)
            .Where(term => term.IsVariable)
            .ToDictionary(variable => variable, variable => model.GetValueOrDefault(variable, variable.Plainest));
        Dictionary<Term, Term> done = [];
        var left =
            held.Count == 0
                ? [pool.False]
                : Term.Conjuncts(
                    [
                        .. conditions.Select(condition =>
                            pool.Substitute(
                                condition,
                                variable => held.TryGetValue(variable, out var value) ? pool.Constant(value) : variable,
                                done
                            )
                        ),
                    ]
                );
        return !left.Contains(pool.False) && solve(left, []) is { } rest ? Borne(held.Concat(rest).ToDictionary()) : null;
    }

    /// <summary>
    /// A solver likes to sit on the edge of a comparison, where rounding decides. This asks for a margin at every comparison or,
    /// if some must be ties, at each that floats turn out to decide otherwise.
    /// </summary>
    public Answer? OffTheEdges(Model model, Solve solve)
    {
        var tests = cone.FindAll(term =>
            term is { Kind: TermKind.Operation, Op: Op.Less or Op.LessOrEqual, Parts: [{ Type.IsFloating: true }, _] }
        );
        var first = Compute(model);
        if (tests.Count == 0)
        {
            return null;
        }

        if (solve([.. conditions, .. tests.Select(test => Margin(test, first))], []) is { } wide && Borne(wide) is { } answer)
        {
            return answer;
        }

        List<Term> margins = [];
        for (var round = 0; round < MostRounds && solve([.. conditions, .. margins], tests) is { } next; round++)
        {
            var circuit = Compute(next);
            var wrong = tests.FindAll(test => circuit[test] != next[test]);
            if (Borne(next) is var borne && (borne is not null || wrong.Count == 0))
            {
                return borne;
            }

            margins.AddRange(wrong.Select(test => Margin(test, circuit)));
        }

        return null;
    }

    private Term Margin(Term test, Circuit near)
    {
        var (a, b) = (test.Parts[0], test.Parts[1]);
        var size = Math.Min(Math.Abs(near[a].Real), Math.Abs(near[b].Real));
        var margin = pool.Constant(
            Scalar.OfReal(a.Type, Math.ScaleB(1, Math.ILogB(size is > 1 and < 1e30 ? size : 1) - (a.Type.Bits == 32 ? 14 : 20)))
        );
        return pool.Not(pool.Apply(Op.Less, pool.Apply(Op.Abs, pool.Apply(Op.Subtract, a, b)), margin));
    }

    private Circuit Compute(Model model)
    {
        var circuit = new Circuit(cone);
        foreach (var (variable, value) in model.Where(pair => pair.Key.IsVariable && circuit.Has(pair.Key)))
        {
            circuit[variable] = value;
        }

        circuit.Run();
        return circuit;
    }
}
