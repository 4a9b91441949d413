using System.ComponentModel;
using CliWrap;
using CliWrap.Buffered;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Prover.Smt;

/// <summary>A program that reads SMT-LIB on its standard input. It is run once for each query.</summary>
internal sealed class OutsideSolver : ISolver
{
    private readonly Command command;

    /// <param name="words">The program, and any arguments after spaces.</param>
    public OutsideSolver(string words, CancellationToken stop)
    {
        Name = words;
        string[] parts = File.Exists(words) ? [words] : words.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 0)
        {
            throw new UserErrorException("--solver needs a program, such as cvc5.");
        }

        string[] usual = Path.GetFileNameWithoutExtension(parts[0]) switch
        {
            "z3" when !parts.Contains("-in") => ["-in"],
            "cvc5" when parts.Length == 1 => ["--lang=smt2", "--fp-exp"],
            _ => [],
        };
        command = Cli.Wrap(parts[0]).WithArguments([.. parts[1..], .. usual]).WithValidation(CommandResultValidation.None);

        // A program that is no solver must not look like one that finds every query hard, or every claim true.
        foreach (var truth in new[] { true, false })
        {
            var answer = Run(truth ? "(assert true)\n" : "(assert false)\n", stop);
            if (answer is not null && Read(answer.StandardOutput).IsSatisfiable != truth)
            {
                var said = (answer.StandardOutput + answer.StandardError).Trim().Split('\n')[0];
                throw new UserErrorException(
                    $"--solver {words}: it does not answer SMT-LIB on its standard input. It said: {(said.Length > 0 ? said : "nothing")}"
                );
            }
        }
    }

    public string Name { get; }

    public bool IsElsewhere => true;

    public Reply Check(string assertions, Method method, CancellationToken stop) => Read(Run(assertions, stop)?.StandardOutput ?? "");

    // Only the first word counts: after an error, a solver may answer about what is left of the query.
    private static Reply Read(string output) =>
        output.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["sat", var model] => new(true, model),
            ["sat"] => new(true),
            ["unsat", ..] => new(false),
            _ => new(null),
        };

    private BufferedCommandResult? Run(string assertions, CancellationToken stop)
    {
        try
        {
            return (ISolver.Script(assertions) + "(get-model)\n" | command).ExecuteBufferedAsync(stop).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception e) when (e is Win32Exception or InvalidOperationException)
        {
            throw new UserErrorException($"--solver {Name}: the program cannot be started. Is it installed, and on PATH?", e);
        }
    }
}
