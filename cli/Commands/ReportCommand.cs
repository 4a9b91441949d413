using System.CommandLine;
using FlightMonitor.Cli.Options;
using FlightMonitor.Cli.Reports;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report;
using FlightMonitor.Report.Formulas;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("RESULT")
        {
            Description = "Files that --json wrote, or folders of them; - is standard input. Or one spec or rule pack, to review it.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("report", "Render or merge saved results, or render a spec for review.") { files };
        var (outputs, verdicts, specs) = (new OutputOptions(command), new VerdictOptions(command), new SpecOptions(command));
        command.SetAction(parsed =>
            parsed.GetRequiredValue(files) switch
            {
                [var only] when ResultFiles.IsSpec(only) => Review(only, parsed),
                var many when many.FirstOrDefault(ResultFiles.IsSpec) is { } spec => throw new UserErrorException(
                    $"{spec}: give one spec alone, or only results, which carry their own spec. To check a log, use 'monitor replay'."
                ),
                var results => Render(ResultFiles.Expand(results), parsed),
            }
        );
        return command;

        int Review(string spec, ParseResult parsed)
        {
            var loaded = specs.Load(spec, parsed, terminal);
            Refuse(parsed, ["--json", "--junit", "--csv", "--explain"], $"needs results, and {spec} is a spec");
            outputs.Check(parsed, loaded.Files);
            var dossier = new Dossier(Sheets.Identity(loaded.Flight)) { Review = Reproduction.Of(parsed) };
            outputs.Write(parsed, terminal, dossier);
            if (!outputs.Given(parsed).Any())
            {
                RuleText.WriteSpec(dossier.Spec, dossier.Spec.Sheet!, OutputOptions.PageOf(terminal));
            }

            return ExitStatus.Well;
        }

        int Render(List<string> paths, ParseResult parsed)
        {
            Refuse(parsed, ["--set"], "cannot change saved results: replay the logs with it");
            verdicts.Check(parsed, outputs.TakesStandardOutput(parsed));
            outputs.Check(parsed, paths);
            var dossier = ResultFiles.Read(paths, terminal);
            Refuse(parsed, dossier.Flights is null ? ["--csv", "--explain"] : [], "needs the results of a flight, and these are proofs");
            Refuse(parsed, dossier is { Flights: not null, Proofs: not null } ? ["--json"] : [], "holds flights or proofs, not both");
            dossier = dossier with { Judgement = verdicts.Amend(parsed, dossier.Judgement) };
            outputs.Write(parsed, terminal, dossier);
            return verdicts.Conclude(parsed, terminal, dossier, outputs.TakesStandardOutput(parsed));
        }
    }

    private static void Refuse(ParseResult parsed, string[] options, string why)
    {
        if (
            options.FirstOrDefault(option => parsed.GetResult(option) is System.CommandLine.Parsing.OptionResult { Implicit: false }) is
            { } given
        )
        {
            throw new UserErrorException($"{given} {why}.");
        }
    }
}
