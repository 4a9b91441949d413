using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Logic;

/// <summary>Computes terms from the values of their variables, in the language's own arithmetic.</summary>
internal sealed class Circuit
{
    private readonly Dictionary<Term, int> places = [];
    private readonly (Term Term, int At, int A, int B, int C)[] gates;
    private readonly Scalar[] values;

    /// <param name="cone">Each term after its parts.</param>
    public Circuit(IReadOnlyList<Term> cone)
    {
        values = [.. cone.Select(term => term.IsVariable ? term.Plainest : term.Value)];
        foreach (var term in cone)
        {
            places[term] = places.Count;
        }

        gates =
        [
            .. cone.Where(term => term.Parts.Length > 0)
                .Select(term =>
                    (
                        term,
                        places[term],
                        places[term.Parts[0]],
                        places[term.Parts[Math.Min(1, term.Parts.Length - 1)]],
                        places[term.Parts[^1]]
                    )
                ),
        ];
    }

    public int Size => values.Length;

    public Scalar this[Term term]
    {
        get => values[places[term]];
        set => values[places[term]] = value;
    }

    public bool Has(Term term) => places.ContainsKey(term);

    public void Run()
    {
        foreach (var (term, at, a, b, c) in gates)
        {
            values[at] = term.Kind switch
            {
                TermKind.Choice => values[values[a].IsTrue ? b : c],
                TermKind.Cast => Arithmetic.Cast(values[a], term.Type),
                TermKind.Overflow => Scalar.Of(Arithmetic.Apply(term.Op, values[a], values[b]).Faults),
                _ => Arithmetic.Apply(term.Op, values[a], values[b]).Value,
            };
        }
    }
}
