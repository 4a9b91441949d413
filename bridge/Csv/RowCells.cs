using nietras.SeparatedValues;

namespace FlightMonitor.Bridge.Csv;

/// <summary>The cells of a row, by their place under the header.</summary>
internal sealed class RowCells(TableShape table)
{
    private readonly List<int> spaced = [];

    /// <summary>The number of cells, or zero for an empty row. To be called before <see cref="Text"/>.</summary>
    public int Width(SepReader.Row row)
    {
        if (table.Separator == ' ')
        {
            spaced.Clear();
            for (var i = 0; i < row.ColCount; i++)
            {
                if (!row[i].Span.IsEmpty)
                {
                    spaced.Add(i);
                }
            }

            return spaced.Count;
        }

        var last = row.ColCount - 1;
        while (last >= 0 && Text(row, last).IsEmpty)
        {
            last--;
        }

        return last < 0 ? 0 : Math.Max(last + 1, Math.Min(row.ColCount, table.Headings.Count));
    }

    public ReadOnlySpan<char> Text(SepReader.Row row, int place)
    {
        var index =
            table.Separator != ' ' ? place
            : (uint)place < spaced.Count ? spaced[place]
            : -1;
        return (uint)index < row.ColCount ? row[index].Span.Trim() : [];
    }

    // A quote in the middle of a cell, as for inches, would otherwise swallow the rows up to the next one.
    public void CheckQuotes(ReadOnlySpan<char> row, int line)
    {
        var open = false;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] == '"' && (open = !open) && row[..i].TrimEnd(' ') is [.., var before] && before != '"' && before != table.Separator)
            {
                break;
            }
        }

        if (open)
        {
            throw new CellException($"a quote in row {line} is not closed. Put the whole cell in quotes, and double each quote inside it");
        }
    }
}
