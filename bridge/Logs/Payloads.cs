using System.Text;
using System.Text.Unicode;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Logs;

/// <summary>Reads single fields of a little-endian payload, where speed does not matter.</summary>
internal static class Payloads
{
    /// <summary>The bytes up to the first zero, as UTF-8 or else as Latin-1.</summary>
    public static string Text(ReadOnlySpan<byte> bytes)
    {
        bytes = UpToZero(bytes);
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public static ReadOnlySpan<byte> UpToZero(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;

    /// <summary>Fills a text field, cutting what does not fit.</summary>
    public static void WriteText(ReadOnlySpan<byte> text, Span<byte> field)
    {
        field.Clear();
        text[..Math.Min(text.Length, field.Length)].CopyTo(field);
    }

    public static string? Text(StructType type, string name, ReadOnlySpan<byte> payload) =>
        type.Find(name) is { Type: TextType text } field ? Text(payload.Slice(field.Offset, text.Length)) : null;

    public static double? Number(StructType type, string name, ReadOnlySpan<byte> payload) =>
        type.Find(name) is { Type: ScalarType scalar } field
            ? Scalar.Read(field.Stored ?? scalar, payload[field.Offset..]).Real / field.Divisor
            : null;
}
