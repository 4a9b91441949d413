using FlightMonitor.Dsl.Text;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover.Counterexamples;

/// <summary>A row for each step of a run, with the inputs and streams that a claim depends on.</summary>
internal sealed record RunTable(IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <param name="stepNames">For steps that are not the first of a run.</param>
    public static RunTable Of(SpecModel model, Term holds, Valuation trace, IReadOnlyList<string>? stepNames = null)
    {
        var columns = ColumnsOf(model, holds);
        var time = model.Rewrite(model.Host.Time);
        var isTimed = !time.IsConstant && model.System.Influences([holds]).Contains(time);
        var stepper = new Stepper(model.System, [time, .. columns.Select(column => column.Term)]);
        return new(
            ["step", .. isTimed ? ["time"] : Array.Empty<string>(), .. columns.Select(column => column.Name)],
            [
                .. stepper
                    .Follow(trace)
                    .Select(
                        (_, step) =>
                            (IReadOnlyList<string>)
                                [
                                    stepNames?[step] ?? $"{step}",
                                    .. isTimed ? [Durations.Format(stepper[time].Bits)] : Array.Empty<string>(),
                                    .. columns.Select(column => (stepper[column.Term] with { Type = column.Type }).ToString()),
                                ]
                    ),
            ]
        );
    }

    /// <summary>A choice among constants may have been folded into its users, and is shown all the same. A column that repeats another is not.</summary>
    public static List<Column> ColumnsOf(SpecModel model, Term holds)
    {
        var cone = model.System.Influences([holds]).Where(term => !term.IsConstant).ToHashSet();
        return
        [
            .. model
                .System.Columns.Where(column => cone.Contains(column.Term) || column.Term.Cases > 1 && cone.Contains(column.Term.Parts[0]))
                .GroupBy(column => column.Term)
                .Select(same => same.MinBy(column => (!column.IsInput, column.Name.Count(c => c == '.')))!),
        ];
    }
}
