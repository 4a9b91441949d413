using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

internal enum Finding
{
    Unknown,
    Impossible,
    Possible,

    /// <summary>Only a loose encoding has a model, and the terms themselves do not bear it out.</summary>
    Doubtful,
}

/// <param name="Model">The variables that matter, and the watched terms.</param>
internal sealed record Answer(Finding Finding, IReadOnlyDictionary<Term, Scalar> Model)
{
    public static readonly Answer Unknown = new(Finding.Unknown, new Dictionary<Term, Scalar>());
    public static readonly Answer Impossible = Unknown with { Finding = Finding.Impossible };

    public bool HasModel => Finding is Finding.Possible or Finding.Doubtful;
}

/// <summary>How long to wait for an answer, and for a better one after a doubtful one.</summary>
internal readonly record struct Patience(double Seconds, double AfterDoubt);

/// <summary>Whether a goal can be true along with what is given.</summary>
/// <param name="Label">Names its file, when queries are saved.</param>
internal sealed record Query(string Label, IReadOnlyList<Term> Given, Term Goal, Patience Patience, Func<bool> IsWanted)
{
    public IReadOnlyList<Term> Watched { get; init; } = [];

    /// <summary>Whether a model may leave out what shares no variable with the goal.</summary>
    public bool IsLocal { get; init; }
}

/// <summary>Answers queries by racing encodings of them, since each is hopeless at some things that another finds easy.</summary>
/// <param name="folder">Where to save the queries, if anywhere.</param>
internal sealed class Portfolio(ISolver solver, string? folder) : IDisposable
{
    private const int PollMs = 25;

    // What is worth breaking into cases. Among many goals, one is nearly sure to fail.
    private const int ManyConditions = 100;
    private const int FewGoals = 10;

    // How long the likelier encoding runs alone, and how many terms of a query earn it another second.
    private const double HeadStartSeconds = 0.75;
    private const double TermsPerSecond = 3000;

    private readonly List<Task> running = [];
    private int saved;

    public Effort StartEffort() => new(solver.IsElsewhere);

    public Answer Ask(TermPool pool, Query query)
    {
        var goals = Term.Conjuncts(query.Goal);
        var conditions = Term.Conjuncts([.. query.Given, .. goals]);
        if (
            IsAbsurd(conditions)
            || query.Given.Count > 0
                && conditions.Count > ManyConditions
                && query.Watched.Count < FewGoals
                && IsImpossibleByCases(pool, query)
        )
        {
            return Answer.Impossible;
        }

        // What shares no variable with the goal matters only once the goal has a model.
        var related = Related(conditions, [.. goals, .. query.Watched]);
        var near = Race(pool, query, conditions.FindAll(related.Contains));
        var others = conditions.FindAll(condition => !related.Contains(condition));
        if (!near.HasModel || others.Count == 0 || query.IsLocal)
        {
            return near;
        }

        var far = Race(pool, query with { Label = $"{query.Label}-rest", Watched = [] }, others);
        return far.Finding == Finding.Impossible
            ? far
            : new(far.Finding == Finding.Possible ? near.Finding : Finding.Doubtful, near.Model.Concat(far.Model).ToDictionary());
    }

    // A solver that is still inside its library when the process ends may crash it.
    public void Dispose()
    {
        lock (running)
        {
            Task.WhenAll(running).ContinueWith(_ => { }, TaskScheduler.Default).Wait(TimeSpan.FromSeconds(1));
        }
    }

    private static bool IsAbsurd(List<Term> conditions) =>
        conditions.ToHashSet() is var all
        && conditions.Exists(condition => condition.IsFalse || condition.Is(Op.Not) && all.Contains(condition.Parts[0]));

    private static HashSet<Term> Related(List<Term> conditions, List<Term> goals)
    {
        var users = Term.Cone(conditions)
            .SelectMany(term => term.Parts.Select(part => (part, term)))
            .ToLookup(pair => pair.part, pair => pair.term);
        HashSet<Term> related = [];
        for (Stack<Term> open = new(goals); open.TryPop(out var next);)
        {
            if (!next.IsConstant && related.Add(next))
            {
                foreach (var neighbour in next.Parts.Concat(users[next]))
                {
                    open.Push(neighbour);
                }
            }
        }

        return related;
    }

    private static bool IsProduct(Term term) =>
        term.Is(Op.Sqrt)
        || term.Op == Op.Multiply && !Array.Exists(term.Parts, part => part.IsConstant)
        || (term.Is(Op.Divide) || term.Is(Op.Remainder)) && !term.Parts[1].IsConstant;

    private bool IsImpossibleByCases(TermPool pool, Query query) =>
        new Cases(pool)
            .Of(Term.Conjuncts(query.Given), query.Goal)
            .Index()
            .All(one =>
                IsAbsurd(one.Item)
                || Race(
                    pool,
                    query with
                    {
                        Label = $"{query.Label}-case{one.Index}",
                        Watched = [],
                        Patience = new(Math.Min(query.Patience.Seconds, HeadStartSeconds), 0),
                    },
                    one.Item
                ).Finding == Finding.Impossible
            );

