using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Prover;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Cli.Proofs;

/// <summary>Turns what the prover found into results, saving each counterexample on the way.</summary>
internal static class ProofOutcomes
{
    public static ProofResults Of(CheckedSpec spec, ProofReport report, string folder) =>
        new(
            Outcomes.Of(spec),
            [.. report.Conclusions.Select(conclusion => Of(spec, conclusion, folder))],
            [.. report.Premises.Select(premise => new ProofAssumption(premise.Name, premise.Formula, premise.Text, premise.IsWatched))],
            [.. report.Advice.Select(advice => new ProofWarning(advice.Code, advice.Message))]
        )
        {
            Solver = report.Solver,
        };

    private static ObligationOutcome Of(CheckedSpec spec, Conclusion conclusion, string folder) =>
        new(
            conclusion.Obligation.Name,
            conclusion.Obligation.Kind.ToString().ToLowerInvariant(),
            conclusion.Status switch
            {
                ProofStatus.Proved => ProofWords.Proved,
                ProofStatus.Refuted => ProofWords.Refuted,
                _ => ProofWords.Unknown,
            },
            conclusion.OverReals ? ProofWords.Reals : ProofWords.Exact,
            conclusion.Obligation.Formula,
            conclusion.Obligation.Span.ShortPlace,
            conclusion.Obligation.Text,
            conclusion.Detail,
            conclusion.IsAboutNode ? [] : null,
            conclusion.Counterexample is { } found
                ? Save(Path.Combine(folder, $"{spec.Name[..Math.Min(spec.Name.Length, 64)]}-{conclusion.Obligation.Label}"), found.Csv)
                : null,
            conclusion.Table is { } table ? new(table.Columns, table.Rows) : null
        );

    // A file that says something else may have been edited, or kept as evidence.
    private static string Save(string stem, string csv)
    {
        var path = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? $"{stem}.csv" : $"{stem}-{number}.csv")
            .First(name => !Path.Exists(name) || File.Exists(name) && File.ReadAllText(name) == csv);
        AtomicFile.WriteText(path, csv);
        return path;
    }
}
