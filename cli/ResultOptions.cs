using System.CommandLine;
using System.Text;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report.Json;
using FlightMonitor.Report.Text;

namespace FlightMonitor.Cli;

/// <summary>The options that say where results go and what counts as failing, for every command that runs a monitor.</summary>
internal sealed class ResultOptions
{
    private readonly Output[] outputs =
    [
        new("--json", "the results as JSON", (findings, stream) => ResultJson.Write(findings.Results, stream)) { ShowsHashes = true },
        new("--trace", "a CSV with a row for each step", WriteTrace) { Reruns = true },
    ];

    private readonly Option<string> failOn = new("--fail-on")
    {
        Description = "The least severity whose firing gives exit status 1.",
        DefaultValueFactory = _ => "warning",
    };

    private readonly Option<bool> strict = new("--strict") { Description = "Exit with 1 also for no-data, undecided, faults and damage." };

    public ResultOptions(Command command)
    {
        failOn.AcceptOnlyFromAmong([.. Severities.All, "never"]);
        foreach (var option in outputs.Select(output => output.Option).Concat<Option>([failOn, strict]))
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Whether an output shows hashes of the inputs, which cost time.</summary>
    public bool NeedsHashes(ParseResult parsed) => Chosen(parsed).Any(output => output.ShowsHashes);

    /// <summary>Whether an output uses <see cref="Findings.Rerun"/>.</summary>
    public bool NeedsRerun(ParseResult parsed) => Chosen(parsed).Any(output => output.Reruns);

    public bool TakesStandardOutput(ParseResult parsed) => Chosen(parsed).Any(output => parsed.GetValue(output.Option) == "-");

    /// <summary>Refuses, before any long work, outputs that cannot be written or would overwrite one another or an input.</summary>
    /// <param name="growing">The command's own options for files that it writes as it goes.</param>
    public void Check(ParseResult parsed, IEnumerable<string> inputs, params Option<string>[] growing)
    {
        var taken = new Dictionary<string, string>();
        foreach (var option in outputs.Select(output => output.Option).Concat(growing))
        {
            if (parsed.GetValue(option) is not { } path)
            {
                continue;
            }

            var place = PlaceOf(path);
            if (place != "/dev/null" && !taken.TryAdd(place, option.Name))
            {
                throw new UserErrorException($"{taken[place]} and {option.Name} both write to {(path == "-" ? "standard output" : path)}.");
            }

            if (path == "-" ? growing.Contains(option) : inputs.Any(input => PlaceOf(input) == place))
            {
                throw new UserErrorException($"{option.Name} {path} {(path == "-" ? "needs a file" : "would overwrite a file that this command reads")}.");
            }

            // Opening a device or a pipe may itself have an effect.
            if (path != "-" && (path == "" || !Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)))
            {
                new AtomicFile(path).Dispose();
            }
        }
    }

    /// <summary>Writes every output and the summary, and gives the exit status.</summary>
    public int Deliver(ParseResult parsed, Terminal terminal, Findings findings)
    {
        var results = findings.Results;
        foreach (var output in Chosen(parsed))
        {
            terminal.WriteResult(parsed.GetRequiredValue(output.Option), stream => output.Write(findings, stream));
        }

        if (TakesStandardOutput(parsed))
        {
            // These would have been in the summary.
            foreach (var warning in results.Runs.SelectMany(run => run.Warnings.Select(warning => $"{run.Log.Path}: {warning.Message}")).Distinct())
            {
                terminal.Warn(warning);
            }
        }
        else
        {
            TextSummary.Write(results, terminal.Out);
            terminal.Out.Flush();
        }

        List<string> unusable = [.. results.Failures.Select(failure => failure.Message), .. Judgement.WithoutData(results).Select(WhyNoData)];
        unusable.ForEach(terminal.Fail);
        var judgement = new Judgement(parsed.GetRequiredValue(failOn), parsed.GetValue(strict));
        return unusable.Count > 0 ? ExitStatus.Unusable : results.Runs.Any(judgement.Fails) ? ExitStatus.Found : ExitStatus.Well;
    }

    private static void WriteTrace(Findings findings, Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        findings.WriteTrace(text);
    }

    private static string WhyNoData(RunOutcome run) => $"{run.Log.Path}: no trigger got any data."
        + string.Concat(run.Inputs.Where(input => input.Note is not null).Take(5).Select(input => $"\n  {input.Name}: {input.Note}"));

    private static string PlaceOf(string path) => path is "-" or "" ? path
        : File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target ? target.FullName
        : Path.GetFullPath(path);

    private IEnumerable<Output> Chosen(ParseResult parsed) => outputs.Where(output => parsed.GetValue(output.Option) is not null);

    private sealed class Output(string name, string what, Action<Findings, Stream> write)
    {
        public Option<string> Option { get; } = new(name) { Description = $"Write {what}; - is standard output.", HelpName = "F" };

        public Action<Findings, Stream> Write => write;

        public bool ShowsHashes { get; init; }

        public bool Reruns { get; init; }
    }
}
