using FlightMonitor.CodegenC.Naming;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Tests.Differential.Reference;
using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential.Engines;

/// <summary>Writes what joins one generated monitor to host.c: its table of functions, and its part of the script.</summary>
internal static class HostSource
{
    public static string Glue(Sample sample, StepProgram program, CNames names)
    {
        var (name, state, inputs) = (sample.Name, names.State, names.Inputs);
        var leaves = sample.Inputs.SelectMany(input =>
            Leaves(inputs, $"value.{input.Name}", input.Slots > 0 ? input.Sort.Times(input.Slots) : input.Sort)
        );
        var marks = program.Spec.Inputs.Select(input =>
            $"if (input == {input.Index}) {names.Mark(input)}(inputs, {(input.PerVehicle ? "slot, " : "")}time_us);"
        );
        var full = program.Storage.Sites.Where(site => site.Kind == FaultKind.Room).Select(site => $" + state->faults_at[{site.Index}]");
        var takes = program.Spec.Triggers.Zip(
            sample.Triggers,
            (trigger, term) =>
                $$"""
                for (const {{names.Report(trigger)}} *report; (report = {{names.Take(trigger)}}(state)) != NULL;) {
                    static const leaf_t arguments[] = {{{string.Concat(Arguments(names.Report(trigger), term))}}{0, 0, 0} };
                    print_verdict({{trigger.Index}}, report->step, report->time_us, report->verdict, report,
                                  report->verdict == {{names.Verdict(Verdict.Fired)}} ? arguments : NULL);
                }
                """
        );
        return $$"""
            #include "{{names.SourceFile}}"
            static const leaf_t host_{{name}}_inputs[] = {LEAF({{inputs}}, at_end, 'u'), {{string.Concat(leaves)}}};
            static void host_{{name}}_reset(void *state, void *inputs) { {{names.Reset}}(state, inputs); }
            static bool host_{{name}}_advance(void *state, void *inputs, int64_t time_us) { return {{names.Advance}}(state, inputs, time_us); }
            static void host_{{name}}_mark(void *inputs, int input, int32_t slot, int64_t time_us)
            {
            (void)inputs, (void)input, (void)slot, (void)time_us;
            {{string.Join('\n', marks)}}
            }
            static void host_{{name}}_tell(void *memory, bool finishes)
            {
            {{state}} *state = memory;
            if (finishes) {{names.Finish}}(state);
            print_faults(state->faults, 0u{{string.Concat(full)}});
            {{string.Join('\n', takes)}}
            }
            static const monitor_t host_{{name}} = {
                sizeof({{state}}), sizeof({{inputs}}), host_{{name}}_inputs, host_{{name}}_reset, host_{{name}}_mark, host_{{name}}_advance, host_{{name}}_tell};

            """;
    }

    /// <summary>When to step is the host's job, so the script has the steps that the definitions give.</summary>
    public static IEnumerable<string> Script(int number, Sample sample, Schedule schedule)
    {
        var (firstLeaf, leaves) = (new Dictionary<(string, int), (int Input, int Leaf)>(), 1);
        foreach (var (index, input) in sample.Inputs.Index())
        {
            for (var slot = 0; slot < Math.Max(1, input.Slots); slot++, leaves += SamplePrinter.Columns("", input.Sort).Count())
            {
                firstLeaf[(input.Name, slot)] = (index, leaves);
            }
        }

        List<string> lines = [$"r {number} 0 0"];
        var fed = 0;
        foreach (var step in schedule.Attempts)
        {
            for (; fed < step.Rows; fed++)
            {
                foreach (var update in sample.Rows[fed].Updates)
                {
                    var (input, first) = firstLeaf[(update.Input, update.Slot)];
                    lines.AddRange(update.Value.Leaves.Select((leaf, i) => $"w {first + i} {leaf.Bits} 0"));
                    lines.Add($"m {input} {update.Slot} {sample.Rows[fed].TimeUs}");
                }
            }

            lines.AddRange(step.IsEnd ? ["w 0 1 0", $"a {step.TimeUs} 0 0"] : [$"a {step.TimeUs} 0 0"]);
        }

        return [.. lines, "f 0 0 0"];
    }

    private static IEnumerable<string> Arguments(string report, TriggerTerm trigger) =>
        trigger.Arguments.SelectMany(
            (argument, i) => Leaves(report, $"args.a{i}", argument.Sort).Prepend($"LEAF({report}, has.a{i}, 'h'), ")
        );

    private static IEnumerable<string> Leaves(string record, string member, Sort sort) =>
        SamplePrinter
            .Columns(member, sort)
            .Zip(
                Terms.Value.Zero(sort).Leaves,
                (path, leaf) =>
                    $"LEAF({record}, {path}, '{leaf.Sort.Family switch { Family.Real => 'f', Family.Signed or Family.Duration => 'i', _ => 'u' }}'), "
            );
}
