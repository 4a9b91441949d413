using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Logs;

/// <summary>A file is in none of the formats. The message says what it looks like instead.</summary>
internal sealed class NotALogException(ByteSource source, ReadOnlySpan<byte> head)
    : UserErrorException($"{source.Path}: not a flight log: {Describe(source, head)}")
{
    /// <summary>The kind of a file that starts with another format's mark.</summary>
    public static string? Recognise(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x50, 0x4B, 3, 4, ..] => "a zip archive or a spreadsheet. Unpack it, or save it as CSV",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old Office document. Save it as CSV",
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "xz data. Unpack it first",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "zstd data. Unpack it first",
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => "bzip2 data. Unpack it first",
            [0x37, 0x7A, 0xBC, 0xAF, ..] => "a 7z archive. Unpack it first",
            [0x1F, 0x8B, 8, ..] => "gzip data packed twice. Unpack it once",
            [0x89, 0x50, 0x4E, 0x47, ..] => "a PNG image",
            [0xFF, 0xD8, 0xFF, ..] => "a JPEG image",
            [0x7F, 0x45, 0x4C, 0x46, ..] => "a program",
            _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => "a tar archive. Unpack it first",
            _ when head.StartsWith("%PDF"u8) => "a PDF document",
            _ when head.StartsWith("#ROSBAG"u8) || head.Length > 5 && head[1..].StartsWith("MCAP"u8) => "a ROS recording. Export it as CSV",
            _ when head.StartsWith("SQLite format"u8) => "an SQLite database. Export it as CSV",
            _ when head.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer. Fetch the real file with 'git lfs pull'",
            _ when head.StartsWith("<?xml"u8) || head.StartsWith("<!DOCTYPE"u8) || head.StartsWith("<html"u8) => "an XML or HTML document",
            _ when head.StartsWith("{\n"u8) || head.StartsWith("{\r"u8) || head.StartsWith("{\""u8) => "JSON",
            _ => null,
        };

    private static string Describe(ByteSource source, ReadOnlySpan<byte> head) =>
        head switch
        {
            [] => source.PackingIsBroken ? "its gzip data is damaged." : "it is empty.",
            _ when !head.ContainsAnyExcept((byte)0) => head.Length < LogFormats.HeadSize
                ? "it is all zeros."
                : "it is all zeros, as far as was read.",
            _ when Recognise(head) is { } kind => $"it looks like {kind}.",
            _ when head.StartsWith("monitor:"u8) || head.IndexOf("\nmonitor:"u8) >= 0 =>
                "it looks like a spec. The spec comes first, then the logs.",
            _ => $"it looks like {(head.ContainsAnyInRange((byte)0, (byte)8) ? "binary data" : "text")} in none of the known formats "
                + $"({string.Join(", ", LogFormats.All.Select(format => format.Name))}). If it is a log with a damaged start, name its --format.",
        };
}
