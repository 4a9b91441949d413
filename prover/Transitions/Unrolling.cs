using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Transitions;

/// <summary>The value of each free variable of a system at each step. The first step's may include the registers.</summary>
internal sealed record Valuation(IReadOnlyList<Dictionary<Term, Scalar>> Steps);

/// <summary>
/// Consecutive steps of a system, at each of which what is given holds. Only what is asked for is written out, so a query has
/// just the equations that it depends on.
/// </summary>
/// <param name="fromStart">Whether step 0 is the first of a run. If not, memory may hold anything there.</param>
/// <param name="hidden">Terms to leave free, whatever defines them.</param>
internal sealed class Unrolling(
    TransitionSystem system,
    IReadOnlyList<Term> given,
    bool fromStart,
    IReadOnlyCollection<Term>? hidden = null
)
{
    private readonly List<Frame> frames = [];

    /// <summary>What is given, up to and including a step. A query about that step must assert it.</summary>
    public List<Term> GivenThrough(int last) => Through(given, last);

    public Term At(Term term, int step)
    {
        var frame = FrameAt(step);
        return system.Pool.Substitute(term, frame.Replace, frame.Done);
    }

    /// <summary>Some conditions at every step up to and including one.</summary>
    public List<Term> Through(IEnumerable<Term> conditions, int last) =>
        [.. Enumerable.Range(0, last + 1).SelectMany(step => conditions.Select(condition => At(condition, step)))];

    public Valuation ValuationOf(IReadOnlyDictionary<Term, Scalar> model, int last) =>
        new(
            [
                .. Enumerable
                    .Range(0, last + 1)
                    .Select(step =>
                        FrameAt(step)
                            .Free.ToDictionary(
                                pair => pair.Key,
                                pair => pair.Value.IsConstant ? pair.Value.Value : model.GetValueOrDefault(pair.Value, pair.Value.Plainest)
                            )
                    ),
            ]
        );

    private static Term Copy(Term term, int step) => TermPool.Variable($"{term.Name}@{step}", term.Type, term.Bounds);

    private Frame FrameAt(int step)
    {
        while (frames.Count <= step)
        {
            Open();
        }

        return frames[step];
    }

    private void Open()
    {
        var step = frames.Count;
        Dictionary<Term, Term> free = [];
        frames.Add(
            new(
                free,
                [],
                variable =>
                    system.Registers.TryGetValue(variable, out var register) && (step > 0 || fromStart)
                        ? step > 0
                            ? At(register.Next, step - 1)
                            : system.Pool.Zero(variable.Type)
                        : free.TryGetValue(variable, out var copy)
                            ? copy
                            : free[variable] = Copy(variable, step)
            )
        );
        Hide(step);

        // An input that is assumed to equal a constant or an earlier input becomes it, and all that follows from it is shared.
        var conditions = Term.Conjuncts([.. given.Select(condition => At(condition, step))]);
        var owners = free.ToDictionary(pair => pair.Value, pair => pair.Key);
        var isChanged = false;
        foreach (var (a, b) in conditions.SelectMany(Equalities))
        {
            if (
                owners.TryGetValue(a, out var owner)
                && b.Parts.Length == 0
                && !owners.ContainsKey(b)
                && (!a.Type.IsIntegral || b.Bounds.IsWithin(a.Bounds))
            )
            {
                (free[owner], isChanged) = (b, true);
            }
        }

        if (isChanged)
        {
            frames[step].Done.Clear();
            Hide(step);
        }
    }

    private void Hide(int step)
    {
        foreach (var term in hidden ?? [])
        {
            frames[step].Done[term] = Copy(term, step);
        }
    }

    // Floats that compare equal may still be zeros of two signs.
    private IEnumerable<(Term, Term)> Equalities(Term condition) =>
        condition.Is(Op.Equal) && condition.Parts is [var a, var b] && (!a.Type.IsFloating || system.Pool.OverReals) ? [(a, b), (b, a)]
        : condition.Is(Op.Not) ? [(condition.Parts[0], system.Pool.False)]
        : [(condition, system.Pool.True)];

    private sealed record Frame(Dictionary<Term, Term> Free, Dictionary<Term, Term> Done, Func<Term, Term> Replace);
}
