using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Where an expression stands: what makes its memory advance and restart, and the loops around it.</summary>
internal sealed record Context(string Name)
{
    /// <summary>Inside a node call, a machine, <c>activate</c> or <c>restart</c>, all memory starts together, with <see cref="Active"/>.</summary>
    public bool StartsWhole { get; init; }

    public Expr? Active { get; init; }

    public Expr? Reset { get; init; }

    /// <summary>Whether it can sit out a step after it has started, so that it must count its own steps.</summary>
    public bool CanPause { get; init; }

    public IReadOnlyList<LoopVariable> Loops { get; init; } = [];

    /// <summary>Inside a loop that the spec did not write.</summary>
    public bool IsImplied { get; init; }

    /// <summary>The innermost state whose body this is in.</summary>
    public MachineState? State { get; init; }
}
