namespace FlightMonitor.Api;

/// <summary>How much a firing matters, least first.</summary>
public enum Severity
{
    /// <summary>The spec's <c>info</c>.</summary>
    Info,

    /// <summary>The spec's <c>warning</c>.</summary>
    Warning,

    /// <summary>The spec's <c>error</c>, which is the default.</summary>
    Error,

    /// <summary>The spec's <c>critical</c>.</summary>
    Critical,
}

/// <summary>One rule of a spec.</summary>
public sealed class Trigger
{
    internal Trigger(Dsl.Checked.Trigger trigger) =>
        (Name, Severity, Id, Text) = (trigger.Name, (Severity)trigger.Severity, trigger.Id, trigger.Text);

    /// <summary>Its name in the spec.</summary>
    public string Name { get; }

    /// <summary>Its <c>severity</c>.</summary>
    public Severity Severity { get; }

    /// <summary>Its requirement's <c>id</c>, if it has one.</summary>
    public string? Id { get; }

    /// <summary>Its requirement's <c>text</c>, if it has one.</summary>
    public string? Text { get; }
}
