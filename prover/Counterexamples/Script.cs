using System.Buffers;
using System.Text;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Counterexamples;

/// <summary>One row of a log, on the way to a step. Its cells are by the index of the input leaf.</summary>
/// <param name="Modelled">The leaves that it is to give their models' values.</param>
internal sealed record Row(int Step, long TimeUs, Dictionary<int, Scalar> Cells, List<int> Modelled);

/// <summary>The rows of a log that make a monitor take the steps of a trace, under the spec's own <c>step</c>.</summary>
internal sealed class Script
{
    private const int MostRows = 100_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly CheckedSpec spec;

    public Script(SpecModel model, Valuation trace, IReadOnlyDictionary<Term, Scalar> defaults)
    {
        var host = model.Host;
        spec = model.Spec;
        var stepper = new Stepper(
            model.System,
            host.Slots.SelectMany(slot => slot.Values.Append(slot.Fresh).Append(slot.UpdatedUs))
                .Concat([host.Time, host.IsTick, host.AtEnd])
                .Select(model.Rewrite)
        );
        Scalar Now(Term term) => stepper[model.Rewrite(term)];
        foreach (var (step, _) in stepper.Follow(trace).Index())
        {
            var time = host.IsTimed ? Now(host.Time).Bits : host.PlainTime(step);
            var isRecord = !Now(host.IsTick).IsTrue && !Now(host.AtEnd).IsTrue;
            SortedDictionary<long, Row> rows = new() { [time] = new(step, time, [], []) };
            var leaf = 0;
            foreach (var slot in host.Slots)
            {
                var at = host.IsTimed ? Now(slot.UpdatedUs).Bits : time;
                if (slot.Input.Model is not null && (isRecord || step == 0 || !spec.Step.Inputs.Contains(slot.Input)))
                {
                    rows[time].Modelled.AddRange(Enumerable.Range(leaf, slot.Values.Count));
                }
                else if (slot.Input.Model is null && Now(slot.Fresh).IsTrue)
                {
                    rows.TryAdd(at, new(step, at, [], []));
                    slot.Values.Index().ToList().ForEach(value => rows[at].Cells[leaf + value.Index] = Now(value.Item));
                }

                leaf += slot.Values.Count;
            }

            rows.Values.ToList().ForEach(Add);
            Tunings.Add(
                host.Tunables.ToDictionary(
                    pair => pair.Key,
                    pair =>
                        pair.Value.Zip(pair.Key.Type.Leaves(""))
                            .Select(part =>
                                trace.Steps[step].GetValueOrDefault(part.First, defaults[part.First]) with
                                {
                                    Type = part.Second.Type,
                                }
                            )
                            .ToList()
                )
            );
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>The tunables at each step.</summary>
    public List<Dictionary<Tunable, List<Scalar>>> Tunings { get; } = [];

    /// <summary>Whether a log can hold it, and replaying that takes no time to speak of.</summary>
    public bool IsPractical => Rows.Count < MostRows && Rows[^1].TimeUs / (spec.Step.EveryUs ?? long.MaxValue) < 100L * MostRows;

    /// <param name="withTunables">Adds columns that replay ignores, for a reader.</param>
    public string Csv(bool withTunables)
    {
        var leaves = spec.Inputs.SelectMany(input => input.Type.Leaves(input.CsvHeadings[0])).ToList();
        var tunables = withTunables ? spec.Tunables : [];
        var text = new StringBuilder();
        Line(
            [
                "time_us",
                .. leaves.Select(leaf => leaf.Path),
                .. tunables.SelectMany(tunable => tunable.Type.Leaves(tunable.Name)).Select(leaf => leaf.Path),
            ]
        );
        foreach (var row in Rows)
        {
            Line(
                [
                    $"{row.TimeUs}",
                    .. leaves.Select(
                        (leaf, i) => row.Cells.TryGetValue(i, out var value) ? (value with { Type = leaf.Type }).ToString() : ""
                    ),
                    .. tunables.SelectMany(tunable => Tunings[row.Step][tunable]).Select(value => value.ToString()),
                ]
            );
        }

        return text.ToString();

        void Line(IEnumerable<string> cells) =>
            text.AppendJoin(
                    ',',
                    cells.Select(cell =>
                        cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell
                    )
                )
                .Append('\n');
    }

    // A log's time starts at its first row, and a silence of over an hour would start a new run. Empty rows see to both.
    private void Add(Row row)
    {
        if (Rows.Count == 0 && row.TimeUs > 0)
        {
            Rows.Add(new(0, 0, [], []));
        }

        while (Rows.Count is > 0 and < MostRows && row.TimeUs - Rows[^1].TimeUs > Host.HourUs)
        {
            Rows.Add(new(row.Step, Rows[^1].TimeUs + Host.HourUs, [], []));
        }

        Rows.Add(row);
    }
}
