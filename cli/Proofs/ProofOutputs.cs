using System.CommandLine;
using FlightMonitor.Cli.Options;
using FlightMonitor.Cli.Reports;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report;
using FlightMonitor.Report.Formulas;
using FlightMonitor.Report.Proofs;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Proofs;

/// <summary>The options that say where proof results go.</summary>
internal sealed class ProofOutputs(Command command)
{
    private readonly OutputOptions outputs = new(command, hasFlights: false);

    /// <summary>Refuses, before any long work, what cannot be written or would overwrite something else of this command's.</summary>
    public void Check(ParseResult parsed, CheckedSpec spec, params Option<string>[] folders)
    {
        outputs.Check(parsed, spec.Imports.Append(spec.File).Select(file => file.Path));
        foreach (var option in folders)
        {
            if (
                parsed.GetResult(option) is { Implicit: false }
                && parsed.GetRequiredValue(option) is var path
                && (path == "" || File.Exists(path))
            )
            {
                throw new UserErrorException($"{option.Name} {path}: give a folder.");
            }
        }
    }

    public void Deliver(ParseResult parsed, Terminal terminal, CheckedSpec spec, ProofResults results)
    {
        if (outputs.Given(parsed).Any())
        {
            var identity = Sheets.Identity(Compiler.Lower(spec, LoweringOptions.Flight));
            outputs.Write(parsed, terminal, Dossier.Of(results with { Spec = identity, Provenance = Reproduction.Of(parsed) }));
        }

        if (!outputs.TakesStandardOutput(parsed))
        {
            ProofText.Write(results, terminal.Out);
            terminal.Out.Flush();
        }

        results.Warnings.ToList().ForEach(warning => terminal.Warn(warning.Message));
    }
}
