using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Search;

/// <summary>Picks the facts that an induction can use: those tied to its goal through memory. The clock ties everything, so it does not count.</summary>
internal sealed class Relevance(Problem problem)
{
    private readonly Dictionary<Term, HashSet<Term>> memories = [];
    private readonly HashSet<Term> clock = [.. problem.System.Influences(problem.Model.Host.Clock.Select(problem.Model.Rewrite))];

    public HashSet<Term> MemoryOf(Term fact) =>
        memories.TryGetValue(fact, out var known)
            ? known
            : memories[fact] = [
                .. problem.System.Influences([fact]).Where(term => problem.System.Registers.ContainsKey(term) && !clock.Contains(term)),
            ];

    public HashSet<Term> Among(IEnumerable<Term> facts, IEnumerable<Term> goals)
    {
        var reached = goals.Concat(problem.System.Given).SelectMany(MemoryOf).ToHashSet();
        HashSet<Term> chosen = [];
        for (
            var left = facts.ToList();
            left.FindAll(fact => MemoryOf(fact) is var own && (own.Count == 0 || own.Overlaps(reached))) is { Count: > 0 } tied;

        )
        {
            chosen.UnionWith(tied);
            reached.UnionWith(tied.SelectMany(MemoryOf));
            left.RemoveAll(chosen.Contains);
        }

        return chosen;
    }
}
