namespace FlightMonitor.Dsl.Text;

/// <summary>Well-known units. Nothing is ever converted: they serve to notice that two sources disagree.</summary>
internal static class Units
{
    // Spellings of one unit share a line.
    private static readonly string[][] Spellings =
    [
        ["s", "sec", "secs", "second", "seconds"],
        ["ms", "msec", "millis", "milliseconds"],
        ["us", "µs", "μs", "usec", "micros", "microseconds"],
        ["ns", "nsec", "nanoseconds"],
        ["min", "minutes"],
        ["h", "hours"],
        ["days"],
        ["V", "volt", "volts"],
        ["mV"],
        ["A", "amp", "amps"],
        ["mA"],
        ["cA"],
        ["Ah"],
        ["mAh"],
        ["W"],
        ["kW"],
        ["m", "metres", "meters"],
        ["cm"],
        ["mm"],
        ["km"],
        ["ft", "feet"],
        ["m/s", "mps"],
        ["cm/s"],
        ["mm/s"],
        ["km/h", "kmh", "kph"],
        ["mph"],
        ["kt", "kn", "kts", "knots"],
        ["ft/s"],
        ["deg", "°", "degrees"],
        ["cdeg"],
        ["degE7"],
        ["rad", "radians"],
        ["deg/s", "°/s"],
        ["rad/s"],
        ["mrad/s"],
        ["degC", "°C"],
        ["cdegC"],
        ["degF", "°F"],
        ["K"],
        ["Pa"],
        ["hPa", "mbar"],
        ["kPa"],
        ["bar"],
        ["psi"],
    ];

    /// <summary>A well-known unit's usual spelling, or null.</summary>
    public static string? Known(string? unit) =>
        Array.Find(Spellings, spellings => spellings.Contains(unit, StringComparer.OrdinalIgnoreCase))?[0];

    /// <summary>Whether both are well known, and are not the same.</summary>
    public static bool Differ(string? a, string? b) => a != b && Known(a) is { } one && Known(b) is { } other && one != other;

    /// <summary>The length of a unit that a duration may end in, or null for any other text.</summary>
    public static decimal? MicrosecondsIn(string? unit) =>
        unit switch
        {
            "us" or "\u00B5s" or "\u03BCs" => 1,
            "ms" => 1_000,
            "s" => 1_000_000,
            "min" => 60_000_000,
            "h" => 3_600_000_000,
            _ => null,
        };
}
