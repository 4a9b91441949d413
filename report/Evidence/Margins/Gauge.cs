using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Margins;

/// <summary>
/// Measures how far some comparisons of a trigger could be moved before its verdict changed. This is the robustness of signal temporal
/// logic, with every other part counting only as true or false, so that the answer has one unit.
/// </summary>
internal sealed class Gauge
{
    private readonly TrackSet tracks;
    private readonly List<Claim> comparisons;
    private readonly List<FutureWindow> waiting = [];
    private readonly HashSet<int> timed = [];
    private Slack least = Slack.True;

    public Gauge(Claim root, bool isRequirement, List<Claim> comparisons, TrackSet tracks)
    {
        (this.tracks, this.comparisons) = (tracks, comparisons);
        Connect(root, isRequirement, false, (_, slack) => least = Slack.And(least, slack));
    }

    /// <summary>The comparisons that a margin can be measured for.</summary>
    public static List<Claim> ComparisonsOf(Claim claim) =>
        claim.Kind == ClaimKind.Parity ? []
        : claim.Measure is { IsOrdering: true } ? [claim]
        : [.. claim.Parts.SelectMany(ComparisonsOf).DistinctBy(part => part.Text)];

    /// <summary>Null if no move of these comparisons would have changed the verdict.</summary>
    public Margin? Finish()
    {
        // Each was made before those that feed it.
        for (var i = waiting.Count - 1; i >= 0; i--)
        {
            waiting[i].Finish();
        }

        if (!double.IsFinite(least.Value))
        {
            return null;
        }

        var (claim, measure) = (comparisons[least.Source], comparisons[least.Source].Measure!);
        var (signal, limit, unit) = (measure.Signal.Tidy(least.Sides.Signal), measure.Limit.Tidy(least.Sides.Limit), measure.Unit);
        var value = Math.CopySign(Math.Abs(signal - limit), least.Value) + 0.0;
        var bound = measure.Limit.Fixed is null
            ? $"{Words.Code(measure.Limit.Text)} ({Words.Quantity(limit, unit, signal)})"
            : Words.Quantity(limit, unit, limit);
        var sentence =
            $"{Words.Code(measure.Signal.Text)} was {Words.Quantity(signal, unit, limit)} at {Words.Time(least.TimeUs)}, "
            + $"{Words.Quantity(Math.Abs(value), unit)} {(value < 0 ? "past" : "from")} its limit of {bound}"
            + (timed.Contains(least.Source) ? ", given how long it must last" : "");
        return new(claim.Definition ?? claim.Text, value, least.TimeUs, sentence, unit);
    }

    // Gives the sink the slack of the claim or, unless `isPlain`, of its negation.
    private void Connect(Claim claim, bool isPlain, bool mustLast, SlackSink sink)
    {
        SlackSink signed = isPlain ? sink : (at, slack) => sink(at, slack.Not);
        var (truth, source) = (tracks[claim], comparisons.FindIndex(comparison => comparison.Text == claim.Text));
        if (source >= 0)
        {
            timed.UnionWith(mustLast ? [source] : []);
            truth.Stepped += () => signed(truth.Latest, Measured(truth, source));
        }
        else if (!ComparisonsOf(claim).Exists(inner => comparisons.Exists(comparison => comparison.Text == inner.Text)))
        {
            truth.Stepped += () => signed(truth.Latest, truth.State == 1 ? Slack.True : Slack.False);
        }
        else if (claim.Kind == ClaimKind.Not)
        {
            Connect(claim.Parts[0], !isPlain, mustLast, sink);
        }
        else if (claim.Kind == ClaimKind.Temporal)
        {
            ConnectWindow(claim, isPlain, mustLast, sink);
        }
        else
        {
            // `a implies b` is `not a or b`, and a negation turns `and` and `or` into one another.
            var isAnd = claim.Kind == ClaimKind.And == isPlain;
            for (var i = claim.Parts.Count - 1; i > 0; i--)
            {
                var outer = sink;
                var pairing = new Pairing((at, a, b) => outer(at, isAnd ? Slack.And(a, b) : Slack.Or(a, b)));
                Connect(claim.Parts[i], isPlain, mustLast, pairing.Right);
                sink = pairing.Left;
            }

            Connect(claim.Parts[0], isPlain != (claim.Kind == ClaimKind.Implies), mustLast, sink);
        }
    }

    private static Slack Measured(Truth truth, int source)
    {
        // The sign is the monitor's own, so that a margin can never disagree with a verdict.
        var distance = Math.Abs(truth.Sides.Signal - truth.Sides.Limit);
        return new(
            (double.IsNaN(distance) ? double.PositiveInfinity : distance) * (truth.State == 1 ? 1 : -1),
            truth.Latest.TimeUs,
            source,
            truth.Sides
        );
    }

    // Each temporal operator is `since` or `until`, perhaps of negated operands and then negated itself.
    private void ConnectWindow(Claim claim, bool isPlain, bool mustLast, SlackSink sink)
    {
        var (op, p, q) = (claim.Temporal.Op, claim.Parts[0], claim.Parts[^1]);
        var isDirect = op is not (TemporalOp.Historically or TemporalOp.Always or TemporalOp.Release);
        SlackSink signed = isPlain == isDirect ? sink : (at, slack) => sink(at, slack.Not);
        if (op is TemporalOp.Rising or TemporalOp.Falling)
        {
            var before = Slack.True;
            Connect(
                p,
                op == TemporalOp.Rising,
                mustLast,
                (at, slack) =>
                {
                    signed(at, Slack.And(slack, before.Not));
                    before = slack;
                }
            );
            return;
        }

        var interval = op is TemporalOp.Previous or TemporalOp.Next ? Interval.OneStep : claim.Temporal.Interval;
        Action<Moment, Leg> take = new PastWindow(interval, signed).Take;
        if (op >= TemporalOp.Next)
        {
            waiting.Add(new(interval, signed));
            take = waiting[^1].Take;
        }

        // The slack is that of not firing, so a firing must last where this part must be false throughout.
        mustLast |= op == TemporalOp.Held ? !isPlain : op is not (TemporalOp.Previous or TemporalOp.Next) && isPlain == isDirect;
        if (claim.Parts.Count == 1)
        {
            Connect(p, isDirect, mustLast, (at, slack) => take(at, new(op == TemporalOp.Held ? slack : Slack.True, slack)));
            return;
        }

        var pairing = new Pairing((at, way, goal) => take(at, new(way, goal)));
        Connect(p, isDirect, false, pairing.Left);
        Connect(q, isDirect, mustLast, pairing.Right);
    }
}
