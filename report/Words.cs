namespace FlightMonitor.Report;

/// <summary>How every report spells numbers, times and lists.</summary>
internal static class Words
{
    /// <summary>To the millisecond, unless that would hide all of it.</summary>
    public static string Time(long us) => $"{(us / 1e6).ToString(us is > -10_000 and < 10_000 ? "0.0#####" : "0.0##")} s";

    public static string Span(long startUs, long endUs) => startUs == endUs ? $"at {Time(startUs)}" : $"{Time(startUs)} to {Time(endUs)}";

    /// <summary>Four digits. Beside a limit, five, or as many more as it takes to show how it lies to that.</summary>
    public static string Number(double value, double limit = double.NaN)
    {
        if (!double.IsFinite(value) || double.IsInteger(value) && Math.Abs(value) < 1e15)
        {
            return (value + 0.0).ToString();
        }

        var gap = Math.Abs(value - limit);
        for (
            var digits =
                Math.Abs(value) is >= 1e4 and < 1e15 ? (int)Math.Log10(Math.Abs(value)) + 1
                : double.IsNaN(gap) ? 4
                : 5;
            digits < 17;
            digits++
        )
        {
            var rounded = double.Parse(value.ToString($"G{digits}"));
            if (double.IsNaN(gap) || Math.Abs(rounded - value) <= gap / 20)
            {
                return rounded.ToString();
            }
        }

        return value.ToString();
    }

    public static string Quantity(double value, string? unit, double limit = double.NaN) =>
        unit is null || double.IsNaN(value) ? Number(value, limit) : $"{Number(value, limit)} {unit}";

    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c".</summary>
    public static string Listed(IEnumerable<string> items, string conjunction = "and") =>
        items.ToList() switch
        {
            [] => "",
            [var only] => only,
            [.. var most, var last] => $"{string.Join(", ", most)} {conjunction} {last}",
        };

    /// <summary>The spec's own words, inside a sentence.</summary>
    public static string Code(string text) => $"`{text}`";

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A spec's prose on one line.</summary>
    public static string Flat(string text) => text.Trim().Replace('\n', ' ');

    public static string Shortened(string text, int most) =>
        text.Length <= most ? text : $"{text[..(char.IsHighSurrogate(text[most - 1]) ? most - 1 : most)]}…";
}
