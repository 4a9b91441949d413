using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Tracks;

/// <summary>The expressions that a second pass can read, one for each text, and where its monitor keeps them.</summary>
internal sealed class Probes
{
    private readonly Dictionary<string, Expr> truths = [];
    private readonly Dictionary<string, Expr> terms = [];
    private Dictionary<Expr, Signal> signals = [];
    private Dictionary<Expr, int> watches = [];

    public IReadOnlyList<Expr> All => [.. truths.Values, .. terms.Values];

    public void Add(Claim claim)
    {
        truths.TryAdd(claim.Text, claim.Expr);
        if (claim.Measure is { } measure)
        {
            Add(measure.Signal);
            Add(measure.Limit);
        }
    }

    public void Add(Term term)
    {
        if (term.Fixed is null)
        {
            terms.TryAdd(term.Text, term.Expr);
        }
    }

    public void FindIn(EquationSystem system)
    {
        signals = system.Signals.Where(signal => signal.Probe is not null).ToDictionary(signal => signal.Probe!);
        watches = Enumerable
            .Range(0, system.Watches.Count)
            .Where(i => system.Watches[i].Probe is not null)
            .ToDictionary(i => system.Watches[i].Probe!);
    }

    public Signal SignalOf(Term term) => signals[terms[term.Text]];

    public Signal? SignalOf(Claim claim) => signals.GetValueOrDefault(truths[claim.Text]);

    public int WatchOf(Claim claim) => watches[truths[claim.Text]];
}

/// <summary>Whatever is being followed through one run. Triggers that read the same thing share its track.</summary>
internal sealed class TrackSet(Probes probes, MonitorRun run)
{
    private const int MostTimes = 1 << 20;

    private readonly Dictionary<string, Quantity> quantities = [];
    private readonly Dictionary<string, Truth> truths = [];
    private readonly List<Quantity> sampled = [];
    private readonly List<(Truth Truth, Func<Scalar?> Read)> prompt = [];
    private readonly Truth?[] late = new Truth?[run.Monitor.Program.Watches.Count];

    /// <summary>The time of each of the latest steps.</summary>
    public Ring<long> Times { get; } = new(MostTimes);

    public Quantity this[Term term] =>
        term.Fixed is { } value
            ? Follow($"={value}", () => () => Scalar.OfReal(ScalarType.Double, value))
            : Follow(term.Text, () => run.Reader(probes.SignalOf(term)));

    /// <summary>Its active state. The monitor must have been lowered for a trace.</summary>
    public Quantity this[Machine machine] =>
        Follow(
            $"@{machine.Path}",
            () => run.Reader(run.Monitor.Program.System.Signals.First(signal => signal.Probe is null && signal.Name == machine.Path))
        );

    public Truth this[Claim claim] => truths.TryGetValue(claim.Text, out var known) ? known : truths[claim.Text] = Follow(claim);

    public void OnStep(Moment now)
    {
        Times.Add(now.TimeUs);
        foreach (var quantity in sampled)
        {
            quantity.Sample(now.TimeUs);
        }

        foreach (var (truth, read) in prompt)
        {
            if (read() is { } value)
            {
                truth.Take(now, value.Bits);
            }
        }
    }

    public void OnVerdict(int watch, Moment about, Verdict verdict) =>
        late[watch]
            ?.Take(
                about,
                verdict == Verdict.Undecided ? Lane.Undecided
                    : verdict == Verdict.Fired ? 1
                    : 0
            );

    private Quantity Follow(string key, Func<Func<Scalar?>> reader)
    {
        if (!quantities.TryGetValue(key, out var quantity))
        {
            sampled.Add(quantities[key] = quantity = new(reader()));
        }

        return quantity;
    }

    private Truth Follow(Claim claim)
    {
        var truth = claim.Measure is { } measure ? new Truth(measure, this[measure.Signal], this[measure.Limit]) : new(null, null, null);
        if (probes.SignalOf(claim) is { } signal)
        {
            prompt.Add((truth, run.Reader(signal)));
        }
        else
        {
            late[probes.WatchOf(claim)] = truth;
        }

        return truth;
    }
}
