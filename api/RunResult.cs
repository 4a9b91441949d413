using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Api;

/// <summary>What became of a trigger in a whole run. Only <see cref="Clear"/> is a pass.</summary>
public enum Verdict
{
    /// <summary>An input that it reads never arrived.</summary>
    NoData,

    /// <summary>It was judged, and never fired.</summary>
    Clear,

    /// <summary>It never fired, but the run ended before some step could be judged.</summary>
    Undecided,

    /// <summary>It fired.</summary>
    Fired,
}

/// <summary>What a run found.</summary>
public sealed class RunResult
{
    internal RunResult(Dsl.Runtime.RunResult result, IEnumerable<string> ofLink)
    {
        Steps = result.Steps;
        Warnings = [.. ofLink, .. result.Warnings.Select(warning => warning.Message)];
        Verdicts = new OrderedDictionary<string, Verdict>(
            result.Triggers.Select(found =>
                KeyValuePair.Create(
                    found.Trigger.Name,
                    found.Outcome switch
                    {
                        Outcome.Fired => Verdict.Fired,
                        Outcome.Undecided => Verdict.Undecided,
                        Outcome.Clear => Verdict.Clear,
                        _ => Verdict.NoData,
                    }
                )
            )
        );
    }

    /// <summary>How many steps the monitor made.</summary>
    public long Steps { get; }

    /// <summary>Each trigger's verdict, by its name.</summary>
    public IReadOnlyDictionary<string, Verdict> Verdicts { get; }

    /// <summary>Arithmetic faults, bytes that held no good frame, and the like, in words.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
