using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FlightMonitor.Bridge.Csv;

/// <summary>The marks that a table has been seen to put before a fraction.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>A cell cannot be read. The message completes a sentence that starts with the cell's text.</summary>
internal sealed class CellException(string message) : Exception(message);

/// <summary>Turns numbers as people and spreadsheets spell them into the plain spelling.</summary>
internal sealed partial class Numerals(DecimalMarks marks)
{
    private const int Longest = 400;
    private static readonly SearchValues<char> Unusual = SearchValues.Create(",' \u00A0\u202F\u2009\u2019\u2212");

    /// <summary>What a cell proves about its table. <c>1,234</c> proves nothing.</summary>
    public static DecimalMarks MarkOf(string cell) =>
        cell.Length > Longest || CouldBeEither().IsMatch(cell) ? DecimalMarks.None
        : WithPoint().IsMatch(cell) ? (cell.Contains('.') || cell.Contains(',') ? DecimalMarks.Point : DecimalMarks.None)
        : WithComma().IsMatch(cell) ? DecimalMarks.Comma
        : DecimalMarks.None;

    public static bool IsNumber(string cell) =>
        cell.Length <= Longest && (WithPoint().IsMatch(cell) || WithComma().IsMatch(cell) || TryReal(cell, out _));

    public static bool TryReal(ReadOnlySpan<char> plain, out double value)
    {
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        var word = plain.TrimStart("+-");
        value = plain.StartsWith('-') ? double.NegativeInfinity : double.PositiveInfinity;
        return plain.Length - word.Length <= 1 && (word.Equals("inf", StringComparison.OrdinalIgnoreCase) || word is "∞");
    }

    /// <summary>The number times <paramref name="scale"/>, computed in decimal and rounded to the nearest whole.</summary>
    public static bool TryScaled(ReadOnlySpan<char> plain, decimal scale, out long value)
    {
        var fits =
            decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) < (long.MaxValue - 1) / scale;
        value = fits ? (long)Math.Round(number * scale, MidpointRounding.AwayFromZero) : 0;
        return fits;
    }

    /// <summary>The cell with a point for its decimal mark and no grouping; unchanged if it is no number.</summary>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell)
    {
        // Accounting formats write a negative number as (4) or 4-.
        cell = cell switch
        {
            ['(', >= '0' and <= '9', .., ')'] => $"-{cell[1..^1]}",
            [>= '0' and <= '9', .., '-'] => $"-{cell[..^1]}",
            _ => cell,
        };
        if (!marks.HasFlag(DecimalMarks.Comma) && !cell.ContainsAny(Unusual) || cell.Length > Longest)
        {
            return cell;
        }

        var text = cell.ToString();
        var mark =
            CouldBeEither().IsMatch(text) ? marks
            : WithPoint().IsMatch(text) ? DecimalMarks.Point
            : MarkOf(text);
        if (mark is DecimalMarks.Point or DecimalMarks.Comma)
        {
            var point = mark == DecimalMarks.Point ? '.' : ',';
            return string.Concat(text.Where(c => c == point || c == '\u2212' || c != '.' && !Unusual.Contains(c)))
                .Replace(',', '.')
                .Replace('\u2212', '-');
        }

        return CouldBeEither().IsMatch(text)
            ? throw new CellException(
                "could have a decimal mark or a thousands separator, and the other cells do not tell which. "
                    + "Save the numbers with a decimal point and no grouping"
            )
            : cell;
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldBeEither();

    [GeneratedRegex(
        @"^[-+\u2212]?(?=\.?[0-9])([0-9]*|[1-9][0-9]{0,2}([,' \u00A0\u202F\u2009\u2019])[0-9]{3}(\2[0-9]{3})*)(\.[0-9]*)?([eE][-+]?[0-9]+)?$"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^[-+\u2212]?(?=,?[0-9])([0-9]*|[1-9][0-9]{0,2}([.' \u00A0\u202F\u2009\u2019])[0-9]{3}(\2[0-9]{3})*)(,[0-9]+)?([eE][-+]?[0-9]+)?$"
    )]
    private static partial Regex WithComma();
}
