using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Differential.Reference;
using FlightMonitor.Tests.Differential.Terms;
using Verdict = FlightMonitor.Dsl.Steps.Verdict;

namespace FlightMonitor.Tests.Differential;

/// <summary>A way in which an engine departs from the definitions. Shrinking keeps to one <paramref name="Kind"/>.</summary>
internal sealed record Departure(string Kind, string Detail)
{
    public override string ToString() => $"{Kind}: {Detail}";
}

/// <summary>Holds what an engine did with a sample against what the definitions give.</summary>
internal sealed class Referee(Sample sample)
{
    private readonly Definitions definitions = new(sample);

    public Schedule Schedule => definitions.Schedule;

    private IReadOnlyList<Moment> Steps => Schedule.Steps;

    /// <summary>Whether the log keeps the promises from which the flight build's rooms follow.</summary>
    private bool KeepsItsRate =>
        Steps.All(first => Steps.Count(step => step.TimeUs - first.TimeUs is >= 0 and <= 1_000_000) <= (sample.Policy.MaxRate ?? 200))
        && !sample.Mentions(term => term.Window?.Measure == Measure.Clock && term.Args[^1].Op == "/")
        && sample
            .Inputs.Where(input => input.Name == Generation.LogMaker.Clock)
            .All(clock =>
                Enumerable
                    .Range(0, Steps.Count)
                    .Skip(Schedule.Arrival(clock, 0) + 1)
                    .All(step => Schedule.Read("INPUT", clock, 0, step).Whole > Schedule.Read("INPUT", clock, 0, step - 1).Whole)
            );

    /// <param name="hasFlightRooms">Whether the engine may run out of room, and then say that it does not know.</param>
    public IEnumerable<Departure> Judge(Observation seen, bool hasFlightRooms)
    {
        if (!seen.Steps.Select(step => step.TimeUs).SequenceEqual(Steps.Select(step => step.TimeUs)))
        {
            return
            [
                new(
                    "steps",
                    $"at {string.Join(' ', seen.Steps.Select(step => step.TimeUs))}, not {string.Join(' ', Steps.Select(step => step.TimeUs))}"
                ),
            ];
        }

        return seen.RoomFaults > 0 && (!hasFlightRooms || KeepsItsRate)
            ? [new("room", "a queue was full")]
            : Enumerable.Range(0, sample.Triggers.Count).SelectMany(trigger => Verdicts(trigger, seen)).Concat(FaultCounts(seen));
    }

    public IEnumerable<Departure> JudgeTrace(string csv)
    {
        var rows = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        if (rows.Count != Steps.Count + 1)
        {
            return [new("trace", $"{rows.Count - 1} rows, not {Steps.Count}")];
        }

        return from column in TraceColumns()
               let at = Array.IndexOf(rows[0], column.Name)
               from step in Enumerable.Range(0, Steps.Count)
               let cell = at < 0 ? "missing" : rows[step + 1][at]
               where cell != column.Cell(step)
               select new Departure("trace", $"{column.Name} at step {step} is '{cell}', not '{column.Cell(step)}'");
    }

    /// <summary>Judges the outcome, the episodes and the undecided spans that a run reports in the end.</summary>
    public IEnumerable<Departure> JudgeResult(RunResult result)
    {
        foreach (var (index, given) in result.Triggers.Index())
        {
            var verdicts = Enumerable.Range(0, Steps.Count).Select(step => Expected(index, step)).ToList();
            var outcome =
                verdicts.Contains(Verdict.Fired) ? Outcome.Fired
                : verdicts.Contains(Verdict.Undecided) ? Outcome.Undecided
                : verdicts.Contains(Verdict.Clear) ? Outcome.Clear
                : Outcome.NoData;
            var (told, right) = (
                Summary(given.Outcome, given.Episodes, given.UndecidedSpans),
                Summary(outcome, Spans(verdicts, Verdict.Fired), Spans(verdicts, Verdict.Undecided))
            );
            if (told != right || given.FiredSteps != verdicts.Count(verdict => verdict == Verdict.Fired))
            {
                yield return new("result", $"{given.Trigger.Name} is {told} over {given.FiredSteps} steps, not {right}");
            }
        }

        static string Summary(Outcome outcome, params IEnumerable<StepSpan>[] lists) =>
            $"{outcome} {string.Join(" / ", lists.Select(spans => string.Join(' ', spans.Select(span => (span.FirstStep, span.LastStep, span.StartUs, span.EndUs)))))}";
    }

    /// <summary>The trace that the definitions give.</summary>
    public string Trace() =>
        string.Concat(
            Enumerable
                .Range(0, Steps.Count)
                .Select(step =>
                    string.Join(',', [$"{step}", $"{Steps[step].TimeUs}", .. TraceColumns().Select(column => column.Cell(step))]) + "\n"
                )
                .Prepend(string.Join(',', ["step", "time_us", .. TraceColumns().Select(column => column.Name)]) + "\n")
        );