    private List<(Encoder Encoder, Method Method)> Entrants(List<Term> cone, bool overReals)
    {
        var (isLinear, hasIntegers) = (!cone.Exists(IsProduct), cone.Exists(term => term.Type.IsIntegral));
        if (!overReals)
        {
            return cone.TrueForAll(term => term.IsBool)
                ? [(new BitEncoder(), Method.Default)]
                : [(new RoundedEncoder(), isLinear ? Method.Linear : Method.General), (new BitEncoder(), Method.Default)];
        }

        var (first, second) =
            isLinear ? (Method.Linear, Method.Default)
            : hasIntegers ? (Method.General, Method.Polynomial)
            : (Method.Polynomial, Method.General);
        return solver.IsElsewhere && !hasIntegers
            ? [(new RealEncoder(spellsOutBits: false), first)]
            : [(new RealEncoder(spellsOutBits: false), first), (new RealEncoder(spellsOutBits: true), second)];
    }

    private Answer Race(TermPool pool, Query query, List<Term> conditions)
    {
        var cone = Term.Cone(conditions.Concat(query.Watched));
        var overReals = pool.OverReals && cone.Exists(term => term.Type.IsFloating);
        var check = new ModelCheck(pool, cone, conditions, query.Watched);
        if (!overReals && check.Guess() is { } plain)
        {
            return plain;
        }

        var known = Term.Conjuncts([.. conditions, .. new LibraryFacts(pool).About(cone)]);
        var stopping = new CancellationTokenSource();
        var (waiting, racing) = (new Queue<(Encoder Encoder, Method Method)>(Entrants(cone, overReals)), new List<Task<Answer>>());
        var (clock, limit) = (StartEffort(), query.Patience.Seconds);

        // The latest model as the solver gave it, in case time runs out while it is being mended.
        var rough = Answer.Unknown;
        try
        {
            while (racing.Count + waiting.Count > 0 && clock.Seconds < limit && query.IsWanted())
            {
                if (
                    (racing.Count == 0 || clock.Seconds > HeadStartSeconds + cone.Count / TermsPerSecond)
                    && waiting.TryDequeue(out var entrant)
                )
                {
                    racing.Add(Start(() => Solve(entrant.Encoder, entrant.Method)));
                }

                if (Task.WaitAny([.. racing], PollMs) is var first and >= 0)
                {
                    var answer = racing[first].GetAwaiter().GetResult();
                    racing.RemoveAt(first);
                    if (answer.Finding is Finding.Possible or Finding.Impossible)
                    {
                        return answer;
                    }

                    limit = answer.HasModel ? Math.Min(limit, clock.Seconds + query.Patience.AfterDoubt) : limit;
                }
            }

            return Volatile.Read(ref rough);
        }
        finally
        {
            stopping.Cancel();
        }

        Answer Solve(Encoder encoder, Method method)
        {
            var assertions = encoder.Write(known, query.Watched);
            var path = folder is null
                ? null
                : Path.Combine(folder, $"{Interlocked.Increment(ref saved):0000}-{query.Label}-{encoder.Name}.smt2");
            Save(path, assertions, "no answer");
            var reply = solver.Check(assertions, method, stopping.Token);
            Save(
                path,
                assertions,
                $"{reply.IsSatisfiable switch { true => "sat", false => "unsat", null => "no answer" }} after {clock.Seconds:0.000} s"
            );
            if (reply.IsSatisfiable != true)
            {
                return reply.IsSatisfiable is null ? Answer.Unknown : Answer.Impossible;
            }

            var model = encoder.Read(SExpression.ReadModel(reply.Model));
            Volatile.Write(ref rough, new(overReals && !encoder.IsLoose ? Finding.Possible : Finding.Doubtful, model));
            if (overReals)
            {
                // The model stands, but a run is of use only if floats bear it out too.
                var usable = query.IsLocal || query.Patience.AfterDoubt == 0 ? null : check.Borne(model) ?? check.OffTheEdges(model, Again);
                return new(encoder.IsLoose && usable is null ? Finding.Doubtful : Finding.Possible, usable?.Model ?? model);
            }

            return check.Borne(model)
                ?? (
                    query.Patience.AfterDoubt == 0
                        ? null
                        : check.WithoutGuesses(model, encoder.Guessed, Again) ?? check.OffTheEdges(model, Again)
                )
                ?? new(Finding.Doubtful, model);
        }

        Dictionary<Term, Scalar>? Again(IReadOnlyList<Term> changed, IReadOnlyList<Term> watched)
        {
            var (encoder, method) = Entrants(cone, overReals)[0];
            return
                !stopping.IsCancellationRequested
                && solver.Check(encoder.Write(changed, watched), method, stopping.Token) is { IsSatisfiable: true } reply
                ? encoder.Read(SExpression.ReadModel(reply.Model))
                : null;
        }
    }

    private Task<Answer> Start(Func<Answer> solve)
    {
        var task = Worker.Start(solve);
        lock (running)
        {
            running.RemoveAll(other => other.IsCompleted);
            running.Add(task);
        }

        return task;
    }

    private static void Save(string? path, string assertions, string answer)
    {
        if (path is not null)
        {
            AtomicFile.WriteText(path, $"; {answer}\n{ISolver.Script(assertions)}");
        }
    }
}
