using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Fuzz.Targets;

/// <summary>A parser to fuzz, with good inputs to start from and words of its language.</summary>
internal sealed record FuzzTarget(string Name, Func<IEnumerable<byte[]>> Seeds, Action<byte[]> Parse, params string[] Words)
{
    public static IReadOnlyList<FuzzTarget> All { get; } = [.. LogTargets.All, .. SpecTargets.All, .. FileTargets.All];

    /// <summary>Null if the input was read, or refused with a message for the user.</summary>
    public Exception? Failure(byte[] input)
    {
        try
        {
            Parse(input);
            return null;
        }
        catch (Exception e)
        {
            return e is UserErrorException ? null : e;
        }
    }
}
