using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Evidence.Margins;
using FlightMonitor.Report.Evidence.Reasons;
using FlightMonitor.Report.Evidence.Recorders;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence;

/// <summary>Gathers the evidence about one trigger in one run.</summary>
internal sealed class TriggerExaminer
{
    private const int MostGauges = 8;

    private readonly TriggerPlan plan;
    private readonly TriggerOutcome outcome;
    private readonly Truth root;
    private readonly Truth[] prompt;
    private readonly Truth[] late;
    private readonly Truth[] compared;
    private readonly Explainer explainer;
    private readonly Queue<int> unseen;
    private readonly Queue<int> unexplained;
    private readonly Dictionary<int, Explanation> explanations = [];
    private readonly Dictionary<int, FigureRecorder> figures = [];
    private readonly Truth[] premises;
    private readonly long?[] premisesHeldUs;
    private readonly List<Gauge> gauges = [];
    private readonly Gauge? jointGauge;
    private readonly Deadline? deadline;
    private readonly LaneRecorder? verdicts;
    private readonly FigureRecorder? overview;
    private readonly bool isWhole;
    private long firstStep = long.MaxValue;
    private long? undecidedFromUs;

    public TriggerExaminer(Assignment task, TrackSet tracks, Depth depth, long durationUs, int history)
    {
        (plan, outcome, root, isWhole) = (task.Plan, task.Outcome, tracks[task.Plan.Root], depth >= Depth.Margins);
        var (claims, isRequirement) = (plan.Root.All.ToList(), plan.Trigger.IsRequirement);
        prompt = [.. claims.Where(claim => !claim.Expr.IsFuture).Select(claim => tracks[claim])];
        late = [.. claims.Where(claim => claim.Expr.IsFuture).Select(claim => tracks[claim])];
        compared = [.. claims.Where(claim => claim.Measure is not null).Select(claim => tracks[claim])];
        (explainer, unseen, unexplained) = (new(tracks, plan.PremiseParts), new(task.Explained), new(task.Explained));
        foreach (var truth in task.Explained.Count > 0 ? prompt.Concat(late) : [])
        {
            truth.KeepHistory(history);
        }

        premisesHeldUs = new long?[plan.Premises.Count];
        premises = [.. plan.Premises.Select(premise => tracks[premise])];
        foreach (var (i, premise) in plan.Premises.Index().Where(premise => premise.Item.Expr.IsFuture))
        {
            tracks[premise].Stepped += () => NotePremise(i);
        }

        root.Changed += (timeUs, state) => undecidedFromUs ??= state == Lane.Undecided ? timeUs : null;
        if (isWhole && outcome.Verdict is Verdicts.Clear or Verdicts.Fired)
        {
            deadline = outcome.Verdict == Verdicts.Clear ? Deadline.Of(plan.Root, isRequirement, tracks) : null;
            var comparisons = plan.Comparisons;
            gauges.AddRange(comparisons.Take(MostGauges).Select(comparison => new Gauge(plan.Root, isRequirement, [comparison], tracks)));
            jointGauge = comparisons.Count > 1 ? new(plan.Root, isRequirement, comparisons, tracks) : null;
        }

        verdicts = depth == Depth.Figures ? new LaneRecorder(outcome.Name, 0, durationUs).Following(root, isNegated: isRequirement) : null;
        overview = task.HasOverview ? new(plan.Figure, tracks, 0, durationUs) : null;
        foreach (var index in task.Plotted)
        {
            var (startUs, endUs) = plan.Around(outcome.Episodes[index], durationUs);
            figures[index] = new(plan.Figure, tracks, startUs, endUs);
        }
    }

    /// <summary>Whether the rest of the run could add no sentence and no premise that matters.</summary>
    public bool IsSatisfied =>
        unexplained.Count == 0 && (outcome.Verdict != Verdicts.Clear || Array.TrueForAll(premisesHeldUs, heldUs => heldUs is not null));

    /// <summary>The tracks have taken this step, but not yet the verdicts that it decides.</summary>
    public void OnStep(Moment now)
    {
        // A trigger starts when all its parts have, which is known sooner than its first verdict.
        if (firstStep == long.MaxValue && Array.TrueForAll(prompt, truth => truth.Start is not null))
        {
            firstStep = now.Step;
        }

        for (var i = 0; i < premises.Length; i++)
        {
            NotePremise(i);
        }

        deadline?.OnStep(now.TimeUs);
        if (unseen.TryPeek(out var next) && outcome.Episodes[next].FirstStep == now.Step)
        {
            unseen.Dequeue();
            Array.ForEach(compared, truth => truth.NoteSides());
        }

        while (unexplained.TryPeek(out next) && IsKnownUpTo(outcome.Episodes[next].DecidedStep, now.Step))
        {
            Explain(unexplained.Dequeue());
        }
    }

    public TriggerOutcome Finish()
    {
        while (unexplained.TryDequeue(out var index))
        {
            Explain(index);
        }

        List<PremiseOutcome> met =
        [
            .. plan.Premises.Select((premise, i) => new PremiseOutcome(premise.Text, premisesHeldUs[i] is not null, premisesHeldUs[i])),
        ];

        // A short pass does not wait for the premises of a trigger that is no pass anyway.
        met.RemoveAll(premise => !premise.Held && !isWhole && outcome.Verdict != Verdicts.Clear);
        var exercised =
            met.TrueForAll(premise => premise.Held) ? Exercise.Yes
            : plan.AlwaysApplies || outcome.Verdict == Verdicts.Fired || met.Exists(premise => premise.Held) ? Exercise.Partly
            : Exercise.Never;
        return outcome with
        {
            Evidence = new(exercised, met, Margins(), root.Start?.TimeUs, undecidedFromUs, verdicts?.Finish(), overview?.Finish()),
            Episodes =
            [
                .. outcome.Episodes.Select(
                    (episode, i) =>
                        explanations.TryGetValue(i, out var why)
                            ? episode with
                            {
                                Why = why with { Figure = figures.GetValueOrDefault(i)?.Finish() },
                            }
                            : episode
                ),
            ],
        };
    }

    private bool IsKnownUpTo(long step, long nowStep)
    {
        var isKnown = nowStep > step;
        for (var i = 0; isKnown && i < late.Length; i++)
        {
            isKnown = late[i].Latest.Step >= step;
        }

        return isKnown;
    }

    private void NotePremise(int i)
    {
        if (premisesHeldUs[i] is null && premises[i].State == 1 && premises[i].Latest.Step >= firstStep)
        {
            premisesHeldUs[i] = premises[i].Latest.TimeUs;
        }
    }

    private void Explain(int index)
    {
        var start = new Moment(outcome.Episodes[index].FirstStep, outcome.Episodes[index].StartUs);
        explanations[index] = Sentence.Of(explainer.At(plan.Root, !plan.Trigger.IsRequirement, start), start);
    }

    // The comparison that comes nearest of all is first. Where no single limit decides, it is the only one.
    private List<Margin> Margins()
    {
        List<Margin> margins = [.. new[] { deadline?.Finish() }.Concat(gauges.Select(gauge => gauge.Finish())).OfType<Margin>()];
        return jointGauge?.Finish() is not { } joint ? margins
            : margins.Count == 0 ? [joint]
            : [.. margins.OrderBy(margin => deadline is null && margin.Formula != joint.Formula)];
    }
}
