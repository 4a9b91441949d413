using System.CommandLine;
using System.CommandLine.Parsing;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;
using CompiledMonitor = FlightMonitor.Dsl.Runtime.CompiledMonitor;

namespace FlightMonitor.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var paths = new Argument<string[]>("LOG")
        {
            Description = "Logs in any format, or folders of them; - is standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        paths.Validators.Add(result =>
        {
            // A list of logs would otherwise swallow a misspelt option.
            if (result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !Path.Exists(token.Value)) is { Value: var word })
            {
                var known = ((CommandResult)result.Parent!).Command.Options.Select(option => option.Name);
                result.AddError($"There is no option {word}. {Spelling.Suggest(word, known)}".TrimEnd());
            }
        });
        var merge = new Option<bool>("--merge") { Description = "The logs are one flight of a fleet, joined by their UTC times." };
        var command = new Command("replay", "Run a spec's monitors over flight logs.") { spec, paths };
        var (specs, outputs, engines, input) = (
            new SpecOptions(command),
            new ResultOptions(command),
            new EngineOption(command),
            new LogInputOptions(command)
        );
        command.Options.Add(merge);
        var verbose = new VerboseOption(command);
        command.SetAction(parsed =>
        {
            var say = verbose.Read(parsed, terminal);
            var logs = LogInput.Expand(parsed.GetRequiredValue(paths));
            try
            {
                var loaded = specs.Load(parsed.GetRequiredValue(spec), parsed, terminal);
                say?.Invoke($"checked {loaded.Spec.File.Path}: {loaded.Spec.Inputs.Count} inputs, {loaded.Spec.Triggers.Count} triggers");
                outputs.Check(parsed, [.. loaded.Files, .. logs.Where(log => !log.IsDoubtful).Select(log => log.Path)]);
                var engine = engines.Read(parsed);
                var monitor = new CompiledMonitor(loaded.Flight, engine);
                say?.Invoke("compiled the monitor");
                var options = new ReplayOptions(input.Read(parsed, terminal, loaded) with { Hash = outputs.NeedsHashes(parsed) })
                {
                    Merges = parsed.GetValue(merge),
                    WillRerun = outputs.NeedsRerun(parsed),
                    LogDone = say is null ? null : (log, time) => say($"read {log.Path}: {log.Size} bytes in {time.TotalSeconds:0.000} s"),
                };
                var title = logs.Count == 1 ? "Replaying" : $"Replaying {logs.Count} logs";
                var findings = ProgressBar.Run(
                    terminal,
                    title,
                    () => logs.Sum(log => log.Size),
                    progress =>
                    {
                        var replayer = new Replayer(monitor, options with { Progress = progress });
                        return new Findings(loaded.Spec, engine, replayer.Replay(logs), replayer.Rerun)
                        {
                            PassedOver = replayer.PassedOver,
                        };
                    }
                );
                var status = Deliver(findings, parsed);
                say?.Invoke("wrote the results");
                return status;
            }
            finally
            {
                logs.ForEach(log => log.Dispose());
            }
        });
        return command;

        int Deliver(Findings findings, ParseResult parsed)
        {
            if (findings.PassedOver.Count > 0)
            {
                terminal.Warn(
                    $"passed over what is no log, by name or by content: {string.Join(", ", findings.PassedOver.Take(5))}"
                        + (findings.PassedOver.Count > 5 ? $" and {findings.PassedOver.Count - 5} more" : "")
                );
            }

            return findings.Results switch
            {
                { Runs: [], Failures: [] } => throw new UserErrorException(
                    $"{string.Join(", ", parsed.GetRequiredValue(paths))}: there is no log here."
                ),
                { Runs: [], Failures: [var only] } => throw new UserErrorException(only.Message),
                _ => outputs.Deliver(parsed, terminal, findings),
            };
        }
    }
}
