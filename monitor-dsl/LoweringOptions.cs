using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl;

/// <summary>What a step program is for. With none of these set, it is the program that flies.</summary>
internal sealed record LoweringOptions
{
    public static readonly LoweringOptions Flight = new();

    /// <summary>Keep every stream, machine and output readable after each step, for a trace.</summary>
    public bool Traces { get; init; }

    /// <summary>
    /// Further expressions of the spec to keep readable: any part of a trigger or a top-level stream, or an expression built over
    /// such parts. Not one inside a loop, a node's body, <c>restart</c> or <c>activate</c>.
    /// </summary>
    public IReadOnlyList<Expr> Probes { get; init; } = [];

    /// <summary>An input's <c>model</c> stands in for it.</summary>
    public bool UsesModels { get; init; }

    /// <summary>Every input has arrived by step 0, so nothing waits.</summary>
    public bool AssumesArrival { get; init; }

    /// <summary>Watch each call's contract and each refined stream too.</summary>
    public bool WatchesContracts { get; init; }
}
