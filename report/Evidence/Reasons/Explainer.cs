using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Reasons;

/// <summary>A claim had one value from one step to another.</summary>
internal sealed record Reason(Claim Claim, bool Value, Moment First, Moment Last)
{
    /// <summary>It had the other value at the step before.</summary>
    public bool IsChange { get; init; }

    /// <summary>It says that the rule applied, not what went wrong.</summary>
    public bool IsSetting { get; init; }

    /// <summary>Whether its comparison's sides account for it at all these steps.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>At the first step, if they were kept.</summary>
    public Sides? Sides { get; init; }
}

/// <summary>
/// Finds facts that are enough to give a formula its value at a step. Each is read from the history of a part, so where that
/// has been forgotten, or says nothing simpler, the fact is the value of the whole.
/// </summary>
internal sealed class Explainer(TrackSet tracks, IReadOnlySet<string> premises)
{
    public List<Reason> At(Claim claim, bool value, Moment now, bool isSetting = false)
    {
        isSetting |= premises.Contains(claim.Text);
        var parts = claim.Kind switch
        {
            _ when isSetting && claim is { Definition: not null, Kind: not ClaimKind.Temporal } => null,
            ClaimKind.Not => At(claim.Parts[0], !value, now, isSetting),
            ClaimKind.And or ClaimKind.Or when value == (claim.Kind == ClaimKind.And) =>
            [
                .. claim.Parts.SelectMany(part => At(part, value, now, isSetting)),
            ],
            ClaimKind.And or ClaimKind.Or => claim.Parts.FirstOrDefault(part => Is(part, value, now.Step)) is { } part
                ? At(part, value, now, isSetting)
                : null,
            ClaimKind.Implies when !value =>
            [
                .. At(claim.Parts[0], true, now, isSetting: true),
                .. At(claim.Parts[1], false, now, isSetting),
            ],
            ClaimKind.Implies => Is(claim.Parts[0], false, now.Step) ? At(claim.Parts[0], false, now, isSetting)
            : Is(claim.Parts[1], true, now.Step) ? At(claim.Parts[1], true, now, isSetting)
            : null,
            ClaimKind.Parity when claim.Parts.All(part => Is(part, true, now.Step) || Is(part, false, now.Step)) =>
            [
                .. claim.Parts.SelectMany(part => At(part, Is(part, true, now.Step), now, isSetting)),
            ],
            ClaimKind.Temporal => InTime(claim, value, now),
            _ => null,
        };
        return parts is { Count: > 0 } ? parts : [Whole(claim, value, now, now) with { IsSetting = isSetting }];
    }

    private static long StateOf(bool value) => value ? 1 : 0;

    private List<Reason>? InTime(Claim claim, bool value, Moment now)
    {
        var (p, q, op) = (claim.Parts[0], claim.Parts[^1], claim.Temporal.Op);
        return op switch
        {
            TemporalOp.Rising or TemporalOp.Falling when value => Change(p, op == TemporalOp.Rising, now),
            TemporalOp.Rising or TemporalOp.Falling => Is(p, op != TemporalOp.Rising, now.Step)
                ? At(p, op != TemporalOp.Rising, now)
                : null,
            TemporalOp.Previous or TemporalOp.Next => MomentOf(now.Step + (op == TemporalOp.Next ? 1 : -1)) is { } other
            && Is(p, value, other.Step)
                ? At(p, value, other)
                : null,
            TemporalOp.Held when value => tracks[p]
                .Before(now.Step)
                .TakeWhile(stretch => stretch.State == 1)
                .Cast<Stretch?>()
                .LastOrDefault()
                is { } first
                ? Throughout(p, true, first.First, now)
                : null,
            TemporalOp.Held => Is(p, false, now.Step) ? At(p, false, now) : null,
            TemporalOp.Once or TemporalOp.Eventually => Search(claim, null, p, true, value, now),
            TemporalOp.Historically or TemporalOp.Always => Search(claim, null, p, false, !value, now),
            TemporalOp.Since or TemporalOp.Until => Search(claim, p, q, true, value, now),
            _ => Search(claim, p, q, false, !value, now),
        };
    }

    // Every window looks for a step at which `goal` has the value `sought`, with `way` having that value too between there and now.
    private List<Reason>? Search(Claim claim, Claim? way, Claim goal, bool sought, bool isFound, Moment now)
    {
        var isAhead = claim.Temporal.Op >= TemporalOp.Next;
        if (Window(claim, now, isAhead) is not var (first, last))
        {
            return null;
        }

        if (isFound)
        {
            if (Nearest(goal, sought, first, last, isAhead) is not { } witness)
            {
                return null;
            }

            var between =
                way is null ? []
                : isAhead ? Throughout(way, sought, now.Step, witness.Step - 1)
                : Throughout(way, sought, witness.Step + 1, now.Step);
            return between is null ? null : [.. At(goal, sought, witness), .. between];
        }

        // A goal counts only as far as the way is unbroken.
        var broken =
            way is null ? null
            : isAhead ? Nearest(way, !sought, now.Step, last - 1, true)
            : Nearest(way, !sought, first + 1, now.Step, false);
        (first, last) =
            broken is not { Step: var step } ? (first, last)
            : isAhead ? (first, step)
            : (step, last);
        return Throughout(goal, !sought, first, last) is { } missed
            ? [.. missed, .. broken is { } there ? At(way!, !sought, there) : []]
            : null;
    }

