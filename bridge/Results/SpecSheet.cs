namespace FlightMonitor.Bridge.Results;

/// <summary>A spec as a reviewer reads it. Saved results carry it, so that they can be rendered without the spec.</summary>
/// <param name="Steps">When the monitor steps, in English.</param>
internal sealed record SpecSheet(
    IReadOnlyList<FileHash> Imports,
    string Steps,
    long StateBytes,
    long InputBytes,
    IReadOnlyList<RuleSheet> Rules,
    IReadOnlyList<InputSheet> Inputs,
    IReadOnlyList<DefinitionSheet> Definitions,
    IReadOnlyList<MachineSheet> Machines
);

internal sealed record FileHash(string Path, string Sha256);

/// <param name="Kind">One of <see cref="RuleKinds"/>.</param>
/// <param name="English">It has the spec's own words between backticks.</param>
/// <param name="Uses">The streams and constants that its formula names, directly or not.</param>
internal sealed record RuleSheet(
    string Name,
    string Kind,
    string Severity,
    string Formula,
    string English,
    string Place,
    string WorstDelay,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Uses,
    string? Id = null,
    string? Text = null
);

internal sealed record InputSheet(
    string Name,
    string Type,
    IReadOnlyList<BindingSheet> Bindings,
    string? Unit = null,
    string? Text = null,
    string? Default = null
);

internal sealed record BindingSheet(string Source, string Formula);

/// <param name="Kind"><c>stream</c>, <c>constant</c> or <c>tunable</c>.</param>
internal sealed record DefinitionSheet(
    string Name,
    string Kind,
    string Formula,
    string? English = null,
    string? Unit = null,
    string? Text = null
);

/// <param name="Weak">Whether a transition takes effect at the next step.</param>
internal sealed record MachineSheet(
    string Name,
    bool Weak,
    IReadOnlyList<string> States,
    IReadOnlyList<string> Initial,
    IReadOnlyList<TransitionSheet> Transitions
);

internal sealed record TransitionSheet(string From, string To, string Guard, bool Resumes);
