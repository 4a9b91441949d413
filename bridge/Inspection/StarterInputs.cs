using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using FlightMonitor.Bridge.Csv;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>An input of a starter spec. <paramref name="Binding"/> is its line of YAML.</summary>
internal sealed record StarterInput(string Name, string Binding, MessageSummary Message, FieldRange Field);

/// <summary>Chooses the fields of a log that a starter spec reads.</summary>
internal static partial class StarterInputs
{
    private const int Usual = 6;
    private const int Most = 40;

    // What a reviewer looks at first.
    private static readonly string[] Familiar =
    [
        "SYS_STATUS.voltage_battery",
        "GLOBAL_POSITION_INT.relative_alt",
        "ATTITUDE.roll",
        "ATTITUDE.pitch",
        "VFR_HUD.groundspeed",
        "GPS_RAW_INT.satellites_visible",
        "BAT.Volt",
        "CURR.Volt",
        "BARO.Alt",
        "ATT.Roll",
        "ATT.Pitch",
        "GPS.Spd",
        "GPS.NSats",
        "battery_status.voltage_v",
        "vehicle_local_position.z",
        "vehicle_local_position.vz",
        "vehicle_gps_position.satellites_used",
        "vehicle_status.arming_state",
        "cpuload.load",
    ];

    private static readonly HashSet<string> Keywords =
    [
        "time",
        "step",
        "at_end",
        "true",
        "false",
        "null",
        "inf",
        "it",
        "sender",
        "instance",
        "silent",
        .. Lexer.Keywords,
        .. ScalarType.BuiltIn.Select(type => type.Name),
    ];

    /// <param name="all">The user has chosen the fields already.</param>
    public static List<StarterInput> Choose(LogSummary log, bool all)
    {
        var vehicle = log.Senders.FirstOrDefault(sender => sender.Role == SenderSummary.Vehicle)?.Origin;
        var fields = log
            .Messages.Where(message => vehicle is null || message.Origin == vehicle || all)
            .SelectMany(message => message.Fields.Select(field => (Message: message, Field: field, Path: $"{message.Name}.{field.Name}")))
            .Where(one => one.Field.Least is not null && (log.Kind == SourceKind.Csv ? one.Field.Name.Length > 0 : IsBindable(one.Path)))
            .OrderBy(one => vehicle is not null && one.Message.Origin != vehicle)
            .ToList();
        if (!all && log.Kind != SourceKind.Csv)
        {
            fields =
            [
                .. fields
                    .Where(one => !one.Field.Name.Contains("time", StringComparison.OrdinalIgnoreCase) || fields.Count < Usual)
                    .OrderBy(one => (uint)Array.IndexOf(Familiar, one.Path))
                    .ThenBy(one => one.Field.Least == one.Field.Greatest)
                    .ThenByDescending(one => one.Message.Count)
                    .DistinctBy(one => one.Path)
                    .Take(Usual),
            ];
        }

        var taken = new HashSet<string>(Keywords);
        return
        [
            .. fields
                .Take(Most)
                .Select(one => new StarterInput(
                    Unused(log.Kind == SourceKind.Csv ? Heading.Of(one.Field.Name).Key : Heading.Of(one.Path + ".").Key, taken),
                    Binding(log, one.Message, one.Field, vehicle is not null && one.Message.Origin != vehicle),
                    one.Message,
                    one.Field
                )),
        ];
    }

    /// <summary>Text as a YAML scalar. JSON's strings are YAML's too.</summary>
    public static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    public static string Identifier(string text, string otherwise) =>
        NotIdentifier().Replace(text, "_").Trim('_') switch
        {
            "" => otherwise,
            var name => char.IsAsciiLetter(name[0]) ? name : $"{otherwise}_{name}",
        };

    private static bool IsBindable(string path) => FieldPath().IsMatch(path) && !Keywords.Contains(path[..path.IndexOf('.')]);

    private static string Unused(string wish, HashSet<string> taken)
    {
        var stem = Identifier(wish[..Math.Min(wish.Length, 48)], "column");
        return Enumerable.Range(2, Most).Select(n => $"{stem}_{n}").Prepend(stem).First(taken.Add);
    }

    private static string Binding(LogSummary log, MessageSummary message, FieldRange field, bool fromOther)
    {
        if (log.Kind == SourceKind.Csv)
        {
            return $"csv: {Quoted(field.Name)}";
        }

        var instance = message.Fields.FirstOrDefault(other => other.Unit == "instance" && other != field && IsBindable($"x.{other.Name}"));
        string?[] conditions =
        [
            message.Origin.Instance > 0 ? $"instance == {message.Origin.Instance}" : null,
            instance?.Least is { } first ? $"{instance.Name} == {first}" : null,
            fromOther ? $"sender.system == {message.Origin.System} and sender.component == {message.Origin.Component}" : null,
            field.Invalid is not { } invalid ? null
            : double.IsNaN(invalid) ? $"not isnan({field.Name})"
            : $"{field.Name} != {invalid:0.#######}",
        ];
        var where = string.Join(" and ", conditions.OfType<string>());
        return $"{BindingChecker.KeyOf(log.Kind)}: {message.Name}.{field.Name}{(where.Length > 0 ? " where " : "")}{where}";
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]*(\.[A-Za-z_][A-Za-z0-9_]*(\[[0-9]+\])*)+\z")]
    private static partial Regex FieldPath();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotIdentifier();
}
