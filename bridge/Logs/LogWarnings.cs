namespace FlightMonitor.Bridge.Logs;

/// <summary>Something wrong that was met <paramref name="Count"/> times. Damage is what <c>--strict</c> does not forgive.</summary>
internal sealed record LogWarning(string Code, long Count, string Message, bool IsDamage = false);

/// <summary>Says each thing once: a code keeps its first message and counts the rest.</summary>
internal sealed class LogWarnings
{
    private readonly List<LogWarning> warnings = [];

    public IReadOnlyList<LogWarning> All => warnings;

    public void Add(string code, string message, long count = 1, bool isDamage = false)
    {
        var known = warnings.FindIndex(warning => warning.Code == code);
        if (known < 0)
        {
            warnings.Add(new(code, count, message, isDamage));
        }
        else
        {
            warnings[known] = warnings[known] with { Count = warnings[known].Count + count };
        }
    }
}
