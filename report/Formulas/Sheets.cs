using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>Describes a spec for a reviewer.</summary>
internal static class Sheets
{
    public static SpecIdentity Identity(StepProgram program) => Outcomes.Of(program.Spec) with { Sheet = Of(program) };

    public static SpecSheet Of(StepProgram program) =>
        DeepStack.Run(() =>
        {
            var spec = program.Spec;
            List<DefinitionSheet> definitions =
            [
                .. spec.Constants.Select(constant => Definition(constant, "constant", Spelt(constant.Value))),
                .. spec.Tunables.Select(tunable => Definition(tunable, "tunable", Spelt(tunable.Default))),
                .. spec.Body.Streams.Select(stream =>
                    Definition(stream, "stream", stream.Definition.Span.Text) with
                    {
                        English = stream.Type == ScalarType.Bool ? English.Of(stream.Definition) : null,
                    }
                ),
            ];
            var defined = definitions.Select(definition => definition.Name).ToHashSet();
            return new SpecSheet(
                [.. spec.Imports.Select(file => new FileHash(file.Path, file.Sha256))],
                English.Of(spec.Step, spec.Inputs.Count),
                program.StateBytes(),
                program.InputBytes(),
                [.. spec.Triggers.Select(trigger => Rule(program, trigger, defined))],
                [.. spec.Inputs.Select(Input)],
                definitions,
                [.. spec.Body.Machines.SelectMany(machine => machine.WithNested).Select(Machine)]
            );
        });

    private static RuleSheet Rule(StepProgram program, Trigger trigger, HashSet<string> defined) =>
        new(
            trigger.Name,
            Outcomes.KindOf(trigger),
            Outcomes.Of(trigger.Severity),
            trigger.Condition.Span.Text,
            English.Of(trigger),
            trigger.Span.ShortPlace,
            program.WorstDelay(trigger),
            [.. program.Watches[trigger.Index].Watch.Reads.OrderBy(input => input.Index).Select(input => input.Name)],
            [.. new Reads(trigger.Condition).Names.Where(defined.Contains).Distinct()],
            trigger.Id,
            trigger.Text
        );

    private static InputSheet Input(Input input) =>
        new(
            input.Name,
            input.Type.Name,
            [
                .. input
                    .Bindings.OrderBy(source => source.Key)
                    .SelectMany(source =>
                        source.Value.Select(binding => new BindingSheet(
                            source.Key.ToString().ToLowerInvariant(),
                            binding.Value.Span.Text + (binding.Where is { } test ? $" where {test.Span.Text}" : "")
                        ))
                    ),
                .. input.CsvHeadings.Select(heading => new BindingSheet("csv", heading)),
                .. input.Model is { } model ? new[] { new BindingSheet("model", model.Definition.Span.Text) } : [],
            ],
            input.Unit,
            input.Text,
            input.Default is { } value ? Spelt(value) : null
        );

    private static MachineSheet Machine(Machine machine) =>
        new(
            machine.Path,
            machine.IsWeak,
            [.. machine.States.Select(state => state.Name)],
            [.. machine.Initial.Select(choice => choice.State.Name).Distinct()],
            [
                .. machine.States.SelectMany(state =>
                    state.Transitions.Select(move => new TransitionSheet(state.Name, move.Target.Name, move.Guard.Span.Text, !move.IsFresh))
                ),
            ]
        );

    private static DefinitionSheet Definition(Declaration declared, string kind, string formula) =>
        new(declared.Name, kind, formula, null, declared.Unit, declared.Text);

    // The value, not its text, since --set may have replaced that.
    private static string Spelt(Expr value) =>
        value switch
        {
            Constant { Value: var scalar } => scalar.Type == ScalarType.Duration ? Durations.Format(scalar.Bits) : scalar.ToString(),
            _ =>
                $"[{string.Join(", ", value.Operands.Take(32).Select(Spelt))}{(value.Operands.Count > 32 ? $", and {value.Operands.Count - 32} more" : "")}]",
        };
}
