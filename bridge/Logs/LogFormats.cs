using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Logs;

/// <summary>The formats that can be read, told apart by content.</summary>
internal static class LogFormats
{
    public const int HeadSize = 1 << 16;

    public static IReadOnlyList<LogFormat> All { get; } =
    [
        ULog.ULogReader.ULog,
        DataFlash.DataFlashReader.DataFlash,
        Mavlink.MavlinkReader.Tlog,
        Mavlink.MavlinkReader.Raw,
        Ccsds.CcsdsReader.Ccsds,
        Csv.CsvReader.Csv,
    ];

    public static LogFormat? Named(string name) => All.FirstOrDefault(format => format.Name == name);

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    public static LogReader Open(string path, LogOptions options, ILogSink sink) => Open(ByteSource.Open(path, options), options, sink);

    /// <summary>The reader takes the source over.</summary>
    public static LogReader Open(ByteSource source, LogOptions options, ILogSink sink)
    {
        try
        {
            var head = source.Peek(HeadSize);
            head = head[..Math.Min(head.Length, HeadSize)];
            var format = (head.IsEmpty ? null : options.Format ?? Detect(head, options)) ?? throw new NotALogException(source, head);
            var reader = format.Open(source, options, sink);
            reader.Format = format;
            return reader;
        }
        catch (UserErrorException)
        {
            source.Dispose();
            throw;
        }
    }

    private static LogFormat? Detect(ReadOnlySpan<byte> head, LogOptions options)
    {
        var best = (Format: (LogFormat?)null, Likeness: NotALogException.Recognise(head) is null ? Likeness.None : Likeness.Likely);
        foreach (var format in All)
        {
            var likeness = format.Judge(head, options);
            if (likeness == Likeness.Certain)
            {
                return format;
            }

            best = likeness > best.Likeness ? (format, likeness) : best;
        }

        return best.Format;
    }
}
