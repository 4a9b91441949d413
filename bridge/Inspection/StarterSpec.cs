using System.Text;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>Writes a commented spec to start from.</summary>
internal static class StarterSpec
{
    private const int MostRules = 3;
    private const int MostTopics = 8;

    private const string Step = """

        # A step after each update, and once a second so that silence is noticed.
        step: {inputs: all, every: 1s}

        """;

    private const string Ideas = """

        # Other shapes of rule:
        #   when: held(x < 10, 3s)                                    it has been so for 3 s
        #   when: x > 5 and not once[0, 10s](y)                       y did not come first
        #   require: rising(x > 5) implies eventually[0, 30s](y)      y follows within 30 s

        """;

    /// <summary>A battery rule that runs on every kind of flight log.</summary>
    public static string Plain(string name) =>
        $"""
            # Try it:  monitor replay THIS_FILE YOUR_LOG
            # Start from your own log's fields instead:  monitor init YOUR_LOG
            monitor: {NameFrom(name)}
            {Step}
            constants:
              RESERVE: 10.5    # --set RESERVE=14.0 changes it for one run

            # An input has a binding for each kind of log. In a CSV it is the column of the same name.
            inputs:
              volts:
                type: double
                unit: V
                mavlink: SYS_STATUS.voltage_battery / 1000.0 where voltage_battery != 65535
                dataflash: [BAT.Volt where Inst == 0, BAT.Volt where Instance == 0, BAT.Volt, CURR.Volt / 100.0]
                ulog: battery_status.voltage_v

            triggers:
              low_battery:
                text: The battery stays above its reserve.
                when: held(volts < RESERVE, 3s)
                args: [volts]
                severity: warning
            {Ideas}
            """;

    /// <param name="all">Whether to read every field of the summary, instead of a few familiar ones.</param>
    public static string From(LogSummary log, string name, bool all)
    {
        var spec = new StringBuilder(
            $"""
            # Made from the fields of {PlainText.Visible(Path.GetFileName(log.Path))}.
            # Try it:  monitor replay THIS_FILE YOUR_LOG
            # See what else the log has:  monitor inspect YOUR_LOG
            monitor: {NameFrom(name)}
            {Step}

            """
        );
        if (log.Kind == SourceKind.Cfs)
        {
            WriteTopics(spec, log);
        }
        else
        {
            var inputs = StarterInputs.Choose(log, all);
            WriteFields(
                spec,
                inputs.Count > 0 ? inputs : throw new UserErrorException($"{log.Path}: has no numeric field to start a spec from.")
            );
        }

        return spec.Append(Ideas).ToString().ReplaceLineEndings("\n");
    }

    private static string NameFrom(string wish) => StarterInputs.Identifier(wish[..Math.Min(wish.Length, 16)], "rules");

    private static void WriteFields(StringBuilder spec, List<StarterInput> inputs)
    {
        spec.AppendLine("inputs:");
        foreach (var input in inputs)
        {
            spec.AppendLine($"  {input.Name}:    # {PlainText.Visible(SummaryText.Range(input.Field))} in this log");
            spec.AppendLine($"    type: {TypeOf(input)}");
            spec.Append(input.Field.Unit is { Length: > 0 } unit ? $"    unit: {StarterInputs.Quoted(unit)}\n" : "");
            spec.AppendLine($"    {input.Binding}");
        }

        var ranged = inputs
            .Where(input => input.Field.Type != ScalarType.Bool && Math.Max(-Limit(input, -1), Limit(input, 1)) < 1e15)
            .Take(MostRules)
            .ToList();
        spec.Append(
            ranged.Count == 0 ? "" : "\n# These limits lie just outside what this log shows. Replace them with the real ones.\nconstants:\n"
        );
        foreach (var input in ranged)
        {
            spec.AppendLine($"  {input.Name.ToUpperInvariant()}_MIN: {Limit(input, -1):0.0##############}");
            spec.AppendLine($"  {input.Name.ToUpperInvariant()}_MAX: {Limit(input, 1):0.0##############}");
        }

        spec.AppendLine("\n# A trigger fires while its `when` is true, or while its `require` is false.\ntriggers:");
        foreach (var input in ranged)
        {
            var (value, limit) = (
                TypeOf(input) is "int64" or "uint64" ? $"double({input.Name})" : input.Name,
                input.Name.ToUpperInvariant()
            );
            spec.AppendLine($"  {input.Name}_out_of_range:\n    when: {value} < {limit}_MIN or {value} > {limit}_MAX");
            spec.AppendLine($"    args: [{input.Name}]\n    severity: warning");
        }

        WriteSilence(spec, inputs[0].Name, inputs[0].Message);
    }

    private static string TypeOf(StarterInput input) =>
        input.Binding.StartsWith("csv", StringComparison.Ordinal) && input.Field.Type != ScalarType.Bool ? "double" : input.Field.Type.Name;

    // A round number a little beyond the least or the greatest value.
    private static double Limit(StarterInput input, int side)
    {
        var (least, greatest) = (input.Field.Least!.Value.Real, input.Field.Greatest!.Value.Real);
        var span = Math.Max(greatest - least, Math.Max(Math.Abs(greatest) / 100, 0.01));
        var unit = Math.Max(Math.Pow(10, Math.Floor(Math.Log10(span / 2))), input.Field.Type is ScalarType { IsInteger: true } ? 1 : 0);
        return side < 0 ? (Math.Ceiling((least / unit) - 0.5) - 1) * unit : (Math.Floor((greatest / unit) + 0.5) + 1) * unit;
    }

    private static void WriteSilence(StringBuilder spec, string input, MessageSummary message)
    {
        var seconds = Math.Clamp(Math.Ceiling(5 / (message.RateHz ?? 1)), 3, 3600);
        spec.AppendLine($"  silent:\n    when: seen({input}) and age({input}) > {seconds}s\n    severity: info");
    }

    private static void WriteTopics(StringBuilder spec, LogSummary log)
    {
        var topics = log
            .Messages.OrderByDescending(message => message.Count)
            .Select(message =>
                (Message: message, Id: message.Name[2..].ToLowerInvariant(), Length: message.Fields.FirstOrDefault(f => f.Name == "length"))
            )
            .Where(topic => topic.Length is { Least: not null } && topic.Length.Least == topic.Length.Greatest)
            .Take(MostTopics)
            .ToList();
        if (topics.Count == 0)
        {
            throw new UserErrorException($"{log.Path}: has no message id whose packets are all of one length.");
        }

        spec.AppendLine(
            "# A recording does not name its fields. Write them here, or make the types from C headers with `monitor import-c`.\ntypes:"
        );
        foreach (var (_, id, length) in topics)
        {
            spec.AppendLine(
                $"  Packet_{id}:\n    size: {length!.Least}\n    struct:\n      LastByte: {{type: uint8, offset: {length.Least!.Value.Bits - 1}}}"
            );
        }

        spec.AppendLine($"\ncfs:\n  api: {(log.HasOldCfsHeaders ? "6.7" : "7")}\n  topics:");
        foreach (var (message, id, _) in topics)
        {
            spec.AppendLine($"    topic_{id}: {{mid: {message.Name}, type: Packet_{id}}}    # {message.Count} in this recording");
        }

        spec.AppendLine("\ninputs:");
        foreach (var (_, id, _) in topics)
        {
            spec.AppendLine($"  last_{id}: {{cfs: topic_{id}.LastByte}}");
        }

        spec.AppendLine("\ntriggers:");
        WriteSilence(spec, $"last_{topics[0].Id}", topics[0].Message);
    }
}
