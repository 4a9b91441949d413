using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Reasons;

/// <summary>Puts the reasons for an episode into words, in order of time.</summary>
internal static class Sentence
{
    private const int MostClauses = 6;
    private const int LongestQuote = 120;

    public static Explanation Of(IEnumerable<Reason> found, Moment start)
    {
        var reasons = found
            .DistinctBy(reason => new Period(reason.First, reason.Last, reason.Claim.Text))
            .OrderBy(reason => reason.First.Step)
            .ThenBy(reason => reason.Last.Step)
            .ToList();

        // What held throughout a span need not be said again of a step in it.
        var told = reasons.FindAll(reason =>
            reason.IsChange
            || !reasons.Exists(wider =>
                wider != reason
                && wider.Claim.Text == reason.Claim.Text
                && wider.First.Step <= reason.First.Step
                && reason.Last.Step <= wider.Last.Step
            )
        );

        // The setting of the episode's first step goes with what led up to that step.
        var lead = told.Find(reason => reason.Last == start && !IsSetting(reason));
        var groups = told.GroupBy(reason =>
                reason.First == start && reason.Last == start && IsSetting(reason) && lead is not null
                    ? new Period(lead.First, lead.Last)
                    : new Period(reason.First, reason.Last)
            )
            .ToList();
        var clauses = groups.Take(MostClauses).Select(group => Clauses([.. group], When(group.Key.First, group.Key.Last)));
        var more =
            groups.Count > MostClauses ? $"; and {Words.Counted(groups.Skip(MostClauses).Sum(group => group.Count()), "more fact")}" : "";
        return new(string.Join("; ", clauses) + more, [.. reasons.Select(FactOf)]);
    }

    // A premise, a flag or a state says when a rule applies, where something else says what happened.
    private static bool IsSetting(Reason reason) =>
        !reason.IsChange
        && (
            reason.IsSetting
            || reason.Claim.Measure is null
                && (reason.Claim.Expr is InputRef or InState || reason.Claim is { Definition: not null, Kind: ClaimKind.Atom })
        );

    private static string Clauses(List<Reason> reasons, string when)
    {
        var setting = reasons.TrueForAll(IsSetting)
            ? reasons.FindAll(reason => reason.IsSetting && !reasons.TrueForAll(other => other.IsSetting))
            : reasons.FindAll(IsSetting);
        var said = $"{Listed(reasons.Except(setting).Select(Clause))} {when}";
        return setting.Count == 0
            ? said
            : $"{said}, while {Listed(setting.Select(reason => reason.Value && !IsCompared(reason) ? Quote(reason.Claim.Text) : Clause(reason)))}";
    }

    private static string Listed(IEnumerable<string> clauses) =>
        clauses.ToList() is var all && all.Count > MostClauses
            ? Words.Listed([.. all.Take(MostClauses), Words.Counted(all.Count - MostClauses, "more fact")])
            : Words.Listed(all);

    private static Fact FactOf(Reason reason)
    {
        var fact = new Fact(reason.Claim.Text, reason.Value, reason.First.Step, reason.Last.Step, reason.First.TimeUs, reason.Last.TimeUs);
        return reason is { Sides.Signal: var reading, Claim.Measure.Signal: var signal } && double.IsFinite(reading)
            ? fact with
            {
                Signal = signal.Text,
                Reading = signal.Tidy(reading),
            }
            : fact;
    }

    private static string When(Moment first, Moment last) =>
        first == last
            ? $"at {Words.Time(first.TimeUs)}"
            : $"from {Words.Time(first.TimeUs)}, for {(last.TimeUs > first.TimeUs ? Words.Time(last.TimeUs - first.TimeUs) : Words.Counted(last.Step - first.Step + 1, "step"))}";

    private static bool IsCompared(Reason reason) => reason.IsMeasured && !(reason.IsSetting && reason.Claim.Definition is not null);

    private static string Clause(Reason reason)
    {
        var (claim, isBrief) = (reason.Claim, reason.First == reason.Last);
        if (IsCompared(reason))
        {
            return Compared(reason, claim.Measure!, isBrief);
        }

        if (claim.Expr is Temporal { Op: TemporalOp.Changed } change && reason.Value && isBrief && !reason.IsChange)
        {
            return $"{Quote(change.Operands[0].Span.Text)} changed";
        }

        if (claim.Expr is InputFact { Kind: InputFactKind.Fresh, Input.Name: var input } && !reason.IsChange && (isBrief || !reason.Value))
        {
            return $"{Quote(input)} was {(reason.Value ? "" : "not ")}updated";
        }

        var odd = isBrief && reason.Sides is { Signal: double.NaN } ? $" ({Quote(claim.Measure!.Signal.Text)} was NaN)" : "";
        return $"{Quote(claim.Text)} {(reason.IsChange ? "became" : isBrief ? "was" : "stayed")} {(reason.Value ? "true" : "false")}{odd}";
    }

    private static string Compared(Reason reason, Measure measure, bool isBrief)
    {
        var (name, relation, unit) = (Quote(measure.Signal.Text), measure.Relation(reason.Value), measure.Unit);
        var sides = isBrief ? reason.Sides : null;
        var limit =
            measure.Limit.Fixed is { } value ? Words.Quantity(measure.Limit.Tidy(value), unit, measure.Limit.Tidy(value))
            : sides is { } both
                ? $"{Quote(measure.Limit.Text)} ({Words.Quantity(measure.Limit.Tidy(both.Limit), unit, measure.Signal.Tidy(both.Signal))})"
            : Quote(measure.Limit.Text);
        if (reason.IsChange)
        {
            return $"{name} {relation switch { "below" => "fell", "above" => "rose", _ => "came to be" }} {relation} {limit}";
        }

        if (sides is not { } known || relation == "equal to")
        {
            return $"{name} {(isBrief ? "was" : "stayed")} {relation} {limit}";
        }

        var reading = measure.Signal.Tidy(known.Signal);
        return measure.Signal.Expr is InputFact { Input.Name: var input } && relation == "above"
            ? $"{Quote(input)} had not been updated for {Words.Quantity(reading, unit, known.Limit)} (over {limit})"
            : $"{name} was {Words.Quantity(reading, unit, measure.Limit.Tidy(known.Limit))} ({(measure.IsOrdering ? relation : "not")} {limit})";
    }

    private static string Quote(string text) => Words.Code(Words.Shortened(text, LongestQuote));

    private sealed record Period(Moment First, Moment Last, string? Claim = null);
}
