using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>Lowers the bindings of one message to a procedure that updates the inputs and returns whether a step is due.</summary>
internal static class DecoderBuilder
{
    /// <param name="inFlight">For generated C: it takes only the parameters that its kind of message has, and reads topics in the target's order.</param>
    public static Procedure Build(StepProgram program, MessageBinding message, bool inFlight)
    {
        var (spec, storage) = (program.Spec, program.Storage);
        var isTopic = inFlight && message.Source == SourceKind.Cfs;
        var terms = new TermLowering(storage) { ReadsNativeOrder = isTopic };
        var due = new Local("step_is_due", ScalarType.Bool);
        var body = terms.Block(() =>
        {
            terms.Add(new Declare(due, False));
            var slot = isTopic ? Index(0) : (Value)Parameters.Slot;
            foreach (
                var alike in message
                    .Inputs.GroupBy(pair => new Audience(
                        pair.Input.PerVehicle,
                        HearsAll: isTopic || pair.Binding.HearsEveryone && !pair.Input.PerVehicle
                    ))
                    .OrderBy(alike => alike.Key.HearsAll ? 0 : 1)
            )
            {
                var isAlwaysDue = alike.Any(pair => pair.Binding.Where is null && spec.Step.Inputs.Contains(pair.Input));
                var isHeard = alike.Key.HearsAll
                    ? null
                    : And(Test(slot, Op.GreaterOrEqual, 0), alike.Key.PerVehicle ? Test(slot, Op.Less, spec.Fleet.Count) : True);
                terms.Add(
                    When(
                        isHeard,
                        terms.Block(() =>
                        {
                            foreach (var (input, binding) in alike)
                            {
                                terms.SiteOutsideStep = (_, _) => storage.BindingSites[input];
                                terms.Add(
                                    new Note(
                                        $"{input.Name}:",
                                        binding.Where is { } where && where.Span.Start > binding.Value.Span.Start
                                            ? binding.Value.Span.To(where.Span)
                                            : binding.Value.Span
                                    )
                                );
                                terms.When(
                                    binding.Where is null ? null : EquationBuilder.Stateless(spec, binding.Where),
                                    () =>
                                    {
                                        terms.Store(Of(storage, "value", input, slot), EquationBuilder.Stateless(spec, binding.Value));
                                        terms.Add(Mark(storage, input, slot));
                                        terms.Add(!isAlwaysDue && spec.Step.Inputs.Contains(input) ? [new Assign(due, True)] : []);
                                    }
                                );
                            }

                            terms.Add(isAlwaysDue ? [new Assign(due, True)] : []);
                        })
                    )
                );
            }

            terms.Add(new Return(due));
        });
        Local[] parameters =
            isTopic ? [Parameters.TimeUs]
            : inFlight ? [Parameters.TimeUs, Parameters.System, Parameters.Component, Parameters.Slot]
            : [Parameters.TimeUs, Parameters.System, Parameters.Component, Parameters.Instance, Parameters.Slot];
        var size = message.Layout.Payload.WireSize;
        return new(
            $"decode_{message.Layout.Name}",
            $"Updates the inputs from the {size} bytes of {message.Layout.Name}, and returns whether a step is due.",
            parameters,
            body
        );
    }

    /// <summary>Records that an input, or one vehicle's slot of it, was updated at the time parameter.</summary>
    public static Statement[] Mark(Storage storage, Input input, Value slot) =>
        [
            new Assign(Of(storage, "updated_us", input, slot), Parameters.TimeUs),
            Increment(Of(storage, "updates", input, slot)),
            new Assign(Of(storage, "seen", input, slot), True),
            new Assign(Of(storage, "fresh", input, slot), True),
        ];

    private static Place Of(Storage storage, string section, Input input, Value slot) =>
        input.PerVehicle ? storage.Inputs[section][input.Name][slot] : storage.Inputs[section][input.Name];

    private sealed record Audience(bool PerVehicle, bool HearsAll);
}
