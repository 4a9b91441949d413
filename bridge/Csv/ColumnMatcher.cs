using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Csv;

/// <summary>Finds each wanted column among a table's headings: as spelt, then without its unit, then in any case and punctuation.</summary>
internal static class ColumnMatcher
{
    /// <summary>The place of each wanted column, or -1.</summary>
    /// <exception cref="CellException">Two columns fit equally, or the one that fits is in another unit.</exception>
    public static int[] Match(IReadOnlyList<Heading> headings, IReadOnlyList<WantedColumn> wanted)
    {
        var exact = wanted.Select(column => column.Heading).ToHashSet();
        var places = Enumerable.Range(0, headings.Count).ToList();
        var byText = places.ToLookup(i => headings[i].Text);

        // A column that one input names exactly is not another's by likeness.
        places.RemoveAll(i => exact.Contains(headings[i].Text));
        var byName = places.ToLookup(i => headings[i].Name);
        var byKey = places.Where(i => !exact.Contains(headings[i].Name)).ToLookup(i => headings[i].Key);
        return
        [
            .. wanted.Select(column =>
            {
                var name = Heading.Of(column.Heading);
                var unit = name.Unit ?? column.Unit;
                var fits = new[] { byText[column.Heading], byName[name.Name], byKey[name.Key] }
                    .FirstOrDefault(found => found.Any(), [])
                    .ToList();
                if (fits.Count > 1 && fits.FindAll(i => !Units.Differ(headings[i].Unit, unit)) is [var only])
                {
                    fits = [only];
                }

                return fits switch
                {
                    [] => -1,
                    [var i] when headings[i].Text != column.Heading && Units.Differ(headings[i].Unit, unit) => throw new CellException(
                        $"the column '{headings[i].Text}' is in {headings[i].Unit}, but the input is in {unit}. "
                            + "Convert the column, or give the input that unit and scale it in a stream"
                    ),
                    [var i] => i,
                    _ => throw new CellException(
                        $"columns {fits[0] + 1} ('{headings[fits[0]].Text}') and {fits[1] + 1} ('{headings[fits[1]].Text}') "
                            + $"could both be '{column.Heading}'. Rename one"
                    ),
                };
            }),
        ];
    }
}
