namespace FlightMonitor.Tests.Differential.Terms;

/// <summary>Writes a sample as the files that <c>monitor replay</c> takes.</summary>
internal static class SamplePrinter
{
    public static string Yaml(Sample sample) =>
        string.Join(
            '\n',
            [
                $"monitor: {sample.Name}",
                .. Section("step", Step(sample)),
                .. sample.Inputs.Where(input => input.Slots > 0).Take(1).Select(input => $"fleet: {{size: {input.Slots}}}"),
                .. Section(
                    "types",
                    [
                        $"Mode: {{enum: {{{string.Join(", ", Sort.Modes.Select(mode => $"e{mode}: {mode}"))}}}}}",
                        .. sample.Structs.Select(sort =>
                            $"{sort.Name}: {{struct: {{{string.Join(", ", sort.Parts.Select((part, i) => $"f{i}: {Type(part)}"))}}}}}"
                        ),
                    ]
                ),
                .. Section(
                    "constants",
                    sample
                        .Constants.Where(constant => sample.Mentions(term => term.Name == constant.Name))
                        .Select(constant =>
                            $"{constant.Name}: {(constant.IsTunable ? $"{{type: {Type(constant.Is.Sort)}, tunable: true, is: {Quoted(constant.Is)}}}" : Quoted(constant.Is))}"
                        )
                ),
                .. Section("inputs", sample.Inputs.Select(Input)),
                .. Section(
                    "nodes",
                    sample.Nodes.SelectMany(node =>
                        Section(
                            node.Name,
                            [
                                $"params: {{{string.Join(", ", node.Parameters.Select(p => $"{p.Name}: {(p.IsAny ? "any" : Type(p.Sort))}"))}}}",
                                .. Body(node.Body),
                                $"returns: {Quoted(node.Returns)}",
                            ]
                        )
                    )
                ),
                .. Body(sample.Body),
                .. Section(
                    "triggers",
                    sample.Triggers.SelectMany(trigger =>
                        Section(
                            trigger.Name,
                            [
                                $"{(trigger.IsRequirement ? "require" : "when")}: {Quoted(trigger.Condition)}",
                                .. Section("args", trigger.Arguments.Select((argument, i) => $"a{i}: {Quoted(argument)}")),
                            ]
                        )
                    )
                ),
                "",
            ]
        );

    public static string Csv(Sample sample)
    {
        var slots = sample
            .Inputs.SelectMany(input =>
                Enumerable
                    .Range(0, Math.Max(1, input.Slots))
                    .Select(slot =>
                        (
                            input.Name,
                            Slot: slot,
                            Columns: Columns(input.Slots > 0 ? $"{input.Name}[{slot}]" : input.Name, input.Sort).ToList()
                        )
                    )
            )
            .ToList();
        return string.Join(
            '\n',
            [
                string.Join(',', slots.SelectMany(slot => slot.Columns).Prepend("time_us")),
                .. sample.Rows.Select(row =>
                    string.Join(
                        ',',
                        slots
                            .SelectMany(slot =>
                                row.Updates.FirstOrDefault(update => update.Input == slot.Name && update.Slot == slot.Slot)
                                    ?.Value.Leaves.Select(leaf => $"{leaf}")
                                ?? slot.Columns.Select(_ => "")
                            )
                            .Prepend($"{row.TimeUs}")
                    )
                ),
                "",
            ]
        );
    }

    public static IEnumerable<string> Columns(string name, Sort sort) =>
        sort.HasParts
            ? sort.Parts.SelectMany((part, i) => Columns(sort.Family == Family.Array ? $"{name}[{i}]" : $"{name}.f{i}", part))
            : [name];

    private static IEnumerable<string> Step(Sample sample)
    {
        var (inputs, everyUs, waits, maxRate) = sample.Policy;
        return new[]
        {
            inputs.Count == 0 ? null
            : inputs.Count == sample.Inputs.Count ? "inputs: all"
            : $"inputs: [{string.Join(", ", inputs)}]",
            everyUs is null ? null : $"every: {TermPrinter.Duration(everyUs.Value)}",
            waits ? "wait_for_all: true" : null,
            maxRate is null ? null : $"max_rate: {maxRate}",
        }.OfType<string>();
    }

    private static string Input(InputTerm input) =>
        $"{input.Name}: {{type: {Type(input.Sort)}{(input.Slots > 0 ? ", per_vehicle: true" : "")}"
        + $"{(input.Default is null ? "" : $", default: \"{TermPrinter.Constant(input.Default)}\"")}}}";

    private static IEnumerable<string> Body(Body body) =>
        [
            .. Section(
                "streams",
                body.Streams.Select(stream =>
                    stream.IsTyped
                        ? $"{stream.Name}: {{type: {Type(stream.Sort)}, is: {Quoted(stream.Is)}}}"
                        : $"{stream.Name}: {Quoted(stream.Is)}"
                )
            ),
            .. Section("machines", body.Machines.SelectMany(Machine)),
        ];

    private static IEnumerable<string> Machine(MachineTerm machine) =>
        Section(
            machine.Name,
            [
                machine.Choices.Count == 0
                    ? $"initial: {machine.States[0].Name}"
                    : $"initial: [{string.Concat(machine.Choices.Select(move => $"{{if: {Quoted(move.If)}, state: {machine.States[move.Target].Name}}}, "))}"
                        + $"{{state: {machine.States[0].Name}}}]",
                .. Section(
                    "outputs",
                    machine.Outputs.Select(output =>
                        $"{output.Name}: {{type: {Type(output.Initial.Sort)}, initial: \"{TermPrinter.Constant(output.Initial)}\"}}"
                    )
                ),
                .. Section(
                    "states",
                    machine.States.SelectMany(state =>
                        Section(
                                state.Name,
                                [
                                    .. Body(state.Body),
                                    .. Section("set", state.Sets.Select(set => $"{set.Name}: {Quoted(set.Is)}")),
                                    .. Section(
                                        machine.IsWeak ? "until" : "unless",
                                        state.Moves.Select(move =>
                                            $"- {{if: {Quoted(move.If)}, {(move.Resumes ? "resume" : "then")}: {machine.States[move.Target].Name}}}"
                                        )
                                    ),
                                ]
                            )
                            .DefaultIfEmpty($"{state.Name}: {{}}")
                    )
                ),
            ]
        );

    private static IEnumerable<string> Section(string key, IEnumerable<string> lines) =>
        lines.Select(line => "  " + line).ToList() is { Count: > 0 } indented ? indented.Prepend(key + ":") : [];

    private static string Type(Sort sort) => sort.Family == Family.Array ? $"\"{sort.Name}\"" : sort.Name;

    private static string Quoted(Term term) => $"\"{TermPrinter.Print(term)}\"";
}
