using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Logs;

/// <summary>Where a MAVLink log's time comes from.</summary>
internal enum LogClock
{
    Log,
    Vehicle,
}

/// <summary>How to read a log.</summary>
internal sealed record LogOptions
{
    /// <summary>Null to judge by content.</summary>
    public LogFormat? Format { get; init; }

    /// <summary>What the path <c>-</c> reads. It is left open.</summary>
    public Stream? StandardInput { get; init; }

    /// <summary>Whether to compute <see cref="ByteSource.Sha256"/>, which costs about as much as reading.</summary>
    public bool Hash { get; init; }

    /// <summary>The MAVLink messages to know; null for the built-in ones.</summary>
    public IMessageCatalog? Dialect { get; init; }

    /// <summary>The spec's cFS topics, each with its message id as the layout's id.</summary>
    public IReadOnlyList<MessageLayout> Topics { get; init; } = [];

    /// <summary>The spec's <c>cfs: api</c> is 6.7, whose telemetry header differs from that of cFE 7.</summary>
    public bool OldCfsHeaders { get; init; }

    /// <summary>The spec's <c>cfs: endian</c> is big.</summary>
    public bool BigEndianTarget { get; init; }

    /// <summary>Null for the log's stamps where it has them.</summary>
    public LogClock? Clock { get; init; }

    /// <summary>The MAVLink system whose boot clock to follow; null for the first vehicle heard.</summary>
    public int? System { get; init; }

    /// <summary>The time between the rows of a table that has no time column.</summary>
    public long? PeriodUs { get; init; }
}
