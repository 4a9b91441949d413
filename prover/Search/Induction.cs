using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Smt;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Search;

/// <summary>
/// Proves claims by k-induction: those of a set hold in the first k steps, and wherever all have held for k steps, all hold at the
/// next. A claim that fails is put out of the set and the rest are tried again, so none leans on what is not proved.
/// </summary>
internal sealed class Induction(Problem problem, IReadOnlyList<Claim> claims)
{
    // For a query; and the deepest induction to try in a round once the solver has left a question open.
    private static readonly (Patience Patience, int HardDepth)[] Rounds =
    [
        (new(6, 0.3), 2),
        (new(20, 6), 8),
        (new(double.MaxValue, 20), int.MaxValue),
    ];

    private readonly Unrolling anywhere = new(problem.System, problem.System.Given, fromStart: false);
    private readonly BoundedSearch start = new(problem);
    private readonly Relevance relevance = new(problem);
    private bool hasLeftOpen;

    private bool IsWanted => !problem.Stop.IsCancellationRequested && claims.Any(claim => claim.IsProvable);

    /// <summary>The first try, which decides most claims.</summary>
    public void RunShallow()
    {
        if (problem.Guaranteed.Count > 0)
        {
            var modular = new Unrolling(problem.System, problem.System.Given, fromStart: false, problem.Guaranteed);
            Prove(modular, 0, [], new(1, 0));
            Prove(modular, 1, [], new(1, 0));
        }

        Prove(anywhere, 0, [], new(1, 0), claim => !Term.Cone([claim.Holds]).Exists(problem.System.Registers.ContainsKey));
        Prove(anywhere, 1, [], Rounds[0].Patience);
    }

    /// <param name="helpers">Conditions that may help, beside the invariants that are guessed.</param>
    public void RunDeep(IReadOnlyList<Term> helpers)
    {
        // Invariants are guessed for one part of the memory at a time, the smallest first, which keeps the queries small.
        var given = helpers.Select(helper => new Lemma(new(helper), helper)).ToList();
        var parts = claims
            .Where(claim => claim.IsProvable)
            .GroupBy(claim => relevance.MemoryOf(claim.Holds), HashSet<Term>.CreateSetComparer())
            .OrderBy(part => part.Key.Count)
            .Select(part =>
                (Claims: part, Lemmas: new Lazy<List<Lemma>>(() => [.. given, .. Lemmas.For(problem, part.Select(claim => claim.Holds))]))
            )
            .ToList();
        foreach (var (round, (patience, hardDepth)) in Rounds.Index())
        {
            hasLeftOpen = false;
            if (round > 0)
            {
                Prove(anywhere, 0, [], patience);
                Prove(anywhere, 1, [], patience);
            }

            for (
                var k = 1;
                k <= problem.Depth && IsWanted && (k <= hardDepth || !hasLeftOpen);
                k = k == problem.Depth ? k + 1 : Math.Min(k + (k + 2) / 3, problem.Depth)
            )
            {
                if (k > 1)
                {
                    Prove(anywhere, k, [], patience);
                }

                foreach (
                    var (part, lemmas) in parts.Where(part => k is 1 or 2 or 6 && IsWanted && part.Claims.Any(claim => claim.IsProvable))
                )
                {
                    Prove(
                        anywhere,
                        k,
                        lemmas.Value.FindAll(lemma => lemma.Claim.IsProvable),
                        patience,
                        claim => relevance.MemoryOf(claim.Holds).IsSubsetOf(part.Key)
                    );
                }
            }

            if (!hasLeftOpen)
            {
                return;
            }
        }
    }

