using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>Writes a log's summary for a person, or for grep.</summary>
internal static class SummaryText
{
    public static void Write(LogSummary log, bool withFields, TextWriter output)
    {
        void Line(string text = "") => output.WriteLine(PlainText.Visible(text.TrimEnd()));
        var runs = log.RunDurationsUs.Count > 1 ? $" in {log.RunDurationsUs.Count} runs" : "";
        var start = log.StartUtc is { } utc ? $", from {utc:yyyy-MM-dd HH:mm:ss} UTC" : "";
        Line($"{log.Path}: {log.Format.Name}, {log.RunDurationsUs.Sum(us => us / 1e6):0.0##} s{runs}{start}");
        foreach (var sender in log.Senders)
        {
            Line($"  sender {sender.Origin.System}/{sender.Origin.Component}: {sender.Role ?? "no heartbeat"}, {Records(sender.Count)}");
        }

        var titles = log.Messages.Select(message => Title(message, log.Kind)).ToList();
        var width = titles.Max(title => (int?)title.Length) ?? 0;
        foreach (var (i, message) in log.Messages.Index())
        {
            var rate = message.RateHz is { } hz ? $"{hz.ToString(hz < 1 ? "0.###" : "0.#")} Hz" : "";
            if (withFields || i == 0)
            {
                Line();
            }

            Line(
                withFields
                    ? $"{titles[i]}: {Records(message.Count)}{(rate.Length > 0 ? ", " : "")}{rate}"
                    : $"{titles[i].PadRight(width)}  {message.Count,9}  {rate,11}"
            );
            var names = message.Fields.Max(field => (int?)field.Name.Length) ?? 0;
            foreach (var field in withFields ? message.Fields : [])
            {
                Line($"  {field.Name.PadRight(names)}  {field.Type.Name,-6}  {Range(field)}");
            }
        }

        Line();
        foreach (var warning in log.Warnings)
        {
            Line($"{(warning.IsDamage ? "Damage" : "Note")}: {warning.Message}{(warning.Count > 1 ? $" ({warning.Count} times)" : "")}");
        }

        if (!log.Warnings.Any(warning => warning.IsDamage))
        {
            Line("No damage was found.");
        }
    }

    /// <summary>Such as "10.5 to 12.6 V".</summary>
    public static string Range(FieldRange field) =>
        (field.Least, field.Greatest) switch
        {
            ({ } least, { } greatest) =>
                $"{Shown(least)}{(least.Real == greatest.Real ? "" : $" to {Shown(greatest)}")} {field.Unit}".TrimEnd(),
            _ => field.Type is TextType ? "" : "no finite value",
        };

    private static string Shown(Scalar value) => value.Type.Kind == ScalarKind.Double ? $"{value.Real:G10}" : value.ToString();

    private static string Records(long count) => count == 1 ? "1 record" : $"{count} records";

    private static string Title(MessageSummary message, SourceKind kind) =>
        kind == SourceKind.Mavlink ? $"{message.Name} from {message.Origin.System}/{message.Origin.Component}"
        : message.Origin.Instance > 0 ? $"{message.Name} (instance {message.Origin.Instance})"
        : message.Name;
}
