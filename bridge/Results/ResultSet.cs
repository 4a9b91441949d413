using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.Results;

/// <summary>All that one command found. It is plain data, so that saved results can be read back into it and rendered again.</summary>
internal sealed record ResultSet(SpecIdentity Spec, IReadOnlyList<RunOutcome> Runs)
{
    /// <summary>The logs that could not be used.</summary>
    public IReadOnlyList<LogFailure> Failures { get; init; } = [];

    public Provenance? Provenance { get; init; }
}

internal sealed record SpecIdentity(string Name, string Path, string? Sha256)
{
    public string? Description { get; init; }

    /// <summary>The constants that <c>--set</c> overrode.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    /// <summary>Null unless an output needs it.</summary>
    public SpecSheet? Sheet { get; init; }
}

/// <param name="Sha256">Null unless an output needs it, and for a live link.</param>
/// <param name="StartUtc">The moment of the run's time 0, where the log tells it.</param>
internal sealed record LogIdentity(string Path, string Format, string? Sha256, DateTime? StartUtc);

internal sealed record LogFailure(string Path, string Message);

/// <summary>One monitor's run over one vehicle, or one fleet, between two jumps in a log's time.</summary>
internal sealed record RunOutcome
{
    /// <summary>The most of a vehicle's own messages that a run keeps.</summary>
    public const int MostTexts = 1000;

    public required LogIdentity Log { get; init; }

    /// <summary>Every log of a merged flight, of which <see cref="Log"/> is the first; otherwise empty.</summary>
    public IReadOnlyList<LogIdentity> MergedLogs { get; init; } = [];

    /// <summary>How many jumps in time come before this run in its log.</summary>
    public int Segment { get; init; }

    /// <summary>The MAVLink vehicle. Null for a fleet, and for other formats.</summary>
    public Origin? Vehicle { get; init; }

    public required long Steps { get; init; }

    public required long DurationUs { get; init; }

    /// <summary>Arithmetic faults, such as a division by zero.</summary>
    public long Faults { get; init; }

    public required IReadOnlyList<InputOutcome> Inputs { get; init; }

    public required IReadOnlyList<TriggerOutcome> Triggers { get; init; }

    /// <summary>Those about the whole log are in each of its runs.</summary>
    public IReadOnlyList<LogWarning> Warnings { get; init; } = [];

    public IReadOnlyList<VehicleText> Texts { get; init; } = [];

    /// <summary>Whether a clear trigger whose premise never held would have been marked so.</summary>
    public bool PremisesChecked { get; init; }

    /// <summary>Empty unless an output needs them.</summary>
    public IReadOnlyList<MachineOutcome> Machines { get; init; } = [];
}

/// <param name="Note">Why it had no update, and what the log has instead.</param>
internal sealed record InputOutcome(string Name, long Updates, string? Note = null)
{
    public Arrival? Arrival { get; init; }
}
