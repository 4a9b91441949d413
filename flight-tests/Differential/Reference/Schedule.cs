using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Reference;

/// <summary>A step: its time, and how many of the log's rows it has seen.</summary>
internal sealed record Moment(long TimeUs, int Rows, bool IsEnd = false);

/// <summary>The steps that a sample's policy makes of its log, and what each input is at each.</summary>
internal sealed class Schedule
{
    private readonly Sample sample;

    public Schedule(Sample sample)
    {
        this.sample = sample;
        var (policy, rows) = (sample.Policy, sample.Rows);
        var steps = rows.Index()
            .Where(row => row.Item.Updates.Any(update => policy.Inputs.Contains(update.Input)))
            .Select(row => new Moment(row.Item.TimeUs, row.Index + 1))
            .ToList();
        for (long tick = 0; policy.EveryUs is { } period && tick <= rows[^1].TimeUs; tick += period)
        {
            steps.Add(new(tick, rows.Count(row => row.TimeUs <= tick)));
        }

        if (sample.Mentions(term => term.Op == "at_end"))
        {
            steps.Add(new(rows[^1].TimeUs, rows.Count, IsEnd: true));
        }

        Attempts = [.. steps.OrderBy(step => step.TimeUs)];
        Steps =
        [
            .. Attempts.Where(step =>
                !policy.WaitsForAll
                || sample.Inputs.All(input =>
                    input.Default is not null
                    || Enumerable.Range(0, Math.Max(1, input.Slots)).All(slot => Latest(input.Name, slot, step) >= 0)
                )
            ),
        ];
    }

    /// <summary>The steps, with those that <c>wait_for_all</c> holds back.</summary>
    public IReadOnlyList<Moment> Attempts { get; }

    public IReadOnlyList<Moment> Steps { get; }

    /// <summary>The first step at which an input has a value, or the number of steps.</summary>
    public int Arrival(InputTerm input, int slot) =>
        input.Default is not null ? 0 : Steps.Count(step => Latest(input.Name, slot, step) < 0);

    public Value Read(string op, InputTerm input, int slot, int step)
    {
        var row = Latest(input.Name, slot, Steps[step]);
        return op switch
        {
            "seen" => Value.Of(row >= 0),
            "fresh" => Value.Of(row >= (step == 0 ? 0 : Steps[step - 1].Rows)),
            "age" => new(Sort.Duration, Steps[step].TimeUs - (row < 0 ? 0 : sample.Rows[row].TimeUs)),
            _ => row >= 0
                ? sample.Rows[row].Updates.First(update => update.Input == input.Name && update.Slot == slot).Value
                : input.Default!,
        };
    }

    private int Latest(string input, int slot, Moment step)
    {
        var row = step.Rows - 1;
        while (row >= 0 && !sample.Rows[row].Updates.Any(update => update.Input == input && update.Slot == slot))
        {
            row--;
        }

        return row;
    }
}