    private void Prove(Unrolling steps, int k, List<Lemma> lemmas, Patience patience, Func<Claim, bool>? isTried = null)
    {
        List<Claim> set = [.. claims.Where(claim => claim.IsProvable && isTried?.Invoke(claim) != false)],
            helpers = lemmas.ConvertAll(lemma => lemma.Claim);
        var clock = problem.Portfolio.StartEffort();
        if (set.Count == 0)
        {
            return;
        }

        HoldAtStart(helpers, k, patience);
        for (var size = -1; size != set.Count + helpers.Count && !problem.Stop.IsCancellationRequested;)
        {
            while (
                helpers.Count > 0
                && Weed(
                    helpers,
                    Given(Assumed(), helpers.Concat(set), []),
                    steps,
                    k,
                    patience with
                    {
                        Seconds = patience.Seconds - clock.Seconds,
                    }
                )
            ) { }

            size = set.Count + helpers.Count;
            var (assumed, followed) = (Assumed(), new List<Claim>());
            foreach (
                var claim in set.Where(claim =>
                    Follows(claim, Given(assumed, [claim], followed.ConvertAll(earlier => earlier.Holds)), steps, k, patience)
                )
            )
            {
                followed.Add(claim);
            }

            set = followed;
            if (size == set.Count + helpers.Count)
            {
                HoldAtStart(set, k, patience);
            }

            if (size == set.Count + helpers.Count)
            {
                set.Concat(helpers).ToList().ForEach(claim => claim.Prove(k));
                problem.Proved.AddRange(
                    set.Select(claim => claim.Holds).Concat(Lemma.Strongest(lemmas.Where(lemma => lemma.Claim.ProvedWith is not null)))
                );
            }
        }

        List<Term> Assumed() =>
            [.. set.Select(claim => claim.Holds), .. Lemma.Strongest(lemmas.IntersectBy(helpers, lemma => lemma.Claim))];

        // What has followed already holds at the last step too, which may spare the next claim the same work.
        List<Term> Given(List<Term> assumed, IEnumerable<Claim> goals, List<Term> followed)
        {
            var useful = relevance.Among(assumed.Concat(problem.Proved), goals.Select(goal => goal.Holds));
            return
            [
                .. steps.GivenThrough(k),
                .. steps.Through(problem.Proved.FindAll(useful.Contains), k),
                .. steps.Through(assumed.FindAll(useful.Contains), k - 1),
                .. followed.Where(useful.Contains).Select(holds => steps.At(holds, k)),
            ];
        }
    }

    private void HoldAtStart(List<Claim> set, int k, Patience patience)
    {
        for (var step = 0; step < k; step++)
        {
            start.Check(set, step, patience);
            hasLeftOpen |= set.Exists(claim => !claim.IsClearAt(step) && claim.IsProvable);
            set.RemoveAll(claim => !claim.IsClearAt(step));
        }
    }

    // Puts out the helpers that one model breaks, and says whether any went.
    private bool Weed(List<Claim> helpers, List<Term> given, Unrolling steps, int k, Patience patience)
    {
        var goals = helpers.ConvertAll(helper => steps.At(helper.Holds, k));
        var answer = problem.CanBreak($"invariants-k{k}", given, goals, patience with { AfterDoubt = 0 }, () => IsWanted, isLocal: true);
        if (answer.Finding == Finding.Impossible)
        {
            return false;
        }

        var broken = helpers.Where((_, i) => answer.HasModel && !answer.Model[goals[i]].IsTrue).ToHashSet();
        hasLeftOpen |= broken.Count == 0;
        helpers.RemoveAll(helper => broken.Count == 0 || broken.Contains(helper));
        return true;
    }

    private bool Follows(Claim claim, List<Term> given, Unrolling steps, int k, Patience patience)
    {
        var goal = steps.At(claim.Holds, k);
        var answer = problem.CanBreak(
            $"{claim.Target?.Label ?? "guess"}-k{k}",
            given,
            [goal],
            claim.Target is null ? patience with { AfterDoubt = 0 } : patience,
            () => claim.IsProvable,
            isLocal: true
        );
        if (answer.Finding == Finding.Impossible)
        {
            return true;
        }

        hasLeftOpen |= answer.Finding != Finding.Possible && claim.IsProvable;
        if (k == 1 && steps == anywhere && answer.Finding == Finding.Possible)
        {
            claim.FailedInduction = steps.ValuationOf(answer.Model, k);
        }

        return false;
    }
}
