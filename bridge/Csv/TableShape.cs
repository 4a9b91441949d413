using FlightMonitor.Dsl.Text;
using nietras.SeparatedValues;

namespace FlightMonitor.Bridge.Csv;

/// <summary>What the start of a CSV shows: its separator, its header, and its first rows.</summary>
/// <param name="LinesBeforeRows">The lines of any title, of the header, and of a row of units.</param>
internal sealed record TableShape(char Separator, int LinesBeforeRows, IReadOnlyList<Heading> Headings, IReadOnlyList<string[]> Rows)
{
    public const int MostTitleLines = 100;
    private const int MostSampleRows = 400;

    /// <summary>Whether this is a table at all, and not prose that has commas.</summary>
    public bool IsConvincing =>
        Headings.Any(TimeColumn.IsHeading)
            ? Rows.Count == 0 || Rows.Any(row => row.Any(IsValue))
            : Rows.Count > 0 && Rows.Count(row => row.Length == Headings.Count && row.Any(IsValue)) * 3 >= Rows.Count * 2;

    public static SepReader OpenRows(TextReader text, char separator) =>
        Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .From(text);

    /// <summary>
    /// The header is the row that names the most of <paramref name="wanted"/>, and then the one most like the rows below.
    /// </summary>
    public static TableShape? Find(string head, IEnumerable<string> wanted)
    {
        var keys = wanted.Select(name => Heading.Of(name).Key).ToHashSet();
        var lines = Lines(head);
        (TableShape? Shape, (int, int, int) Score) best = default;
        foreach (var separator in ",;\t| ".Where(separator => separator == ',' || head.Contains(separator)))
        {
            var rows = lines.Select(line => Split(line, separator)).ToList();
            for (var i = 0; i < Math.Min(rows.Count, MostTitleLines); i++)
            {
                // Beside a time column, 'on' and 'y' are names and not Booleans.
                var texts = rows[i].Count(cell => cell.Length > 0 && !IsValue(cell));
                if (
                    texts * 2 <= rows[i].Count(cell => cell.Length > 0)
                    && !rows[i].Any(cell => !IsValue(cell) && TimeColumn.IsHeading(Heading.Of(cell)))
                )
                {
                    continue;
                }

                var headings = rows[i].Select(Heading.Of).ToArray();
                var named = headings.Count(heading => TimeColumn.IsHeading(heading) || keys.Contains(heading.Key));
                var below = rows.Skip(i + 1).Where(row => row.Any(cell => cell.Length > 0) && !row[0].StartsWith('#'));
                var alike = below.Take(4).Count(row => row.Length == headings.Length && row.Any(IsValue));

                // Prose has spaces, so they separate columns only when the rows below say so.
                var score = (named, Math.Min(alike, 1), separator == ' ' ? 0 : texts);
                if ((separator != ' ' || alike > 0 && named > 0) && (best.Shape is null || score.CompareTo(best.Score) > 0))
                {
                    best = (new TableShape(separator, i + 1, headings, [.. below]).WithUnits(rows.ElementAtOrDefault(i + 1)), score);
                }
            }
        }

        return best.Shape;
    }

    public IEnumerable<string> Samples(int column) =>
        Rows.Where(row => column < row.Length && row[column].Length > 0).Select(row => row[column]);

    public DecimalMarks MarksIn(IEnumerable<int> columns) =>
        columns.SelectMany(Samples).Aggregate(DecimalMarks.None, (marks, cell) => marks | Numerals.MarkOf(cell));

    private static bool IsValue(string cell) =>
        cell.Length > 0
        && (
            char.IsLetter(cell[0])
                ? CellValues.IsBoolean(cell) || cell.Equals("nan", StringComparison.OrdinalIgnoreCase)
                : Numerals.IsNumber(cell) || DateTimes.HasClock(cell) || DateTimes.HasDate(cell)
        );

    private static List<string> Lines(string head)
    {
        using var text = new StringReader(head);
        var lines = new List<string>();
        while (lines.Count < MostSampleRows && text.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }

    // Each line stands alone here, so that a stray quote in a title cannot swallow the header.
    private static string[] Split(string line, char separator)
    {
        string[] cells;
        if (line.Contains('"'))
        {
            using var rows = OpenRows(new StringReader(line), separator);
            cells = rows.MoveNext() ? rows.Current[..].ToStringsArray() : [];
        }
        else
        {
            cells = line.Split(separator);
        }

        var kept = cells.Select(cell => cell.Trim());
        return [.. separator == ' ' ? kept.Where((cell, i) => cell.Length > 0 && (i > 0 || cell is not ("#" or "%"))) : kept];
    }

    private TableShape WithUnits(string[]? row)
    {
        if (row is null || row.Length != Headings.Count || row.Any(IsValue) || Rows.Count == 0 || Rows[0] != row)
        {
            return this;
        }

        var units = Array.ConvertAll(row, cell => cell.Trim('(', ')', '[', ']'));
        var isUnits =
            Headings
                .Index()
                .Any(heading => TimeColumn.IsHeading(heading.Item) && TimeColumn.MicrosecondsIn(units[heading.Index]) is not null)
            || row.All(cell => cell is "" or "-" or ['(' or '[', .., ')' or ']'] || Units.Known(cell) is not null);
        return !isUnits
            ? this
            : new(
                Separator,
                LinesBeforeRows + 1,
                [.. Headings.Select((heading, i) => units[i] is "" or "-" ? heading : heading with { Unit = units[i] })],
                [.. Rows.Skip(1)]
            );
    }
}
