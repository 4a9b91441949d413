using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using nietras.SeparatedValues;

namespace FlightMonitor.Bridge.Csv;

/// <summary>A sink that takes every column but the time, each cell as the type that it seems to be.</summary>
internal interface IWholeTableSink
{
    /// <summary>Called before the rows, whose cells index <paramref name="columns"/>.</summary>
    void FoundTable(IReadOnlyList<Heading> headings, IReadOnlyList<int> columns);
}

/// <summary>Reads a table whose columns are inputs and whose rows are records.</summary>
internal sealed class CsvReader(ByteSource source, LogOptions options, ILogSink sink) : LogReader(source, sink)
{
    public static readonly LogFormat Csv = new(
        "csv",
        SourceKind.Csv,
        Judge,
        (source, options, sink) => new CsvReader(source, options, sink)
    );

    private const int LongestHead = 4 << 20;
    private const int RowsInBatch = 2048;

    private SepReader? rows;
    private TableShape table = null!;
    private RowCells split = null!;
    private TimeColumn? time;
    private Numerals numerals = null!;
    private CellValues values = null!;
    private (int Column, int Place, WantedColumn? Wanted)[] used = [];
    private Cell[] cells = [];
    private bool[] numeric = [];
    private long rowCount;
    private int line;
    private int linesInCells;

    public override IMessageCatalog Catalog { get; } = new LogCatalog();

    public override void Dispose()
    {
        rows?.Dispose();
        base.Dispose();
    }

    protected override bool ReadBatch()
    {
        try
        {
            rows ??= Begin();
            for (var i = 0; i < RowsInBatch; i++)
            {
                if (!rows.MoveNext())
                {
                    return rowCount > 0 ? false : throw Refusal("the table has a header and no rows");
                }

                ReadRow(rows.Current);
            }

            return true;
        }
        catch (CellException e)
        {
            throw Refusal(e.Message);
        }
        catch (NotSupportedException)
        {
            line++;
            throw Refusal("this row is over 4 million characters long, or a quote in it is never closed");
        }
    }

    private static Likeness Judge(ReadOnlySpan<byte> head, LogOptions options)
    {
        var text = DecodedText.Decode(head[..Math.Min(head.Length, LogFormats.HeadSize)]);
        if (text.AsSpan().IndexOfAnyInRange('\0', '\b') is >= 0 and var binary)
        {
            // It may be a table that a loss of power has left a hole in.
            return text.AsSpan(0, binary).Contains('\n') && TableShape.Find(text[..binary], []) is { IsConvincing: true }
                ? Likeness.Possible
                : Likeness.None;
        }

        // The header of a very wide table may not even end within the head.
        var wide = head.Length >= LogFormats.HeadSize && text.AsSpan().Count('\n') < 3 && text.AsSpan().CountAny(',', ';', '\t') > 100;
        return wide || TableShape.Find(text, []) is { } shape && (shape.IsConvincing || options.PeriodUs is not null)
            ? Likeness.Possible
            : Likeness.None;
    }

    private SepReader Begin()
    {
        var head = Source.Peek(LogFormats.HeadSize);
        head =
            head.Length < LogFormats.HeadSize || head[..LogFormats.HeadSize].Count((byte)'\n') > TableShape.MostTitleLines * 2
                ? head[..Math.Min(head.Length, LogFormats.HeadSize)]
                : Source.Peek(LongestHead);
        var text = DecodedText.Decode(head[..Math.Min(head.Length, LongestHead)]);
        line = 1;
        if (head.Length is LogFormats.HeadSize or >= LongestHead)
        {
            var end = text.AsSpan().LastIndexOfAny('\n', '\r');
            text = end >= 0 ? text[..end] : throw Refusal($"the first line is over {LongestHead >> 20} MiB long");
        }

        table =
            TableShape.Find(text, Sink.Columns.Select(column => column.Heading))
            ?? throw Refusal("the table has no header. Add a first row that names the columns");
        line = table.LinesBeforeRows;
        split = new(table);
        ChooseColumns();
        var reader = new DecodedText(Source);
        SkipLines(reader, table.LinesBeforeRows);
        return TableShape.OpenRows(reader, table.Separator);
    }

