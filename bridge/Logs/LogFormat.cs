using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Logs;

/// <summary>How much the start of a file looks like a format. The best likeness wins, and then the first format listed.</summary>
internal enum Likeness
{
    None,

    /// <summary>Nothing speaks against it, as with any text for CSV.</summary>
    Possible,

    /// <summary>Some good records were found.</summary>
    Likely,

    /// <summary>It starts with the format's own mark.</summary>
    Certain,
}

/// <summary>A kind of log, by its name in <c>--format</c> and in results.</summary>
/// <param name="Judge">Is given the first <see cref="LogFormats.HeadSize"/> bytes, or all of a shorter file.</param>
/// <param name="Open">Must not call the sink: that begins with the first read.</param>
internal sealed record LogFormat(
    string Name,
    SourceKind Kind,
    Func<ReadOnlySpan<byte>, LogOptions, Likeness> Judge,
    Func<ByteSource, LogOptions, ILogSink, LogReader> Open
);
