using FlightMonitor.Dsl.Text;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Text;

/// <summary>Proof results for a person at a terminal.</summary>
internal static class ProofText
{
    private const int MostColumns = 12;
    private const int FirstRows = 3;
    private const int LastRows = 8;
    private const string Indent = "           ";

    public static void Write(ProofResults results, TextWriter output)
    {
        var obligations = results.Obligations;
        var counts = new[] { ProofWords.Proved, ProofWords.Refuted, ProofWords.Unknown }
            .Select(status => (Status: status, Count: obligations.Count(obligation => obligation.Status == status)))
            .Where(tally => tally.Count > 0);
        var arithmetic = obligations.Any(obligation => obligation.Arithmetic == ProofWords.Reals)
            ? "over the reals, which ignores rounding"
            : "in exact arithmetic";
        Line(
            obligations.Count == 0
                ? $"{results.Spec.Name}: nothing to prove. Add 'prove' entries, contracts or refined types, or use --faults."
                : $"{results.Spec.Name}: {string.Join(", ", counts.Select(tally => $"{tally.Count} {tally.Status}"))}, {arithmetic}"
        );
        var width = obligations.Select(obligation => Title(obligation).Length).DefaultIfEmpty().Max();
        foreach (var obligation in obligations)
        {
            var sentences = (obligation.Detail ?? "").Replace(". ", ".\n", StringComparison.Ordinal).Split('\n');
            Line($"  {obligation.Status,-7}  {Title(obligation).PadRight(width)}  {sentences[0]}");
            List<string> more =
            [
                .. obligation.Kind != "prove" && obligation.Status != ProofWords.Proved
                    ? [$"{obligation.Place}: {obligation.Formula}"]
                    : Array.Empty<string>(),
                .. sentences[1..],
                .. obligation.Trace is { } table ? Lines(table) : [],
                .. obligation.Counterexample is { } path ? [$"Saved as {path}"] : Array.Empty<string>(),
            ];
            more.ForEach(line => Line(Indent + line));
        }

        foreach (var assumption in results.Assumptions.Where(_ => obligations.Count > 0))
        {
            Line($"  assumed  {assumption.Name}: {assumption.Formula ?? assumption.Text}");
        }

        void Line(string text) => output.WriteLine(PlainText.Visible(text).TrimEnd());
    }

    private static string Title(ObligationOutcome obligation) =>
        obligation.Kind switch
        {
            "prove" => obligation.Name,
            "fault" =>
                $"no {obligation.Name.Replace("index", "bad index", StringComparison.Ordinal).Replace("division", "bad division", StringComparison.Ordinal)}",
            _ => $"{obligation.Kind} of {obligation.Name}",
        };

    // Of too many columns, those that are zero throughout say least.
    private static IEnumerable<string> Lines(StepTable table)
    {
        var columns = Enumerable
            .Range(0, table.Columns.Count)
            .OrderBy(i => i > 0 && table.Rows.All(row => row[i] is "0" or "false"))
            .Take(MostColumns)
            .Order()
            .ToList();
        List<IReadOnlyList<string>> rows =
            table.Rows.Count <= FirstRows + LastRows + 1
                ? [table.Columns, .. table.Rows]
                : [table.Columns, .. table.Rows.Take(FirstRows), [.. table.Columns.Select(_ => "...")], .. table.Rows.TakeLast(LastRows)];
        var hidden = table.Columns.Count - columns.Count;
        return rows.Select(row => string.Join("  ", columns.Select(i => row[i].PadLeft(rows.Max(other => other[i].Length)))))
            .Concat(hidden > 0 ? [$"({hidden} more columns are in --json)"] : []);
    }
}
