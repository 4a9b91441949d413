using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>Writes what <c>inspect --json</c> promises.</summary>
internal static class SummaryJson
{
    public static void Write(LogSummary log, Stream output)
    {
        using var json = new Utf8JsonWriter(
            output,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            }
        );
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteStartObject("log");
        json.WriteString("path", log.Path);
        json.WriteString("format", log.Format.Name);
        json.WriteString("sha256", log.Sha256);
        json.WriteString("start_utc", log.StartUtc?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'"));
        json.WriteEndObject();
        json.WriteNumber("first_us", log.FirstUs);
        json.WriteNumber("last_us", log.LastUs);
        json.WriteNumber("skipped_bytes", log.SkippedBytes);
        WriteList(json, "runs", log.RunDurationsUs, duration => json.WriteNumber("duration_us", duration));
        WriteList(
            json,
            "senders",
            log.Senders,
            sender =>
            {
                json.WriteNumber("system", sender.Origin.System);
                json.WriteNumber("component", sender.Origin.Component);
                json.WriteNumber("count", sender.Count);
                json.WriteString("role", sender.Role);
            }
        );
        WriteList(json, "messages", log.Messages, message => WriteMessage(json, message, log.Kind));
        WriteList(
            json,
            "warnings",
            log.Warnings,
            warning =>
            {
                json.WriteString("code", warning.Code);
                json.WriteNumber("count", warning.Count);
                json.WriteString("message", warning.Message);
                json.WriteBoolean("damage", warning.IsDamage);
            }
        );
        json.WriteEndObject();
        json.Flush();
        output.WriteByte((byte)'\n');
    }

    private static void WriteMessage(Utf8JsonWriter json, MessageSummary message, SourceKind kind)
    {
        json.WriteString("name", message.Name);
        json.WriteNumber("count", message.Count);
        if (kind == SourceKind.Mavlink)
        {
            json.WriteNumber("system", message.Origin.System);
            json.WriteNumber("component", message.Origin.Component);
        }
        else if (kind == SourceKind.ULog)
        {
            json.WriteNumber("instance", message.Origin.Instance);
        }

        WriteValue(json, "rate_hz", message.RateHz is { } rate ? Scalar.OfReal(ScalarType.Double, Math.Round(rate, 6)) : null);
        WriteList(
            json,
            "fields",
            message.Fields,
            field =>
            {
                json.WriteString("name", field.Name);
                json.WriteString("type", field.Type.Name);
                json.WriteString("unit", field.Unit);
                WriteValue(json, "min", field.Least);
                WriteValue(json, "max", field.Greatest);
            }
        );
    }

    private static void WriteValue(Utf8JsonWriter json, string name, Scalar? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(
            value is not { } known ? "null"
            : known.Type.IsFloating ? $"{known.Real}"
            : $"{known.Integer}"
        );
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
