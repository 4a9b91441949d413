using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Generation;

/// <summary>Makes step policies, and logs with late inputs, shared times, bursts and silences.</summary>
internal static class LogMaker
{
    /// <summary>The input that never decreases.</summary>
    public const string Clock = "clk";

    public static Policy Policy(Dice dice, IReadOnlyList<InputTerm> inputs)
    {
        long? every = dice.Percent(30) ? dice.Pick(100_000, 250_000, 300_000) : null;
        var stepping =
            every is not null && dice.Percent(50) ? []
            : dice.Percent(75) ? inputs
            : inputs.Where((_, i) => i == 0 || dice.Percent(40));
        List<string> names = [.. stepping.Select(input => input.Name)];
        return new(names, every, dice.Percent(15), names.Count > 0 && dice.Percent(35) ? dice.Pick(1, 2, 5, 10, 11, 20) : null);
    }

    public static List<Row> Rows(Dice dice, IReadOnlyList<InputTerm> inputs)
    {
        var gaps = dice.Pick<int[]>(
            [100_000],
            [0, 100_000, 100_000, 200_000],
            [0, 0, 1, 50_000, 99_999, 100_001, 300_000],
            [20_000, 30_000, 50_000, 900_000]
        );
        var rises = dice.Pick<int[]>([1], [1, 1, 2, 3], [0, 0, 1, 2]);
        var (rows, timeUs) = (new List<Row>(), 0L);
        var feeds = inputs
            .SelectMany(input =>
                Enumerable
                    .Range(0, Math.Max(1, input.Slots))
                    .Select(slot =>
                        (
                            Input: input,
                            Slot: slot,
                            From: dice.Percent(70) ? 0
                            : dice.Percent(97) ? dice.Between(1, 8)
                            : int.MaxValue,
                            Often: dice.Pick(100, 100, 70, 30),
                            Steadiness: dice.Pick(0, 0, 50, 85)
                        )
                    )
            )
            .ToList();
        var latest = new Value?[feeds.Count];
        for (
            var count =
                dice.Percent(10) ? dice.Between(1, 6)
                : dice.Percent(3) ? 120
                : dice.Between(15, 45);
            rows.Count < count;
            timeUs += dice.Pick(gaps)
        )
        {
            var updates = new List<Update>();
            foreach (var (i, feed) in feeds.Index().Where(feed => rows.Count >= feed.Item.From && dice.Percent(feed.Item.Often)))
            {
                var sort = feed.Input.Sort;
                latest[i] =
                    feed.Input.Name == Clock
                        ? new(
                            sort,
                            latest[i] is { } before
                                ? Int128.Min(before.Whole + dice.Pick(rises), sort.Most)
                                : dice.Pick(0, 0, sort.Least, sort.Most - 60, sort.Most / 2 - 9)
                        )
                    : latest[i] is not null && dice.Percent(feed.Steadiness) ? latest[i]
                    : dice.Value(sort, isWritable: false);
                updates.Add(new(feed.Input.Name, feed.Slot, latest[i]!));
            }

            rows.Add(new(timeUs, updates));
        }

        return rows;
    }
}
