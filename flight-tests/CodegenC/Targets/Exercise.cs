using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.CodegenC;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CodegenC.Targets;

/// <summary>Writes a spec's flight code, with its MAVLink decoders, and the function of any.h that calls all of it in a loop.</summary>
internal static class Exercise
{
    public static string Sources { get; } = Project.File("flight-tests/CodegenC/Targets");

    /// <summary>Every spec in the project that is a monitor with a trigger, relative to specs/.</summary>
    public static IEnumerable<string> ShippedSpecs =>
        Directory
            .GetFiles(Project.File("specs"), "*.yaml", SearchOption.AllDirectories)
            .Where(path =>
                File.ReadLines(path)
                    .Any(line =>
                        line.StartsWith("triggers:", StringComparison.Ordinal) || line.StartsWith("prove:", StringComparison.Ordinal)
                    )
            )
            .Select(path => Path.GetRelativePath(Project.File("specs"), path))
            .Order(StringComparer.Ordinal);

    /// <summary>Leaves m.h, m.c and exercise.c in the folder.</summary>
    public static void Write(Scratch scratch, string specPath)
    {
        var loaded = Compiler.Load(Compiler.Open(specPath), new(_ => Dialect.BuiltIn));
        var program = loaded.Flight ?? throw new AssertionException(string.Join('\n', loaded.Diagnostics));
        var (spec, storage) = (program.Spec, program.Storage);
        var messages = BindingPlan.Resolve(spec, SourceKind.Mavlink, Dialect.BuiltIn).Messages;
        var monitor = new CMonitor(
            program,
            new()
            {
                Shape = CShape.Core,
                Decoders = messages,
                Prefix = "m",
            }
        );
        var names = monitor.Names;
        monitor.Files.ToList().ForEach(file => scratch.Write(file.Name, file.Text));

        var slot = $"(int32_t)(any_integer() % {spec.Fleet.Count + 3}u) - 1";
        string[] feeds =
        [
            .. spec.Inputs.Select(input =>
                $"{Fill($"inputs.{names.Path(storage.Inputs["value"][input.Name])}", input.Type)} "
                + $"{names.Mark(input)}(&inputs, {(input.PerVehicle ? $"{slot}, " : "")}any_time());"
            ),
            .. messages.Select(message =>
                $"uint8_t packet[{message.Layout.Payload.WireSize}]; any_bytes(packet, sizeof packet); "
                + $"const uint8_t id = (uint8_t)any_integer(); (void){names.Decoder(message)}(&state, &inputs, packet, any_time(), id, id, {slot});"
            ),
            .. spec.Tunables.Count == 0
                ? Array.Empty<string>()
                :
                [
                    $"{names.Tunables} table; {Fill("table", storage.Tunables.Type)} if ({names.TunablesValid}(&table)) inputs.tunables = table;",
                ],
        ];
        var takes = spec.Triggers.Select(trigger =>
            $"for (const {names.Report(trigger)} *report; (report = {names.Take(trigger)}(&state)) != NULL;) "
            + $"tell({trigger.Index}, report->step, report->time_us, report->verdict);"
        );
        scratch.Write(
            "exercise.c",
            $$"""
            #include "any.h"
            #include "m.h"
            static {{names.State}} state;
            static {{names.Inputs}} inputs;
            static void take(void)
            {
            {{string.Join('\n', takes)}}
            }
            void exercise(void)
            {
            {{names.Reset}}(&state, &inputs);
            for (bool is_last = false; !is_last;) {
            inputs.at_end = is_last = !goes_on();
            {{string.Join('\n', feeds.Select(feed => $"if (any_truth()) {{ {feed} }}"))}}
            if ({{names.Advance}}(&state, &inputs, any_time())) take();
            }
            {{names.Finish}}(&state);
            take();
            }

            """
        );

        string Fill(string place, DataType type, int depth = 0) =>
            type switch
            {
                ArrayType array =>
                    $"for (int i{depth} = 0; i{depth} < {array.Length}; i{depth}++) {{ {Fill($"{place}[i{depth}]", array.Element, depth + 1)} }}",
                ScalarType { Kind: ScalarKind.Bool } => $"{place} = !any_truth();",
                ScalarType { IsFloating: true } => $"{place} = ({type})any_real();",
                ScalarType whole => $"{place} = ({FlightMonitor.CodegenC.Naming.CNames.Stored(whole)})any_integer();",
                _ => string.Join(
                    ' ',
                    MemoryType
                        .MembersOf(type)
                        .Where(member => !MemoryLayout.IsEmpty(member.Type))
                        .Select(member => Fill($"{place}.{names.Member(type, member.Name)}", member.Type, depth))
                ),
            };
    }
}
