using System.CommandLine;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Cli.Proofs;

internal sealed class ProofOutput(string name, string what, Action<ProofResults, Stream> write)
{
    public Option<string> Option { get; } = new(name) { Description = $"Write {what}; - is standard output.", HelpName = "F" };

    public Action<ProofResults, Stream> Write => write;
}

/// <summary>The options that say where proof results go.</summary>
internal sealed class ProofOutputs
{
    private readonly IReadOnlyList<ProofOutput> outputs;

    public ProofOutputs(Command command, ProofOutput first, params ProofOutput[] others)
    {
        outputs = [first, .. others];
        outputs.ToList().ForEach(output => command.Options.Add(output.Option));
    }

    /// <summary>Refuses, before any long work, what cannot be written or would overwrite something else of this command's.</summary>
    public void Check(ParseResult parsed, CheckedSpec spec, params Option<string>[] folders)
    {
        HashSet<string> taken = [.. spec.Imports.Append(spec.File).Select(file => Path.GetFullPath(file.Path))];
        foreach (var option in outputs.Select(output => output.Option))
        {
            if (parsed.GetValue(option) is { } path && (path == "" || !taken.Add(path == "-" ? path : Path.GetFullPath(path))))
            {
                throw new UserErrorException($"{option.Name} {path}: give a file that this command neither reads nor writes otherwise.");
            }
        }

        foreach (var option in folders)
        {
            if (parsed.GetResult(option) is { Implicit: false } && parsed.GetRequiredValue(option) is var path && (path == "" || File.Exists(path)))
            {
                throw new UserErrorException($"{option.Name} {path}: give a folder.");
            }
        }
    }

    public void Deliver(ParseResult parsed, Terminal terminal, ProofResults results)
    {
        var chosen = outputs.Where(output => parsed.GetValue(output.Option) is not null).ToList();
        chosen.ForEach(output => terminal.WriteResult(parsed.GetRequiredValue(output.Option), stream => output.Write(results, stream)));
        if (!chosen.Exists(output => parsed.GetValue(output.Option) == "-"))
        {
            ProofText.Write(results, terminal.Out);
            terminal.Out.Flush();
        }

        results.Warnings.ToList().ForEach(warning => terminal.Warn(warning.Message));
    }
}
