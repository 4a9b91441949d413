using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Margins;
using FlightMonitor.Report.Evidence.Recorders;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence;

/// <summary>A trigger's formula taken apart, once for all runs.</summary>
internal sealed class TriggerPlan
{
    private FigurePlan? figure;

    public TriggerPlan(Trigger trigger)
    {
        Trigger = trigger;
        Root = Claim.Of(trigger.Condition);
        var ways = Formulas.Premises.Of(Root, trigger.IsRequirement);
        Premises = [.. ways.Where(way => way.Length > 0).Select(Formulas.Premises.Joined).DistinctBy(premise => premise.Text)];
        PremiseParts = ways.SelectMany(way => way).Select(part => part.Text).ToHashSet();
        AlwaysApplies = ways.Exists(way => way.Length == 0);
        var (all, setting) = (
            Gauge.ComparisonsOf(Root),
            ways.SelectMany(way => way).SelectMany(part => part.All).Select(part => part.Text).ToHashSet()
        );
        Comparisons = all.FindAll(comparison => !setting.Contains(comparison.Text)) is { Count: > 0 } demands ? demands : all;
    }

    public Trigger Trigger { get; }

    public Claim Root { get; }

    public IReadOnlyList<Claim> Premises { get; }

    public IReadOnlySet<string> PremiseParts { get; }

    /// <summary>Whether some way of firing has no premise.</summary>
    public bool AlwaysApplies { get; }

    /// <summary>Those that get a margin: not those of a premise, unless there is no other.</summary>
    public List<Claim> Comparisons { get; }

    public FigurePlan Figure => figure ??= new(Root);

    /// <summary>The span of a figure about an episode: all that the formula looks at, and some of the flight on either side.</summary>
    public (long StartUs, long EndUs) Around(EpisodeOutcome episode, long durationUs)
    {
        var start = Math.Max(0, episode.StartUs - Reach(Root, isAhead: false));
        var end = Math.Min(durationUs, Math.Max(episode.EndUs, episode.StartUs + Reach(Root, isAhead: true)));
        var margin = Math.Max((end - start) / 2, Math.Min(15e6, durationUs / 4.0));
        return ((long)Math.Max(0, start - margin), (long)Math.Min(durationUs, end + margin));
    }

    private static double Reach(Claim claim, bool isAhead) =>
        claim.Parts.Select(part => Reach(part, isAhead)).DefaultIfEmpty().Max()
        + (
            claim.Expr is Temporal { Interval: { Clock: ClockKind.Time } window } temporal && temporal.Op >= TemporalOp.Next == isAhead
                ? window.High ?? window.Low
                : 0
        );
}

/// <summary>What is wanted about one trigger in one run.</summary>
internal sealed class Assignment(TriggerPlan plan, TriggerOutcome outcome)
{
    public TriggerPlan Plan => plan;

    public TriggerOutcome Outcome => outcome;

    /// <summary>The episodes that get a sentence, by their place in the list.</summary>
    public SortedSet<int> Explained { get; } = [];

    /// <summary>Those of them that get a figure.</summary>
    public HashSet<int> Plotted { get; } = [];

    public bool HasOverview { get; set; }
}
