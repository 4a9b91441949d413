using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>One scalar of memory. It is zero before step 0, and <paramref name="Next"/> after each step.</summary>
/// <param name="Type">As the spec has it.</param>
internal sealed record Register(Term Variable, ScalarType Type, Term Next);

/// <summary>One scalar of an input or a stream, named as in the trace.</summary>
internal sealed record Column(string Name, ScalarType Type, Term Term, bool IsInput);

/// <summary>One step of a monitor, as terms over its memory. Every other variable is chosen afresh at each step.</summary>
internal sealed class TransitionSystem(TermPool pool)
{
    public TermPool Pool => pool;

    public Dictionary<Term, Register> Registers { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>What every host keeps to, and the refined types of tunables.</summary>
    public List<Term> Rules { get; } = [];

    /// <summary>The <c>assume</c> entries and refined inputs.</summary>
    public List<(string Name, Term Holds)> Assumptions { get; } = [];

    public IReadOnlyList<Term> Given => [.. Rules, .. Assumptions.Select(assumption => assumption.Holds)];

    public void Remember(Term variable, Term next) => Registers[variable] = new(variable, variable.Type, next);

    /// <summary>Everything that some terms depend on, at this step or through memory.</summary>
    public List<Term> Influences(IEnumerable<Term> roots) => Term.Cone(roots, variable => Registers.GetValueOrDefault(variable)?.Next);

    /// <summary>
    /// Keeps one of each set of registers that are always equal, and none that is always zero. Returns the way to rewrite any
    /// other term of the system to match.
    /// </summary>
    public Func<Term, Term> MergeEqualRegisters()
    {
        const int MostRounds = 200;
        var leaders = Registers.Keys.ToDictionary(variable => variable, variable => pool.Zero(variable.Type));
        for (var (round, work) = (0, 0L); round < MostRounds && work < TermPool.MostTerms / 4; round++)
        {
            // Guess that those with one leader are equal, and part those whose next values then differ.
            var (guess, done) = (leaders, new Dictionary<Term, Term>());
            Term Rewrite(Term term) => pool.Substitute(term, variable => guess.GetValueOrDefault(variable, variable), done);
            leaders = Registers
                .Values.GroupBy(register => (Leader: guess[register.Variable], Next: Rewrite(register.Next)))
                .SelectMany(same =>
                    same.Select(register =>
                        (
                            register.Variable,
                            same.Key.Leader.IsConstant && same.Key.Leader == same.Key.Next ? same.Key.Leader : same.First().Variable
                        )
                    )
                )
                .ToDictionary();
            work += done.Count;
            if (leaders.All(pair => guess[pair.Key] == pair.Value))
            {
                Replace(Rewrite);
                return Rewrite;
            }
        }

        return term => term;
    }

    private void Replace(Func<Term, Term> rewrite)
    {
        var kept = Registers.Values.Where(register => rewrite(register.Variable) == register.Variable).ToList();
        Registers.Clear();
        kept.ForEach(register => Registers[register.Variable] = register with { Next = rewrite(register.Next) });
        Each(Columns, column => column with { Term = rewrite(column.Term) });
        Each(Rules, rewrite);
        Each(Assumptions, assumption => (assumption.Name, rewrite(assumption.Holds)));

        static void Each<T>(List<T> items, Func<T, T> change)
        {
            for (var i = 0; i < items.Count; i++)
            {
                items[i] = change(items[i]);
            }
        }
    }
}
