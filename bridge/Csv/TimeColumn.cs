using System.Globalization;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Csv;

/// <summary>The column that gives each row its time, with the column of dates that it may need.</summary>
internal sealed class TimeColumn
{
    private const long DayUs = 86_400_000_000;
    private const long SpreadsheetEpochDays = 25_569;

    // In order of preference.
    private static readonly (string Key, string? Unit)[] Names =
    [
        ("time_us", "us"),
        ("time_ms", "ms"),
        ("time_s", "s"),
        ("time", "s"),
        ("time_ns", "ns"),
        ("timeus", "us"),
        ("timems", "ms"),
        ("time_usec", "us"),
        ("time_sec", "s"),
        ("time_boot_ms", "ms"),
        ("timestamp_us", "us"),
        ("timestamp_ms", "ms"),
        ("timestamp_s", "s"),
        ("timestamp_ns", "ns"),
        ("timestamp", null),
        ("time_stamp", null),
        ("datetime", null),
        ("date_time", null),
    ];

    private readonly DateTimes? dates;
    private readonly long wholeScale;
    private readonly decimal scale;

    private TimeColumn(int index, int dateIndex, decimal scale, DateTimes? dates)
    {
        (Index, DateIndex, this.scale, this.dates) = (index, dateIndex, scale, dates);
        wholeScale = scale >= 1 ? (long)scale : 0;
    }

    public int Index { get; }

    /// <summary>The column of dates beside a column of times of day, or -1.</summary>
    public int DateIndex { get; }

    public static bool IsHeading(Heading heading) => Array.Exists(Names, name => name.Key == heading.Key);

    public static decimal? MicrosecondsIn(string? unit) =>
        Units.Known(unit) switch
        {
            "ns" => 0.001m,
            "days" => DayUs,
            var known => Units.MicrosecondsIn(known),
        };

    /// <summary>Null if the table has no time column.</summary>
    /// <exception cref="CellException">The unit cannot be told.</exception>
    public static TimeColumn? Find(TableShape table, string path, LogWarnings warnings)
    {
        var columns = Enumerable.Range(0, table.Headings.Count).ToList();
        var (index, unit) = Names
            .Select(name => (Index: columns.FindIndex(i => table.Headings[i].Key == name.Key), name.Unit))
            .FirstOrDefault(name => name.Index >= 0, (-1, null));
        string First(int column) => table.Samples(column).FirstOrDefault("");
        index = index >= 0 ? index : columns.FindIndex(i => DateTimes.HasDate(First(i)) && DateTimes.HasClock(First(i)));
        if (index < 0)
        {
            return null;
        }

        if (DateTimes.HasClock(First(index)) || DateTimes.HasDate(First(index)) && !Numerals.IsNumber(First(index)))
        {
            var date = DateTimes.HasDate(First(index)) ? -1 : columns.FindIndex(i => table.Headings[i].Key == "date");
            return new(index, date, 0, new(table.Samples(date < 0 ? index : date)));
        }

        var heading = table.Headings[index];
        if (heading is { Unit: null, Key: "time" or "timestamp" or "datetime" or "date_time" } && LookLikeDays(table.Samples(index)))
        {
            throw new CellException(
                $"the column '{heading.Text}' could hold seconds, or a spreadsheet's dates as numbers. Name it time_s or 'time (days)'"
            );
        }

        unit =
            heading.Unit is null || heading.Unit.Equals("utc", StringComparison.OrdinalIgnoreCase)
                ? unit ?? UnitOfTimestamps(table.Samples(index), path, heading, warnings)
                : heading.Unit;
        return new(index, -1, MicrosecondsIn(unit) ?? throw UnknownUnit(heading), null);
    }

    /// <summary>Whether a stamp counts from 1970.</summary>
    public bool IsUnixTime(long stampUs) => dates?.IsUnixTime ?? stampUs is > 1_000_000_000_000_000 and < 4_000_000_000_000_000;

    public long Read(ReadOnlySpan<char> cell, ReadOnlySpan<char> date, Numerals numerals)
    {
        if (dates is not null)
        {
            return dates.Read(date.IsEmpty ? cell.ToString() : $"{date} {cell}");
        }

        // A spreadsheet counts days from 1899, and keeps them to about a millisecond.
        if (scale == DayUs && Numerals.TryScaled(numerals.Plain(cell), DayUs / 1000, out var ms) && Math.Abs(ms) < long.MaxValue / 2000)
        {
            return (ms * 1000) - (SpreadsheetEpochDays * DayUs);
        }

        if (
            wholeScale > 0
            && long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            && whole < long.MaxValue / wholeScale
        )
        {
            return whole * wholeScale;
        }

        return Numerals.TryScaled(numerals.Plain(cell), scale, out var us) ? us : throw new CellException("is not a time");
    }

    private static CellException UnknownUnit(Heading heading) =>
        new($"the unit of the column '{heading.Text}' cannot be told. Name it time_s, time_ms or time_us");

    // Days of this century, with more decimals and smaller steps than seconds would have.
    private static bool LookLikeDays(IEnumerable<string> samples)
    {
        var values = Values(samples);
        return values is [> 36_526 and < 73_050, _, ..]
            && values[^1] - values[0] < 0.0009 * values.Count
            && values.Exists(value => Math.Abs(value - Math.Round(value, 6)) > 1e-9);
    }

    private static List<double> Values(IEnumerable<string> samples) =>
        [.. samples.Select(sample => Numerals.TryReal(sample.Replace(',', '.'), out var value) ? value : 0)];

    // ulog2csv writes microseconds since boot under `timestamp`; other tools write seconds, or Unix time in any unit.
    private static string UnitOfTimestamps(IEnumerable<string> samples, string path, Heading heading, LogWarnings warnings)
    {
        var values = Values(samples);
        var steps = values.Zip(values.Skip(1), (a, b) => b - a).Where(step => step > 0).Order().ToList();
        var fine = steps.Count > 0 && steps[steps.Count / 2] < 100;
        var unit = values.Find(value => value > 0) switch
        {
            > 1e18 and < 4e18 => "ns",
            > 1e15 and < 4e15 => "us",
            > 1e12 and < 4e12 => "ms",
            > 1e9 and < 4e9 when fine => "s",
            _ => null,
        };
        if (unit is not null)
        {
            return unit;
        }

        unit =
            values.Exists(value => value != Math.Floor(value)) ? "seconds"
            : fine ? throw UnknownUnit(heading)
            : "microseconds";
        if (unit == "seconds" || Path.GetFileNameWithoutExtension(path) is not [.., '_', >= '0' and <= '9'])
        {
            warnings.Add(
                "time-unit-assumed",
                $"The column '{heading.Text}' was read as {unit}. To be sure, name it time_s, time_ms or time_us."
            );
        }

        return unit;
    }
}
