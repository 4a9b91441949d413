using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Results;

/// <summary>Turns what a monitor found into results, which no longer refer to the spec's own objects.</summary>
internal static class Outcomes
{
    /// <param name="hashed">Whether to compute the spec's hash, which loads a cryptographic library.</param>
    public static SpecIdentity Of(CheckedSpec spec, bool hashed = true) =>
        new(spec.Name, spec.File.Path, hashed ? spec.File.Sha256 : null) { Description = spec.Description, Settings = spec.Settings };

    /// <param name="explain">Says why an input had no update.</param>
    public static RunOutcome Of(
        RunResult run,
        LogIdentity log,
        IEnumerable<LogWarning>? ofLog = null,
        Func<Input, string?>? explain = null
    ) =>
        new()
        {
            Log = log,
            Steps = run.Steps,
            DurationUs = run.DurationUs,
            Faults = run.Faults.Sum(fault => fault.Count),
            Inputs =
            [
                .. run.Inputs.Select(input => new InputOutcome(
                    input.Input.Name,
                    input.Updates,
                    input.Updates == 0 ? explain?.Invoke(input.Input) : null
                )),
            ],
            Triggers = [.. run.Triggers.Select(Of)],
            Warnings = [.. ofLog ?? [], .. run.Warnings.Select(warning => new LogWarning(warning.Code, warning.Count, warning.Message))],
        };

    public static string Of(Severity severity) => Severities.All[(int)severity];

    public static string KindOf(Trigger trigger) =>
        trigger.Kind switch
        {
            TriggerKind.Trigger => trigger.IsRequirement ? RuleKinds.Require : RuleKinds.When,
            TriggerKind.Proof => RuleKinds.Prove,
            _ => RuleKinds.Assume,
        };

    public static EpisodeOutcome Of(Episode episode)
    {
        var arguments = new (string, ResultValue)[episode.Arguments.Count];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (name, datum) = episode.Arguments[i];
            var next = 0;
            arguments[i] = (name, datum is null ? ResultValue.Null : ResultValue.Of(datum.Type, () => datum.Leaves[next++]));
        }

        return new(episode.FirstStep, episode.LastStep, episode.StartUs, episode.EndUs, episode.DecidedStep, new(arguments));
    }

    private static TriggerOutcome Of(TriggerResult result) =>
        new(result.Trigger.Name, Of(result.Trigger.Severity), Of(result.Outcome))
        {
            Kind = KindOf(result.Trigger),
            Lacks = [.. result.Lacks.Select(input => input.Name)],
            Id = result.Trigger.Id,
            Text = result.Trigger.Text,
            FiredSteps = result.FiredSteps,
            UndecidedSteps = result.UndecidedSteps,
            EpisodeCount = result.EpisodeCount,
            Episodes = [.. result.Episodes.Select(Of)],
        };

    private static string Of(Outcome outcome) =>
        outcome switch
        {
            Outcome.Fired => Verdicts.Fired,
            Outcome.Undecided => Verdicts.Undecided,
            Outcome.Clear => Verdicts.Clear,
            _ => Verdicts.NoData,
        };
}
