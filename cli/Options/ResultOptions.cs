using System.CommandLine;
using System.Text;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Cli.Reports;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report;
using FlightMonitor.Report.Evidence;
using FlightMonitor.Report.Formulas;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Options;

/// <summary>The options that say where results go and what counts as failing, for every command that runs a monitor.</summary>
internal sealed class ResultOptions
{
    private readonly OutputOptions outputs;
    private readonly VerdictOptions verdicts;
    private readonly bool isLive;
    private readonly Option<string> trace = OutputOptions.Named("--trace", "a CSV with a row for each step");
    private readonly Option<bool> brief = new("--brief")
    {
        Description = "Give verdicts and episodes only: no reasons, margins or plots, which take a second pass.",
    };
    private readonly Option<bool> evidence = new("--evidence")
    {
        Description = "Put margins and plots in --json however long the logs are.",
    };

    /// <param name="isLive">Whether the records come from a link, which is not recorded just for the summary's sake.</param>
    public ResultOptions(Command command, bool isLive = false)
    {
        (outputs, this.isLive) = (new(command), isLive);
        command.Options.Add(trace);
        command.Options.Add(brief);
        command.Options.Add(evidence);
        verdicts = new(command);
    }

    /// <summary>Whether an output shows hashes of the inputs, which cost time.</summary>
    public bool NeedsHashes(ParseResult parsed) => outputs.Given(parsed).Any();

    /// <summary>Whether an output may use <see cref="Findings.Rerun"/>.</summary>
    public bool NeedsRerun(ParseResult parsed) => parsed.GetValue(trace) is not null || Needs(parsed) > Depth.None;

    public bool TakesStandardOutput(ParseResult parsed) => outputs.TakesStandardOutput(parsed) || parsed.GetValue(trace) == "-";

    /// <summary>Refuses, before any long work, outputs that cannot be written or would overwrite one another or an input.</summary>
    /// <param name="growing">The command's own options for files that it writes as it goes.</param>
    public void Check(ParseResult parsed, IEnumerable<string> inputs, params Option<string>[] growing)
    {
        if (parsed.GetValue(brief) && parsed.GetValue(evidence))
        {
            throw new UserErrorException("--brief leaves out what --evidence asks for. Give one of them.");
        }

        verdicts.Check(parsed, TakesStandardOutput(parsed));
        outputs.Check(parsed, inputs, [trace], growing);
    }

    /// <summary>Writes every output and the summary, and gives the exit status.</summary>
    public int Deliver(ParseResult parsed, Terminal terminal, Findings findings)
    {
        var (results, judgement) = (
            Examine(findings, Affordable(parsed, findings.Results.Runs, terminal), terminal),
            verdicts.Amend(parsed, new())
        );
        if (NeedsHashes(parsed) || verdicts.Explains(parsed))
        {
            var sheet = Sheets.Of(Compiler.Lower(findings.Spec, LoweringOptions.Flight));
            results = results with { Spec = results.Spec with { Sheet = sheet }, Provenance = Reproduction.Of(parsed, judgement) };
        }

        var dossier = Dossier.Of(results) with { Judgement = judgement };
        outputs.Write(parsed, terminal, dossier);
        if (parsed.GetValue(trace) is { } path)
        {
            terminal.WriteResult(
                path,
                stream =>
                {
                    using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
                    findings.WriteTrace(text);
                }
            );
        }

        return verdicts.Conclude(parsed, terminal, dossier, TakesStandardOutput(parsed));
    }

    private static ResultSet Examine(Findings findings, Depth depth, Terminal terminal)
    {
        try
        {
            return Examination.Of(findings, depth);
        }
        catch (Exception e) when (e is UserErrorException or IOException)
        {
            // The verdicts stand, and must not be lost.
            terminal.Warn($"the results have no reasons, margins or plots: {e.Message}");
            return findings.Results;
        }
    }

    // The summary and the JSON are what a plain replay gives, so on long logs they do without whatever would slow it down.
    private Depth Affordable(ParseResult parsed, IReadOnlyList<RunOutcome> runs, Terminal terminal)
    {
        var (depth, isLong, isMany) = (
            Needs(parsed),
            runs.Sum(run => run.Steps) > Examination.FewSteps,
            runs.Count > TextSummary.MostRunsInFull
        );
        if (
            isLong
            && depth == Depth.Figures
            && outputs.Given(parsed).SequenceEqual(["--json"])
            && !parsed.GetValue(evidence)
            && !verdicts.Explains(parsed)
        )
        {
            terminal.Warn(
                $"with over {Examination.FewSteps:N0} steps, the JSON has no premises, margins or plots. Add --evidence for them, or --brief to do without."
            );
            depth = Depth.Premises;
        }

        return depth != Depth.Premises ? depth
            : isMany ? Depth.None
            : isLong ? Depth.Reasons
            : depth;
    }

    private Depth Needs(ParseResult parsed) =>
        parsed.GetValue(brief) ? Depth.None
        : verdicts.Explains(parsed) || parsed.GetValue(evidence) ? Depth.Figures
        : outputs.Needs(parsed) is > Depth.None and var depth ? depth
        : isLive || TakesStandardOutput(parsed) ? Depth.None
        : Depth.Premises;
}
