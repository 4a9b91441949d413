namespace FlightMonitor.Bridge.Results;

/// <summary>The words of results, as JSON spells them.</summary>
internal static class Verdicts
{
    public const string Fired = "fired";
    public const string Undecided = "undecided";
    public const string Clear = "clear";
    public const string NoData = "no-data";
}

/// <summary>The key under which a spec writes a rule. A refined input counts as an assumption.</summary>
internal static class RuleKinds
{
    public const string When = "when";
    public const string Require = "require";
    public const string Assume = "assume";
    public const string Prove = "prove";
}

/// <summary>Severities as results spell them, least first.</summary>
internal static class Severities
{
    public static IReadOnlyList<string> All { get; } = ["info", "warning", "error", "critical"];

    /// <summary>A severity's place in <see cref="All"/>. Any other word is above them all.</summary>
    public static int Rank(string severity) => All.TakeWhile(known => known != severity).Count();
}

/// <param name="Verdict">One of <see cref="Verdicts"/>.</param>
internal sealed record TriggerOutcome(string Name, string Severity, string Verdict)
{
    /// <summary>One of <see cref="RuleKinds"/>.</summary>
    public string? Kind { get; init; }

    /// <summary>Without data, the inputs that it reads and never got.</summary>
    public IReadOnlyList<string> Lacks { get; init; } = [];

    public string? Id { get; init; }

    public string? Text { get; init; }

    public long FiredSteps { get; init; }

    public long UndecidedSteps { get; init; }

    /// <summary>All of them, though <see cref="Episodes"/> stops at a limit.</summary>
    public long EpisodeCount { get; init; }

    public IReadOnlyList<EpisodeOutcome> Episodes { get; init; } = [];

    /// <summary>Null unless an output needs it.</summary>
    public TriggerEvidence? Evidence { get; init; }
}

/// <summary>An unbroken run of steps about which a trigger fires. The deciding step and the arguments belong to the first.</summary>
internal sealed record EpisodeOutcome(
    long FirstStep,
    long LastStep,
    long StartUs,
    long EndUs,
    long DecidedStep,
    ResultValue.Members Arguments
)
{
    public Explanation? Why { get; init; }
}
