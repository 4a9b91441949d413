using System.Globalization;
using System.Text.RegularExpressions;

namespace FlightMonitor.Bridge.Csv;

/// <summary>Reads a column of dates and times, or of times of day, as microseconds. A time with no zone is UTC.</summary>
internal sealed partial class DateTimes
{
    private const long DayUs = 86_400_000_000;

    private bool? dayFirst;
    private (string Text, long Day, long OtherDay)? latest;
    private long latestClock;
    private long midnights;

    /// <summary>The first rows may show whether the day or the month comes first.</summary>
    public DateTimes(IEnumerable<string> samples)
    {
        foreach (var match in samples.Select(sample => YearLast().Match(sample)).Where(match => match.Success))
        {
            dayFirst ??=
                Number(match, "a") > 12 ? true
                : Number(match, "b") > 12 ? false
                : null;
        }
    }

    /// <summary>Whether the stamps so far are Unix time.</summary>
    public bool IsUnixTime => latest is { } date && date.Day == date.OtherDay && ShiftUs == 0;

    // Keeps time continuous when the order of day and month turns out to be the other one.
    private long ShiftUs { get; set; }

    public static bool HasClock(string cell) => cell.Length < 80 && Clock().IsMatch(cell);

    public static bool HasDate(string cell) =>
        cell.Length < 80 && (YearFirst().IsMatch(cell) || YearLast().IsMatch(cell) || MonthName().IsMatch(cell));

    public long Read(string cell)
    {
        var clock = cell.Length < 80 ? Clock().Match(cell) : Match.Empty;
        var date = (clock.Success ? cell[..clock.Index] : cell).TrimEnd(' ', ',', 'T', 't', '_');
        if (!clock.Success && !HasDate(cell))
        {
            throw Unreadable();
        }

        var time = clock.Success ? TimeOfDay(clock, date.Length > 0) : 0;
        if (date.Length > 0)
        {
            return (DayOf(date) * DayUs) + time + ShiftUs;
        }

        midnights += latestClock - time > DayUs * 23 / 24 && latestClock < DayUs ? 1 : 0;
        latestClock = time;
        return (midnights * DayUs) + time;
    }

    private static CellException Unreadable() => new("is not a date and time. Write it like 2024-05-01 10:00:00.250");

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static long TimeOfDay(Match clock, bool dated)
    {
        long hours = Number(clock, "h"),
            minutes = Number(clock, "m"),
            seconds = Number(clock, "s");
        var half = clock.Groups["half"].Value.ToUpperInvariant();
        if (!clock.Groups["s"].Success && !dated && half.Length == 0)
        {
            (hours, minutes, seconds) = clock.Groups["f"].Success
                ? (0, hours, minutes)
                : throw new CellException("could be hours and minutes, or minutes and seconds. Write all three, like 00:01:30");
        }
        else if (minutes > 59 || dated && hours > 24 || half.Length > 0 && hours > 12)
        {
            throw Unreadable();
        }

        hours = half.Length == 0 ? hours : (hours % 12) + (half == "P" ? 12 : 0);
        var zone = ((Number(clock, "zh") * 60) + Number(clock, "zm")) * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        return seconds <= 60 && Numerals.TryScaled("0." + clock.Groups["f"].Value, 1_000_000, out var fraction)
            ? (((((hours * 60) + minutes - zone) * 60) + seconds) * 1_000_000) + fraction
            : throw Unreadable();
    }

    private static long? Day(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? (new DateTime(year, month, day) - DateTime.UnixEpoch).Days
            : null;

    private long DayOf(string date)
    {
        if (latest?.Text == date)
        {
            return latest.Value.Day;
        }

        var (day, other) = Readings(date);
        if (latest is { } before && before.Day != before.OtherDay)
        {
            // The log has passed midnight: the right order of day and month is the one that makes this the next day.
            var numbers = YearLast().Match(date);
            var year = FullYear(numbers);
            var dayLeads = Day(year, Number(numbers, "b"), Number(numbers, "a")) - before.Day is 0 or 1;
            var monthLeads = Day(year, Number(numbers, "a"), Number(numbers, "b")) - before.OtherDay is 0 or 1;
            if (dayLeads == monthLeads)
            {
                throw new CellException("could start with the day or the month. Write dates like 2024-05-01");
            }

            (dayFirst, ShiftUs) = (dayLeads, dayLeads ? 0 : (before.Day - before.OtherDay) * DayUs);
            (day, other) = Readings(date);
        }

        latest = (date, day, other);
        return day;
    }

    private static int FullYear(Match date) => Number(date, "y") + (date.Groups["y"].Length == 2 ? 2000 : 0);

    // The day since 1970 if the day comes first and if the month does; twice the same where that is known.
    private (long Day, long Other) Readings(string date)
    {
        long? day,
            other;
        if (YearFirst().Match(date) is { Success: true } iso && iso.Length == date.Length)
        {
            day = other = Day(Number(iso, "y"), Number(iso, "a"), Number(iso, "b"));
        }
        else if (YearLast().Match(date) is { Success: true } local && local.Length == date.Length)
        {
            var order = date.Contains('.') ? true : dayFirst;
            day = order == false ? null : Day(FullYear(local), Number(local, "b"), Number(local, "a"));
            other = order == true ? null : Day(FullYear(local), Number(local, "a"), Number(local, "b"));
        }
        else
        {
            day = other =
                MonthName().IsMatch(date) && DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var named)
                    ? Day(named.Year, named.Month, named.Day)
                    : null;
        }

        return (day ?? other ?? throw Unreadable(), other ?? day!.Value);
    }

    [GeneratedRegex(
        @"(?<![0-9:+-])(?<h>[0-9]{1,4}):(?<m>[0-9]{2})(:(?<s>[0-9]{2}))?([.,](?<f>[0-9]+))?(\s?(?<half>[ap])\.?m\.?)?"
            + @"\s?(z|utc|gmt)?((?<sign>[-+])(?<zh>[0-9]{2})(:?(?<zm>[0-9]{2}))?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex("^(?<y>[0-9]{4})[-/.](?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})")]
    private static partial Regex YearFirst();

    [GeneratedRegex("^(?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})[-/.](?<y>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*[0-9]{2}", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();
}
