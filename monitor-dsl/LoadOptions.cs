using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Dsl;

/// <summary>What a spec is checked with, apart from its own text.</summary>
/// <param name="Dialect">Gives the MAVLink messages, with those of the XML file that the spec names, if it names one.</param>
internal sealed record LoadOptions(Func<string?, IMessageCatalog> Dialect)
{
    /// <summary>Constants to override, each with the text of its new value.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];
}
