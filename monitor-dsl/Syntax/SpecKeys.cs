namespace FlightMonitor.Dsl.Syntax;

/// <summary>The keys that each part of a spec may have.</summary>
internal static class SpecKeys
{
    public static readonly IReadOnlyList<string> Spec =
    [
        "monitor",
        "format",
        "description",
        "import",
        "dialect",
        "step",
        "fleet",
        "types",
        "constants",
        "nodes",
        "inputs",
        "streams",
        "machines",
        "triggers",
        "assume",
        "prove",
        "examples",
        "cfs",
    ];

    public static readonly IReadOnlyList<string> Step = ["inputs", "every", "wait_for_all", "max_rate"];
    public static readonly IReadOnlyList<string> Fleet = ["systems", "size"];
    public static readonly IReadOnlyList<string> Type = ["struct", "packed", "size", "enum", "base", "refine", "where", "text", "c"];
    public static readonly IReadOnlyList<string> Field = ["type", "offset", "bit", "bits", "unit", "text"];
    public static readonly IReadOnlyList<string> Constant = ["is", "type", "tunable", "unit", "text"];
    public static readonly IReadOnlyList<string> Node = ["params", "streams", "machines", "returns", "rely", "guarantee", "text"];

    public static readonly IReadOnlyList<string> Input =
    [
        "type",
        "unit",
        "text",
        "default",
        "model",
        "per_vehicle",
        "mavlink",
        "dataflash",
        "ulog",
        "cfs",
        "csv",
    ];

    public static readonly IReadOnlyList<string> Stream = ["is", "type", "unit", "text"];
    public static readonly IReadOnlyList<string> Machine = ["initial", "outputs", "states", "text"];
    public static readonly IReadOnlyList<string> InitialChoice = ["if", "state"];
    public static readonly IReadOnlyList<string> Output = ["type", "initial", "unit", "text"];
    public static readonly IReadOnlyList<string> State = ["set", "streams", "machines", "unless", "until", "text"];
    public static readonly IReadOnlyList<string> Transition = ["if", "then", "resume"];
    public static readonly IReadOnlyList<string> Trigger = ["when", "require", "args", "severity", "id", "text"];

    /// <summary>The long form of an <c>assume</c> or <c>prove</c> entry.</summary>
    public static readonly IReadOnlyList<string> Claim = ["is", "args", "id", "text"];

    public static readonly IReadOnlyList<string> Example = ["text", "records", "steps", "fires", "clear"];
    public static readonly IReadOnlyList<string> Cfs = ["app", "api", "clock", "start", "endian", "mids", "includes", "topics", "actions"];
    public static readonly IReadOnlyList<string> Topic = ["mid", "type"];
}
