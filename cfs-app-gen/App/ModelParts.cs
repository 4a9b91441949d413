using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.App;

internal sealed record TopicModel(string Name, string Macro, string Mid, int Size, string Reader)
{
    /// <summary>Null if no input reads the topic.</summary>
    public string? Decoder { get; init; }

    public bool GivesTime { get; init; }
}

internal sealed record MessageModel(uint Id, string Decoder);

/// <param name="Blind">It reads an input that the app never gets.</param>
internal sealed record TriggerModel(string Name, string Macro, Severity Level, StructType Arguments, bool Blind)
{
    public required string Place { get; init; }

    public required string Take { get; init; }

    public required string ReportType { get; init; }

    /// <summary>If its verdicts come late, the condition that a step is waiting for one.</summary>
    public string? IsWaiting { get; init; }

    /// <summary>The statements that write its arguments, if it has any.</summary>
    public string? Describe { get; init; }

    public string Severity => Level.ToString().ToLowerInvariant();

    public int SeverityNumber => (int)Level;

    /// <summary>cFE has no warnings, and a warning must not pass for information.</summary>
    public string EventType =>
        Level switch
        {
            Dsl.Checked.Severity.Info => "INFORMATION",
            Dsl.Checked.Severity.Critical => "CRITICAL",
            _ => "ERROR",
        };
}

internal sealed record ActionModel(string Name, TriggerModel Trigger, string Mid, int Code, long CooldownUs, int Size)
{
    public required string Place { get; init; }

    public required string Filler { get; init; }

    public required IReadOnlyList<PayloadValue> Values { get; init; }
}

internal sealed record PayloadValue(string Type, string Literal, int Offset);

internal sealed record TableModel(string File, string ValuesType, string Valid, string Layout, IReadOnlyList<TableValue> Values)
{
    /// <summary>The statements that check its Booleans and enums, if it has any.</summary>
    public string? Checks { get; init; }
}

internal sealed record TableValue(string Member, string Initialiser, string Note);
