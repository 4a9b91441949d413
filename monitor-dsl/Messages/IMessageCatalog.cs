using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Messages;

/// <summary>The kinds of binding that an input can have.</summary>
internal enum SourceKind
{
    Mavlink,
    DataFlash,
    ULog,
    Cfs,
    Csv,
}

/// <summary>A kind of message: its name in bindings, its number in its format, and where its payload keeps each field.</summary>
internal sealed record MessageLayout(string Name, uint Id, StructType Payload)
{
    public bool BigEndian { get; init; }
}

/// <summary>What the language asks of a dialect or a log, so that it need know no log format.</summary>
internal interface IMessageCatalog
{
    /// <summary>For suggestions; may be slow.</summary>
    IEnumerable<string> MessageNames { get; }

    /// <summary>For suggestions; may be slow.</summary>
    IEnumerable<string> EnumEntryNames => [];

    /// <summary>The same object each time, for as long as the message's definition stands.</summary>
    MessageLayout? FindMessage(string name);

    Int128? FindEnumEntry(string name) => null;
}
