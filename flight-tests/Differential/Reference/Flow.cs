using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>The steps at which the memory in some place advances, and those at which it goes back to its beginning.</summary>
internal sealed record Pace(Func<int, bool> IsActive, Func<int, bool> Restarts)
{
    public static readonly Pace Always = new(_ => true, _ => false);

    public Pace Only(Func<int, bool> condition) => this with { IsActive = step => IsActive(step) && condition(step) };

    public Pace RestartedBy(Func<int, bool> condition) =>
        this with
        {
            Restarts = step => Restarts(step) || (IsActive(step) && condition(step)),
        };
}

/// <summary>The values of one expression in one place. Each is computed on demand, from the whole history.</summary>
internal sealed class Flow(Pace pace)
{
    private readonly Dictionary<int, Value> known = [];
    private readonly Dictionary<int, int> due = [];
    private int? start;

    public Func<int, Value> Compute { get; set; } = _ => throw new InvalidOperationException("The flow has no definition.");

    public List<Flow> Reads { get; } = [];

    /// <summary>For an input, the step at which it arrives.</summary>
    public int Arrival { get; set; }

    /// <summary>For a value that depends on the future, the step by which the one about a given step must be known.</summary>
    public Func<int, int>? Due { get; set; }

    /// <summary>The first step at which every input that it reads has arrived.</summary>
    public int Start => start ??= LatestArrival([]);

    public Value this[int step] => known.TryGetValue(step, out var value) ? value : known[step] = Compute(step);

    public bool IsLive(int step) => step >= Start && pace.IsActive(step);

    /// <summary>Verdicts come in step order, so none is due before those about earlier steps.</summary>
    public int DueAt(int step) =>
        Due is null ? step
        : due.TryGetValue(step, out var at) ? at
        : due[step] = Math.Max(Due(step), step > Start ? DueAt(step - 1) : 0);

    /// <summary>The steps that its memory covers, from this one back to its first or to the latest restart.</summary>
    public IEnumerable<int> History(int step)
    {
        for (; step >= Start; step--)
        {
            if (pace.IsActive(step))
            {
                yield return step;
            }

            if (pace.Restarts(step))
            {
                break;
            }
        }
    }

    /// <summary>The step so many before this one in its history, if there is one.</summary>
    public int? Before(int step, int count = 1) => History(step).Skip(count).Cast<int?>().FirstOrDefault();

    private int LatestArrival(HashSet<Flow> visited) =>
        start ?? Reads.Where(visited.Add).Aggregate(Arrival, (latest, read) => Math.Max(latest, read.LatestArrival(visited)));
}

/// <summary>A place in a spec: its pace, and the names that are in scope.</summary>
internal sealed record Frame(Pace Pace, Frame? Outer = null)
{
    public Dictionary<string, Flow> Names { get; } = [];

    public List<Automaton> Automata { get; } = [];

    public Flow this[string name] => Names.GetValueOrDefault(name) ?? Outer?[name] ?? throw new KeyNotFoundException(name);

    public Frame Inner(Pace pace) => new(pace, this);
}