    private void ChooseColumns()
    {
        time = TimeColumn.Find(table, Source.Path, Warnings);
        var all = Enumerable.Range(0, table.Headings.Count);
        if (Sink is IWholeTableSink whole)
        {
            used =
            [
                .. all.Where(i => i != time?.Index && i != time?.DateIndex && table.Headings[i].Text.Length > 0)
                    .Select((place, i) => (i, place, (WantedColumn?)null)),
            ];
            numeric = [.. all.Select(i => table.Samples(i).Take(3).Any(Numerals.IsNumber))];
            whole.FoundTable(table.Headings, [.. used.Select(column => column.Place)]);
        }
        else
        {
            if (time is null && options.PeriodUs is null)
            {
                throw Refusal(
                    "the table has no time column. Name one time (seconds), time_ms or time_us, or give the time between rows "
                        + $"with --period. Its columns are {string.Join(", ", table.Headings.Take(12).Select(heading => Quoted(heading.Text)))}"
                );
            }

            var places = ColumnMatcher.Match(table.Headings, Sink.Columns);
            used = [.. Sink.Columns.Select((column, i) => (i, Place: places[i], (WantedColumn?)column)).Where(column => column.Place >= 0)];
            Sink.FoundColumns([.. table.Headings.Select(heading => heading.Text)], [.. places.Select(place => place >= 0)]);
        }

        if (time is not null && options.PeriodUs is not null)
        {
            Warnings.Add(
                "period-ignored",
                $"--period was ignored, because the column {Quoted(table.Headings[time.Index].Text)} gives the time."
            );
        }

        // A column that nobody reads may hold anything, so it cannot turn a point into a thousands separator.
        var marks = table.MarksIn(used.Select(column => column.Place).Concat(time is null ? [] : [time.Index]));
        var hasPoints = used.SelectMany(column => table.Samples(column.Place)).Any(cell => cell.Contains('.'));
        numerals = new(marks != DecimalMarks.None || hasPoints ? marks : table.MarksIn(all));
        values = new(numerals);
        cells = new Cell[used.Length];
    }

    private void SkipLines(TextReader text, int count)
    {
        Span<char> one = stackalloc char[1];
        for (var before = '\0'; count > 0 && text.Read(one) == 1; before = one[0])
        {
            count -= one[0] == '\r' || one[0] == '\n' && before != '\r' ? 1 : 0;
        }

        var feed = Source.Peek(4);
        if (one[0] == '\r' && feed[..Math.Min(feed.Length, 4)].TrimStart((byte)0).StartsWith((byte)'\n'))
        {
            text.Read(one);
        }
    }

    private void ReadRow(SepReader.Row row)
    {
        (line, linesInCells) = (line + linesInCells + 1, 0);
        if (row.Span.ContainsAny('\r', '\n'))
        {
            split.CheckQuotes(row.Span, line);
            linesInCells = Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
        }

        var width = split.Width(row);
        if (row.Span.IndexOf("\0\0") >= 0)
        {
            Warnings.Add("damage", $"Skipped row {line}, which has a run of zero bytes in it.", isDamage: true);
            return;
        }

        if (width == 0 || IsNoRecord(row, width))
        {
            return;
        }

        var (place, count) = (time?.Index ?? 0, 0);
        try
        {
            var stamp = time is null ? (long)Int128.Min((Int128)rowCount * (options.PeriodUs ?? 0), long.MaxValue) : Stamp(row, time);
            foreach (var column in used)
            {
                place = column.Place;
                if (split.Text(row, place) is not { IsEmpty: false } text)
                {
                    continue;
                }

                if ((column.Wanted is null ? values.Guess(text) : values.Read(text, column.Wanted)) is { } value)
                {
                    cells[count++] = new(column.Column, value);
                }
                else if (numeric[place])
                {
                    Warnings.Add(
                        "not-a-number",
                        $"Row {line} has {Quoted(text.ToString())} among the numbers of {Quoted(table.Headings[place].Text)}."
                    );
                }
            }

            rowCount++;
            Timeline.Row(stamp, cells.AsSpan(0, count));
        }
        catch (CellException e)
        {
            throw Refusal(
                $"row {line}, column {place + 1} ({Quoted(table.Headings[place].Text)}): {Quoted(split.Text(row, place).ToString())} {e.Message}"
            );
        }
    }

    private long Stamp(SepReader.Row row, TimeColumn column)
    {
        if (split.Text(row, column.Index) is not { IsEmpty: false } text)
        {
            Warnings.Add("empty-time", $"Row {line} has no time, so it took the time of the row before it.");
            return Timeline.NoStamp;
        }

        var stamp = column.Read(text, split.Text(row, column.DateIndex), numerals);
        UtcOffsetUs = column.IsUnixTime(stamp) ? 0 : null;
        return stamp;
    }

    // Comments, and the header again where files were joined.
    private bool IsNoRecord(SepReader.Row row, int width)
    {
        var first = split.Text(row, 0);
        var key = time?.Index ?? (used.Length > 0 ? used[0].Place : 0);
        if (
            first is ['#', ' ', ..]
            || first is ['#', ..] && width != table.Headings.Count
            || split.Text(row, key).TrimStart('\uFEFF') is { IsEmpty: false } text && text.SequenceEqual(table.Headings[key].Text)
        )
        {
            return true;
        }

        if (width > table.Headings.Count)
        {
            throw Refusal(
                $"row {line} has {width} cells, but the header has {table.Headings.Count}."
                    + (
                        table.Separator == ','
                            ? " If its numbers have decimal commas, quote them or separate the cells with semicolons"
                            : ""
                    )
            );
        }

        if (width < table.Headings.Count && table.Headings[width].Text.Length > 0)
        {
            Warnings.Add("short-row", $"Row {line} has {width} of the {table.Headings.Count} cells. The rest were taken as empty.");
        }

        return false;
    }

    private static string Quoted(string text) => text.Length > 60 ? $"'{text[..60]}...'" : $"'{text}'";

    private UserErrorException Refusal(string cause) => new($"{Source.Path}:{line}: {cause}{(cause[^1] is '.' or '?' ? "" : ".")}");
}
