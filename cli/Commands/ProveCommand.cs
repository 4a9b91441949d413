using System.CommandLine;
using FlightMonitor.Cli.Options;
using FlightMonitor.Cli.Proofs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Prover;

namespace FlightMonitor.Cli.Commands;

internal static class ProveCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var reals = new Option<bool>("--reals") { Description = "Read floats as real numbers, which is faster and ignores rounding." };
        var faults = new Option<bool>("--faults") { Description = "Also show that no division by zero, overflow or bad index can occur." };
        var depth = new Option<int>("--depth")
        {
            Description = "The most steps in a counterexample or an induction.",
            HelpName = "N",
            DefaultValueFactory = _ => ProofOptions.DefaultDepth,
        };
        var timeout = new Option<string>("--timeout")
        {
            Description = "Stop after this long, and keep what was decided.",
            HelpName = "D",
            DefaultValueFactory = _ => "60s",
        };
        var folder = new Option<string>("--counterexamples")
        {
            Description = "Where to save counterexamples.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "counterexamples",
        };
        var smt = new Option<string>("--smt") { Description = "Save each query as SMT-LIB.", HelpName = "DIR" };
        var solver = new Option<string>("--solver")
        {
            Description = "Run this SMT solver, such as cvc5, in place of the Z3 library.",
            HelpName = "PROGRAM",
        };
        var command = new Command("prove", "Prove a spec's claims, contracts and refined types, or find runs that break them.")
        {
            spec,
            reals,
            faults,
            depth,
            timeout,
            folder,
            smt,
            solver,
        };
        var options = new SpecOptions(command);
        var outputs = new ProofOutputs(command);
        command.SetAction(parsed =>
        {
            var asked = new ProofOptions
            {
                OverReals = parsed.GetValue(reals),
                WithFaults = parsed.GetValue(faults),
                Depth = parsed.GetValue(depth) is var steps and > 0 and <= ProofOptions.MostDepth
                    ? steps
                    : throw new UserErrorException(
                        $"--depth {parsed.GetValue(depth)}: give a number of steps from 1 to {ProofOptions.MostDepth}."
                    ),
                Timeout = TimeSpan.FromMilliseconds(
                    Math.Min(LogInputOptions.Duration("--timeout", parsed.GetRequiredValue(timeout)) / 1e3, uint.MaxValue)
                ),
                Solver = parsed.GetValue(solver),
                QueryFolder = parsed.GetValue(smt),
            };
            var loaded = options.Load(parsed.GetRequiredValue(spec), parsed, terminal).Spec;
            outputs.Check(parsed, loaded, folder, smt);
            terminal.FinishesWhenInterrupted = true;
            var report = ProofProgress.Run(terminal, new(loaded, asked, terminal.Interrupted));
            var results = ProofOutcomes.Of(loaded, report, parsed.GetRequiredValue(folder));
            outputs.Deliver(parsed, terminal, loaded, results);
            return ExitStatus.Of(results);
        });
        return command;
    }
}
