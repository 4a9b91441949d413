namespace FlightMonitor.Report.Html.Charts;

/// <summary>Maps a range of values onto 0 to 1.</summary>
internal sealed record Scale(double Low, double High)
{
    /// <summary>The width of every chart's drawing, in its own units. The script counts on it.</summary>
    public const int Width = 100_000;

    /// <summary>A range that holds some values, with a little room around them.</summary>
    public static Scale Around(IReadOnlyList<double> values)
    {
        var (low, high) = values.Count == 0 ? (0, 1) : (values.Min(), values.Max());
        var room = high > low ? (high / 2 - low / 2) / 5 : Math.Max(Math.Abs(low) / 10, 1);
        return new(Math.Max(low - room, double.MinValue), Math.Min(high + room, double.MaxValue));
    }

    // Halved, since the distance between two doubles need not be one.
    public double Share(double value) => High / 2 > Low / 2 ? Math.Clamp((value / 2 - Low / 2) / (High / 2 - Low / 2), 0, 1) : 0;

    public long X(double value) => (long)Math.Round(Share(value) * Width);

    /// <summary>Round values in the range, no more than one over the number asked for.</summary>
    public IEnumerable<double> Ticks(int count)
    {
        var rough = High / count - Low / count;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        return Enumerable
            .Range(0, count + 1)
            .Select(i => (Math.Ceiling(Low / step) + i) * step)
            .Where(tick => tick <= High)
            .Select(tick => double.Parse($"{tick:G14}") + 0.0)
            .Distinct();
    }
}
