using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Logs;

/// <summary>The messages that a self-describing log has defined so far.</summary>
internal sealed class LogCatalog : IMessageCatalog
{
    private readonly Dictionary<string, MessageLayout> layouts = [];

    public IEnumerable<string> MessageNames => layouts.Keys;

    public MessageLayout? FindMessage(string name) => layouts.GetValueOrDefault(name);

    public void Define(MessageLayout layout) => layouts[layout.Name] = layout;
}