    private (long First, long Last)? Window(Claim claim, Moment now, bool isAhead)
    {
        var (interval, times, start) = (claim.Temporal.Interval, tracks.Times, tracks[claim].Start?.Step ?? now.Step);
        var (near, far) = (interval.Low, interval.High ?? long.MaxValue);
        if (interval.Clock == ClockKind.Steps)
        {
            return isAhead
                ? (now.Step + Math.Min(near, times.End), now.Step + Math.Min(far, times.End - 1 - now.Step))
                : (Math.Max(start, now.Step - far), now.Step - near);
        }

        var first = times.First(time => isAhead ? time - now.TimeUs >= near : now.TimeUs - time <= far);
        var last = times.First(time => isAhead ? time - now.TimeUs > far : now.TimeUs - time < near) - 1;
        return interval.High is null && last >= times.Start ? (start, Math.Min(last, now.Step))
            : first == times.Start && first > 0 ? null
            : isAhead ? (Math.Max(first, now.Step), last)
            : (Math.Max(first, start), Math.Min(last, now.Step));
    }

    // The step nearest to now, between two, at which a claim has a value.
    private Moment? Nearest(Claim claim, bool value, long first, long last, bool isAhead)
    {
        var stretches =
            first > last ? null
            : isAhead ? tracks[claim].Between(first, last)
            : tracks[claim].Before(last).TakeWhile(stretch => stretch.Last.Step >= first);
        return stretches?.Where(stretch => stretch.State == StateOf(value)).Cast<Stretch?>().FirstOrDefault() is not { } found ? null
            : isAhead
                ? found.First.Step >= first ? found.First
                    : MomentOf(first)
            : found.Last.Step <= last ? found.Last
            : MomentOf(last);
    }

    private List<Reason>? Throughout(Claim claim, bool value, long first, long last) =>
        first > last ? []
        : (tracks[claim].At(first) is { } stretch && stretch.First.Step == first ? stretch.First : MomentOf(first)) is { } from
        && MomentOf(last) is { } to
        && Stays(claim, value, first, last)
            ? Throughout(claim, value, from, to)
        : null;

    private List<Reason> Throughout(Claim claim, bool value, Moment first, Moment last) =>
        claim.Kind switch
        {
            _ when first == last => At(claim, value, first),
            _ when claim.Definition is not null && premises.Contains(claim.Text) =>
            [
                Whole(claim, value, first, last) with
                {
                    IsSetting = true,
                },
            ],
            ClaimKind.Not => Throughout(claim.Parts[0], !value, first, last),
            ClaimKind.And or ClaimKind.Or when value == (claim.Kind == ClaimKind.And) =>
            [
                .. claim.Parts.SelectMany(part => Throughout(part, value, first, last)),
            ],
            ClaimKind.And or ClaimKind.Or when claim.Parts.FirstOrDefault(part => Stays(part, value, first.Step, last.Step)) is { } part =>
                Throughout(part, value, first, last),
            _ => [Whole(claim, value, first, last)],
        };

    private List<Reason> Change(Claim claim, bool value, Moment now) =>
        claim.Kind == ClaimKind.Not
            ? Change(claim.Parts[0], !value, now)
            :
            [
                Whole(claim, value, now, now) with
                {
                    IsChange = true,
                    IsMeasured = claim.Measure is not null && IsSound(claim, now.Step - 1, now.Step),
                },
            ];

    private Reason Whole(Claim claim, bool value, Moment first, Moment last) =>
        new(claim, value, first, last)
        {
            IsMeasured = claim.Measure is not null && IsSound(claim, first.Step, last.Step),
            Sides = claim.Measure is null ? null : tracks[claim].SidesAt(first.Step),
        };

    private bool IsSound(Claim claim, long first, long last) => tracks[claim].Between(first, last)?.All(stretch => !stretch.IsOdd) == true;

    private bool Is(Claim claim, bool value, long step) => tracks[claim].At(step)?.State == StateOf(value);

    private bool Stays(Claim claim, bool value, long first, long last) =>
        tracks[claim].Latest.Step >= last && tracks[claim].Between(first, last)?.All(stretch => stretch.State == StateOf(value)) == true;

    private Moment? MomentOf(long step) => step >= tracks.Times.Start && step < tracks.Times.End ? new(step, tracks.Times[step]) : null;
}
