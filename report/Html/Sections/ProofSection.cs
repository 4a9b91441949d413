using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>What was proved, what it rests on, and whether the flights kept to that.</summary>
internal static class ProofSection
{
    private const int MostSteps = 100;
    private const int MostColumns = 60;

    public static void Write(Page page, ProofResults proofs, IReadOnlyList<RunOutcome> runs)
    {
        var claims = proofs.Obligations.OrderBy(StandingOf).ToList();
        page.Section("proofs", "Proofs");
        page.Table(
            "proofs",
            ["Status", "Obligation", "Arithmetic", "Detail"],
            claims.Select(claim =>
                Markup.Of(
                    $"""
                    <td>{Page.Badge(StandingOf(claim), claim.Status)}<small>{claim.Kind}</small></td>
                    <td><b>{claim.Name}</b> <span class="sentence">{Words.Flat(claim.Text ?? "")} {claim.Place}</span>{Markup.Maybe(
                        claim.Formula,
                        formula => $"<code class=\"formula\">{formula}</code>"
                    )}</td>
                    <td data-label="Arithmetic">{(
                        claim.Arithmetic == ProofWords.Reals ? "real numbers, not floats" : claim.Arithmetic
                    )}</td>
                    <td>{Words.Flat(claim.Detail ?? "")}{Markup.Maybe(
                        Assumed(claim, proofs),
                        names => $"<small>Assumes: {names}</small>"
                    )}</td>
                    """
                )
            )
        );
        foreach (var warning in proofs.Warnings)
        {
            page.Add($"<p class=\"omitted\"><b>Warning:</b> {warning.Message}</p>");
        }

        foreach (var claim in claims.Where(claim => claim.Trace is not null || claim.Counterexample is not null))
        {
            WriteTrace(page, claim);
        }

        page.Section("assumptions", "Assumptions");
        if (proofs.Assumptions.Count == 0)
        {
            page.Add($"<p>The proofs assume nothing about the inputs.</p>");
            return;
        }

        var rules = RuleRecord.Of(runs);
        page.Add($"<p>A proof says nothing of a run from the step at which one of its assumptions is false.</p>");
        page.Table(
            "gaps",
            ["Assumption", "What it says", "In flight"],
            proofs.Assumptions.Select(assumption =>
                Markup.Of(
                    $"""
                    <td><b>{assumption.Name}</b></td><td>{Words.Flat(assumption.Text ?? "")}{Markup.Maybe(
                        assumption.Formula,
                        formula => $"<code class=\"formula\">{formula}</code>"
                    )}</td>
                    <td>{Kept(assumption, rules.Find(rule => rule.Worst.Name == assumption.Name))}</td>
                    """
                )
            )
        );
    }

    private static Standing StandingOf(ObligationOutcome claim) =>
        claim.Status switch
        {
            ProofWords.Proved => Standing.Clear,
            ProofWords.Refuted => Standing.Fired,
            _ => Standing.Undecided,
        };

    private static string? Assumed(ObligationOutcome claim, ProofResults proofs) =>
        (claim.Assumptions ?? [.. proofs.Assumptions.Select(assumption => assumption.Name)]) is { Count: > 0 } names
            ? Words.Shortened(string.Join(", ", names), 300)
            : null;

    private static Markup Kept(ProofAssumption assumption, RuleRecord? flown) =>
        !assumption.Watched ? $"not watched"
        : flown is null ? Markup.Of($"watched as a trigger")
        : Markup.Of(
            $"{Page.Badge(flown.Standing, flown.Standing switch { Standing.Fired => "broken", Standing.Clear => "held", _ => null })}<small>{flown.Counts}</small>"
        );

    private static void WriteTrace(Page page, ObligationOutcome claim)
    {
        var isReal = claim.Status == ProofWords.Refuted;
        page.Add($"<h3>{(isReal ? "Counterexample to" : "Where induction fails for")} {claim.Name}</h3>");
        page.Add(
            isReal
                ? Markup.Maybe(claim.Counterexample, path => $"<p>Saved as <code>{path}</code>.</p>")
                : $"<p>These steps start from a state that no run may be able to reach.</p>"
        );
        if (claim.Trace is not { } trace || !page.HasRoomForDetails)
        {
            page.LeaveOut("Counterexamples", claim.Trace is null ? 0 : 1);
            return;
        }

        page.LeaveOut("Early steps of counterexamples", trace.Rows.Count - MostSteps);
        page.LeaveOut("Columns of counterexamples", trace.Columns.Count - MostColumns);
        page.Add($"<div class=\"scroll\" tabindex=\"0\" role=\"region\" aria-label=\"Steps for {claim.Name}\">");
        page.Table(
            "steps",
            trace.Columns.Take(MostColumns),
            trace.Rows.TakeLast(MostSteps).Select(row => Markup.Join(row.Take(MostColumns).Select(cell => Markup.Of($"<td>{cell}</td>"))))
        );
        page.Add($"</div>");
    }
}
