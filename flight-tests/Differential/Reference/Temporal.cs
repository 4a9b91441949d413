using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>One temporal operator, by its definition, in three-valued logic: the lifted <c>&amp;</c> and <c>|</c> of <c>bool?</c>.</summary>
internal sealed class Temporal(Term term, Flow self, IReadOnlyList<Flow> args, IReadOnlyList<Moment> steps)
{
    public static readonly string[] Future = ["next", "eventually", "always", "until", "release"];
    private static readonly string[] Past = ["previous", "once", "historically", "since", "held", "rising", "falling", "changed"];

    public static bool Has(string op) => Future.Contains(op) || Past.Contains(op) || op.EndsWith("_over", StringComparison.Ordinal);

    public Value At(int i) =>
        term.Op switch
        {
            "sum_over" => Inside(i).Select(x => Operations.Cast(x, term.Sort)).Aggregate(Operations.Add),
            "min_over" => Inside(i).Aggregate(Operations.Min),
            "max_over" => Inside(i).Aggregate(Operations.Max),
            "mean_over" => new(term.Sort, Real: Inside(i).Average(x => (double)x.Whole)),
            "count_over" => new(term.Sort, Inside(i).Count(x => x.IsTrue)),
            _ => Value.Of(Future.Contains(term.Op) ? Ahead(i, steps.Count) : Behind(i)),
        };

    /// <summary>Over plain operands, the step that decides it; otherwise the one by which all that it covers is due.</summary>
    public int Due(int i)
    {
        var last = i;
        if (Future.Contains(term.Op))
        {
            var isPlain = args.All(arg => arg.Due is null);
            while (last < steps.Count && !(isPlain ? Ahead(i, last + 1) is not null : IsClosed(i, last)))
            {
                last++;
            }
        }

        return last == steps.Count
            ? last
            : self.History(last)
                .Where(j => j >= i)
                .Where(j => j == i || term.Window is null || Distance(i, j, j - i) <= term.Window.To)
                .SelectMany(j => args.Select(arg => arg.DueAt(j)))
                .Append(last)
                .Max();
    }

    private bool? P(int j) => args[0][j].Truth;

    private bool? Q(int j) => args[1][j].Truth;

    private bool? Behind(int i) =>
        term.Op switch
        {
            "once" => Since(i, _ => true, P),
            "historically" => !Since(i, _ => true, j => !P(j)),
            "since" => Since(i, P, Q),
            "held" => Since(i, P, P),
            _ when self.Before(i) is { } j => term.Op switch
            {
                "previous" => P(j),
                "rising" => P(i) & !P(j),
                "falling" => !P(i) & P(j),
                _ => term.Args[0].Sort == Sort.Bool ? P(i) ^ P(j) : !Operations.Same(args[0][i], args[0][j]),
            },
            _ => false,
        };

    private bool? Ahead(int i, int count) =>
        term.Op switch
        {
            "next" => i + 1 < count ? P(i + 1) : null,
            "eventually" => Until(i, count, _ => true, P),
            "always" => !Until(i, count, _ => true, j => !P(j)),
            "until" => Until(i, count, P, Q),
            _ => !Until(i, count, j => !P(j), j => !Q(j)),
        };

    private bool? Since(int i, Func<int, bool?> p, Func<int, bool?> q)
    {
        (bool? found, bool? unbroken) = (false, true);
        foreach (var (back, j) in self.History(i).Index())
        {
            found |= Covers(j, i, back) & q(j) & unbroken;
            unbroken &= p(j);
        }

        return found;
    }

    private bool? Until(int i, int count, Func<int, bool?> p, Func<int, bool?> q)
    {
        (bool? found, bool? unbroken) = (false, true);
        for (var j = i; j < count; j++)
        {
            found |= Covers(i, j, j - i) & q(j) & unbroken;
            unbroken &= p(j);
        }

        return IsClosed(i, count - 1) ? found : found | (unbroken & null);
    }

    // Two steps may share a time or a clock's value, so only one beyond the window shows that no more will fall in it.
    private bool IsClosed(int i, int last) =>
        term.Window is not { } window ? last > i
        : window.Measure == Measure.Steps ? last - i >= window.To
        : Distance(i, last, last - i) > window.To;

    private IEnumerable<Value> Inside(int i) =>
        self.History(i).Where((j, back) => Covers(j, i, back)).Reverse().Select(j => args[0][j] with { Faults = Faults.None });

    private bool Covers(int early, int late, int stepsApart) =>
        Distance(early, late, stepsApart) is var distance && distance >= term.Window!.From && !(distance > term.Window.To);

    private Int128 Distance(int early, int late, int stepsApart) =>
        term.Window!.Measure switch
        {
            Measure.Steps => stepsApart,
            Measure.Time => steps[late].TimeUs - steps[early].TimeUs,
            _ => args[^1][late].Whole - args[^1][early].Whole,
        };
}