    private IEnumerable<(string Name, Func<int, string> Cell)> TraceColumns()
    {
        var named = sample
            .Body.Streams.Select(stream => (stream.Name, stream.Sort))
            .Concat(sample.Body.Machines.SelectMany(machine => machine.Outputs).Select(output => (output.Name, output.Initial.Sort)));
        foreach (var (name, sort) in named)
        {
            var flow = definitions.Top[name];
            foreach (var (leaf, column) in SamplePrinter.Columns(name, sort).Index())
            {
                yield return (
                    column,
                    step =>
                        flow.IsLive(step) && (flow.Due is null || flow[step].Truth is not null)
                            ? $"{flow[step].Leaves.ElementAt(leaf)}"
                            : ""
                );
            }
        }

        foreach (var machine in sample.Body.Machines)
        {
            yield return (
                machine.Name,
                step =>
                    machine
                        .States.FirstOrDefault(state =>
                            definitions.Top[$"{machine.Name}.{state.Name}"] is var flow && flow.IsLive(step) && flow[step].IsTrue
                        )
                        ?.Name
                    ?? ""
            );
        }

        foreach (var (trigger, (flow, _)) in sample.Triggers.Zip(definitions.Triggers))
        {
            yield return (
                trigger.Name,
                step => flow.IsLive(step) && flow[step].Truth is { } truth ? $"{Value.Of(truth != trigger.IsRequirement)}" : ""
            );
        }
    }

    private Verdict Expected(int trigger, int step) =>
        definitions.Triggers[trigger].Condition is var condition && !condition.IsLive(step) ? Verdict.None
        : condition[step].Truth is not { } truth ? Verdict.Undecided
        : truth != sample.Triggers[trigger].IsRequirement ? Verdict.Fired
        : Verdict.Clear;

    private IEnumerable<StepSpan> Spans(List<Verdict> verdicts, Verdict wanted) =>
        from first in Enumerable.Range(0, verdicts.Count)
        where verdicts[first] == wanted && (first == 0 || verdicts[first - 1] != wanted)
        let last = first + verdicts.Skip(first).TakeWhile(verdict => verdict == wanted).Count() - 1
        select new StepSpan(first, last, Steps[first].TimeUs, Steps[last].TimeUs);

    private IEnumerable<Departure> Verdicts(int index, Observation seen)
    {
        var (trigger, (condition, arguments), reports) = (sample.Triggers[index], definitions.Triggers[index], seen.Reports[index]);
        var step = Math.Min(condition.Start, Steps.Count);
        foreach (var report in reports)
        {
            var isCrowded = seen.Steps[report.GivenAt].RoomFaults > 0 || (report.GivenAt == Steps.Count - 1 && seen.RoomFaults > 0);
            if (report.Step != step || report.TimeUs != Steps[step].TimeUs)
            {
                yield return new("order", $"{trigger.Name} reports on step {report.Step} at {report.TimeUs} us, where step {step} is next");
                yield break;
            }

            var expected = Expected(index, step);
            if (report.Verdict != expected && !(isCrowded && report.Verdict == Verdict.Undecided))
            {
                yield return new(
                    report.Verdict == Verdict.Undecided ? "undecided" : "verdict",
                    $"{trigger.Name} about step {step} is {report.Verdict}, not {expected}"
                );
            }

            var due = condition.DueAt(step);
            if (report.GivenAt > due && !isCrowded)
            {
                yield return new("late", $"{trigger.Name} about step {step} comes at step {report.GivenAt}, and was due at {due}");
            }

            foreach (var (i, (argument, bits)) in arguments.Zip(report.Arguments).Index().Where(_ => !isCrowded))
            {
                var sorts = Value.Zero(trigger.Arguments[i].Sort).Leaves.Select(leaf => leaf.Sort);
                var (given, right) = (
                    bits is null ? "none" : string.Join(' ', sorts.Zip(bits, Value.Spell)),
                    argument.IsLive(step) ? $"{argument[step]}" : "none"
                );
                if (given != right)
                {
                    yield return new("value", $"{trigger.Name}.a{i} at step {step} is {given}, not {right}");
                }
            }

            step++;
        }

        if (step != Steps.Count)
        {
            yield return new("order", $"{trigger.Name} says nothing about step {step}");
        }
    }

    private IEnumerable<Departure> FaultCounts(Observation seen)
    {
        foreach (var (step, now) in seen.Steps.TakeWhile(step => step.RoomFaults == 0).Index())
        {
            var (faults, counted) = (definitions.FaultsAt(step), now.Faults > (step == 0 ? 0 : seen.Steps[step - 1].Faults));
            if (counted && (faults & ~Faults.Earlier) == Faults.None)
            {
                yield return new("stray fault", $"one is counted at step {step}");
            }
            else if ((!counted && faults.HasFlag(Faults.Certain)) || (now.Faults == 0 && faults.HasFlag(Faults.Earlier)))
            {
                yield return new("missed fault", $"none is counted at step {step}");
            }
        }
    }
}
