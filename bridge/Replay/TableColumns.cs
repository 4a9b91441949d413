using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Replay;

/// <summary>
/// The columns that a monitor looks for in a table: one for each part of each input, under each heading that it may have.
/// </summary>
internal sealed class TableColumns
{
    private readonly Dictionary<Input, string> lacking = [];
    private IReadOnlyList<string> headings = [];

    /// <param name="slot">For one vehicle's table in a merged flight, its slot. Its headings then have no index for the vehicle.</param>
    public TableColumns(CompiledMonitor monitor, int? slot)
    {
        var columns = monitor
            .Leaves.Where(leaf => !leaf.Input.PerVehicle || (slot ?? leaf.Slot) == leaf.Slot)
            .SelectMany(leaf => leaf.Input.CsvHeadings.Select(heading => (Leaf: leaf, Heading: heading + PartOf(leaf))))
            .ToList();
        Wanted = columns.ConvertAll(column => new WantedColumn(column.Heading, column.Leaf.Type, column.Leaf.Input.Unit));
        Leaves = [.. columns.Select(column => column.Leaf)];

        string PartOf(InputLeaf leaf) =>
            leaf.Path[(leaf.Input.PerVehicle && slot is not null ? leaf.Path.IndexOf(']') + 1 : leaf.Input.Name.Length)..];
    }

    public IReadOnlyList<WantedColumn> Wanted { get; }

    /// <summary>
    /// What each of <see cref="Wanted"/> updates. Of several headings for one part, only the first that the table has does.
    /// </summary>
    public InputLeaf?[] Leaves { get; }

    /// <summary>Takes note of the table's header, and gives the inputs that it cannot feed.</summary>
    public IReadOnlyList<Input> Settle(IReadOnlyList<string> tableHeadings, IReadOnlyList<bool> found)
    {
        headings = tableHeadings;
        InputLeaf[] wanted = [.. Leaves.OfType<InputLeaf>()];
        var fed = new HashSet<int>();
        for (var i = 0; i < wanted.Length; i++)
        {
            Leaves[i] = found[i] && fed.Add(wanted[i].Index) ? wanted[i] : null;
        }

        foreach (var i in Enumerable.Range(0, wanted.Length).Where(i => !fed.Contains(wanted[i].Index)))
        {
            lacking.TryAdd(wanted[i].Input, Wanted[i].Heading);
        }

        var present = Leaves.Select(leaf => leaf?.Input).ToHashSet();
        return [.. lacking.Keys.Where(input => input.Default is null && !(input.PerVehicle && present.Contains(input)))];
    }

    public string Explain(Input input) =>
        lacking.TryGetValue(input, out var heading)
            ? $"The table has no column '{heading}'. {Spelling.Suggest(heading, headings) ?? $"It has {Feeder.Some(headings)}."}"
            : "Its column has no value in this run.";
}
