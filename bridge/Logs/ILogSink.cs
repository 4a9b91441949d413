using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Logs;

/// <summary>Who sent a record: a MAVLink system and component, or the instance of a ULog topic.</summary>
internal readonly record struct Origin(byte System = 0, byte Component = 0, ushort Instance = 0);

/// <summary>One part of an input that a table may hold. <paramref name="Heading"/> is as the spec gives it.</summary>
internal sealed record WantedColumn(string Heading, ScalarType Type, string? Unit = null);

/// <summary>A cell that is not empty. <paramref name="Column"/> indexes <see cref="ILogSink.Columns"/>.</summary>
internal readonly record struct Cell(int Column, Scalar Value);

/// <summary>Something that the vehicle said. <paramref name="Severity"/> is syslog's: 0 is an emergency, 7 is for debugging.</summary>
internal sealed record VehicleText(long TimeUs, int Severity, string Text, Origin Origin);

/// <summary>Takes the records of one kind of message.</summary>
internal interface IRecordReceiver
{
    /// <summary>The payload is at least as long as its layout, and is only valid during the call.</summary>
    void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin);
}

/// <summary>Whatever a log is read into. Times are microseconds since the start of the current run, and never decrease in it.</summary>
internal interface ILogSink
{
    /// <summary>The columns to look for in a table.</summary>
    IReadOnlyList<WantedColumn> Columns => [];

    /// <summary>Whether to take each frame of a message that is sent in chunks, instead of the joined message.</summary>
    bool WantsChunks => false;

    /// <summary>
    /// Called once for each layout, before its first record and after the reader's catalogue has it.
    /// Null means that its records only pass time, and need not be decoded.
    /// </summary>
    IRecordReceiver? Subscribe(MessageLayout layout);

    /// <summary>Called once before the rows, with all the table's headings and whether each of <see cref="Columns"/> is there.</summary>
    void FoundColumns(IReadOnlyList<string> headings, IReadOnlyList<bool> found) { }

    void Row(long timeUs, ReadOnlySpan<Cell> cells) { }

    void Text(VehicleText text) { }

    /// <summary>A run is over, at a jump in time or at the end of the log. Whatever comes next starts again from time 0.</summary>
    /// <param name="firstStampUs">The log's own stamp at the run's time 0.</param>
    /// <param name="durationUs">The time of the run's last record, wanted or not.</param>
    void EndRun(long firstStampUs, long durationUs);
}
