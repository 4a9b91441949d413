using System.CommandLine;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Options;

/// <summary><c>--fail-on</c>, <c>--strict</c> and <c>--explain</c>; and the summary and exit status with which a command ends.</summary>
internal sealed class VerdictOptions
{
    private readonly Option<string> failOn = new("--fail-on")
    {
        Description = "The least severity whose firing gives exit status 1; warning by default.",
    };
    private readonly Option<bool> strict = new("--strict") { Description = "Exit with 1 also for no-data, undecided, faults and damage." };
    private readonly Option<string[]> explain = new("--explain")
    {
        Description = "Show in full why a trigger fired, or how near it came.",
        HelpName = "TRIGGER",
    };

    public VerdictOptions(Command command)
    {
        failOn.AcceptOnlyFromAmong([.. Severities.All, "never"]);
        foreach (var option in new Option[] { explain, failOn, strict })
        {
            command.Options.Add(option);
        }
    }

    public bool Explains(ParseResult parsed) => parsed.GetValue(explain) is [_, ..];

    /// <summary>The judgement, as the options change it.</summary>
    public Judgement Amend(ParseResult parsed, Judgement usual) =>
        new(parsed.GetValue(failOn) ?? usual.FailOn, parsed.GetValue(strict) || usual.Strict);

    public void Check(ParseResult parsed, bool standardOutputIsTaken)
    {
        if (standardOutputIsTaken && Explains(parsed))
        {
            throw new UserErrorException("--explain writes to standard output, so no other output can.");
        }
    }

    /// <summary>Writes the summary, unless an output has its place, and gives the exit status.</summary>
    public int Conclude(ParseResult parsed, Terminal terminal, Dossier dossier, bool standardOutputIsTaken)
    {
        var (page, judgement) = (OutputOptions.PageOf(terminal), dossier.Judgement);
        if (standardOutputIsTaken)
        {
            // These would have been in the summary.
            foreach (
                var warning in dossier
                    .Runs.SelectMany(run => run.Warnings.Select(warning => $"{run.Log.Path}: {warning.Message}"))
                    .Distinct()
            )
            {
                terminal.Warn(warning);
            }
        }
        else if (Explains(parsed))
        {
            Array.ForEach(parsed.GetRequiredValue(explain), name => RuleText.Explain(dossier, name, page));
            page.Conclude(Report.Assessment.Conclusion.Of(dossier.Flights!, judgement));
        }
        else
        {
            Summarise(dossier, terminal, page);
        }

        terminal.Out.Flush();
        List<string> unusable =
        [
            .. dossier.Failures.Select(failure => failure.Message),
            .. dossier.Flights is { } flights ? Judgement.WithoutData(flights).Select(WhyNoData) : [],
        ];
        unusable.ForEach(terminal.Fail);

        return unusable.Count > 0 ? ExitStatus.Unusable
            : dossier.Runs.Any(judgement.Fails) ? ExitStatus.Found
            : dossier.Proofs is { } proofs ? ExitStatus.Of(proofs)
            : ExitStatus.Well;
    }

    private static void Summarise(Dossier dossier, Terminal terminal, TextPage page)
    {
        if (dossier.Proofs is { } proofs)
        {
            ProofText.Write(proofs, terminal.Out);
            proofs.Warnings.ToList().ForEach(warning => terminal.Warn(warning.Message));
        }

        TextSummary.Write(dossier, page);
    }

    private static string WhyNoData(RunOutcome run) =>
        $"{run.Log.Path}: no trigger got any data."
        + string.Concat(run.Inputs.Where(input => input.Note is not null).Take(5).Select(input => $"\n  {input.Name}: {input.Note}"));
}
