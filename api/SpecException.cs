namespace FlightMonitor.Api;

/// <summary>A spec cannot be used. The message is all of its errors.</summary>
public sealed class SpecException : Exception
{
    internal SpecException(IReadOnlyList<string> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    /// <summary>Each error as <c>monitor check</c> prints it: its place, its cause and how to mend it.</summary>
    public IReadOnlyList<string> Errors { get; }
}
