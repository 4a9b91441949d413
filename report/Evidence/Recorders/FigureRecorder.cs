using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Report.Evidence.Tracks;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Recorders;

/// <summary>What the figures of one trigger show: first what its formula compares, then the inputs behind that, then each of its parts.</summary>
internal sealed class FigurePlan
{
    private const int MostPlots = 5;
    private const int MostSeries = 4;
    private const int MostLanes = 20;

    public FigurePlan(Claim root)
    {
        var reads = new Reads(root.Expr);
        foreach (var measure in root.All.Select(claim => claim.Measure).OfType<Measure>().Where(measure => measure.Signal.Fixed is null))
        {
            var plot = Plots.Find(plot => plot.Terms[0].Text == measure.Signal.Text) ?? Add(measure.Signal, measure.Unit);
            if (measure.Limit.Fixed is not { } value)
            {
                plot.Terms.AddRange(plot.Terms.Exists(term => term.Text == measure.Limit.Text) ? [] : [measure.Limit]);
            }
            else if (
                measure.Limit.Tidy(value) is var limit
                && double.IsFinite(limit)
                && !plot.Thresholds.Exists(other => other.Value == limit)
            )
            {
                var amount = Words.Quantity(limit, measure.Unit, limit);
                plot.Thresholds.Add(new(measure.Limit.Name is { } name ? $"{name} = {amount}" : amount, limit));
            }
        }

        var shown = Plots
            .SelectMany(plot => plot.Terms)
            .Select(term => term.Text)
            .Concat(root.All.SelectMany(claim => new[] { claim.Text, claim.Definition }))
            .ToHashSet();
        foreach (var term in reads.Signals.Where(term => shown.Add(term.Text)))
        {
            if (term.Expr.Type is EnumType or ScalarType { Kind: ScalarKind.Bool })
            {
                States.Add(term);
            }
            else if (
                term.Expr is ElementOf part
                && Plots.LastOrDefault() is { Terms: [{ Expr: ElementOf first }, ..] and { Count: < MostSeries } } last
                && first.Target == part.Target
            )
            {
                last.Terms.Add(term);
            }
            else
            {
                Add(term, term.Unit);
            }
        }

        Machines = reads.Machines;
        AddLanes(root, 0);
        LeftOut =
            Plots.Select((plot, i) => Math.Max(0, plot.Terms.Count - (i < MostPlots ? MostSeries : 0))).Sum()
            + Math.Max(0, Claims.Count - MostLanes)
            + Math.Max(0, States.Count - MostSeries);
        Plots = [.. Plots.Take(MostPlots).Select(plot => plot with { Terms = [.. plot.Terms.Take(MostSeries)] })];
        (Claims, States) = ([.. Claims.Take(MostLanes)], [.. States.Take(MostSeries)]);
    }

    public List<PlotPlan> Plots { get; } = [];

    public List<(Claim Claim, int Depth)> Claims { get; } = [];

    /// <summary>The enums and Booleans that are read inside a part that has one lane.</summary>
    public List<Term> States { get; } = [];

    public List<Machine> Machines { get; }

    public int LeftOut { get; }

    public IEnumerable<Term> Terms => Plots.SelectMany(plot => plot.Terms).Concat(States);

    private PlotPlan Add(Term term, string? unit)
    {
        Plots.Add(new([term], [], unit));
        return Plots[^1];
    }

    private void AddLanes(Claim claim, int depth)
    {
        // A negation's lane would only mirror its operand's.
        if (depth > 0 && claim is { Kind: ClaimKind.Not, Definition: null })
        {
            AddLanes(claim.Parts[0], depth);
        }
        else if (!Claims.Exists(lane => lane.Claim.Text == claim.Text))
        {
            Claims.Add((claim, depth));
            foreach (var part in claim.Parts)
            {
                AddLanes(part, depth + 1);
            }
        }
    }
}

internal sealed record PlotPlan(List<Term> Terms, List<Threshold> Thresholds, string? Unit);

/// <summary>Records one figure.</summary>
internal sealed class FigureRecorder
{
    private const int SlicesInAll = 1200;

    private readonly Func<Figure> finish;

    public FigureRecorder(FigurePlan plan, TrackSet tracks, long startUs, long endUs)
    {
        var slices = Math.Clamp(SlicesInAll / Math.Max(1, plan.Terms.Count()), 100, 400);
        var plots = plan.Plots.ConvertAll(plot => (Plan: plot, Series: plot.Terms.ConvertAll(Record)));
        List<LaneRecorder> lanes =
        [
            .. plan.Claims.Select(lane => new LaneRecorder(LabelOf(lane.Claim), startUs, endUs, lane.Depth).Following(tracks[lane.Claim])),
            .. plan.States.Select(term => new LaneRecorder(term.Text, startUs, endUs).Following(tracks[term], term.Expr.Type is EnumType)),
            .. plan.Machines.Select(machine => new LaneRecorder(machine.Path, startUs, endUs).Following(tracks[machine], isNamed: true)),
        ];
        finish = () =>
            new(
                startUs,
                endUs,
                plots.ConvertAll(plot => new Plot(plot.Series.ConvertAll(series => series.Finish()), plot.Plan.Thresholds, plot.Plan.Unit)),
                lanes.ConvertAll(lane => lane.Finish()),
                plan.LeftOut
            );

        SeriesRecorder Record(Term term)
        {
            var (series, quantity) = (new SeriesRecorder(term, startUs, endUs, slices), tracks[term]);
            quantity.Changed += (timeUs, _) => series.Add(timeUs, quantity.Value);
            return series;
        }
    }

    public Figure Finish() => finish();

    private static string LabelOf(Claim claim) =>
        Words.Shortened(
            claim is { Definition: { Length: <= 40 } definition, Kind: ClaimKind.Atom } ? $"{claim.Text}: {definition}" : claim.Text,
            200
        );
}
