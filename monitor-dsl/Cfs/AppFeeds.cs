using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>Where a cFS app gets each input: by its <c>cfs</c> binding, or failing that by its <c>mavlink</c> one.</summary>
internal static class AppFeeds
{
    public static bool TakesMavlink(Input input) =>
        input.Bindings.ContainsKey(SourceKind.Mavlink) && !input.Bindings.ContainsKey(SourceKind.Cfs);

    /// <summary>The inputs that never have a value in the app.</summary>
    public static HashSet<Input> Unfed(CheckedSpec spec) =>
        [.. BindingPlan.Unbound(spec, SourceKind.Cfs).Where(input => !TakesMavlink(input))];

    public static IReadOnlyList<MessageBinding> Topics(CheckedSpec spec) => BindingPlan.Resolve(spec, SourceKind.Cfs, spec.Topics).Messages;

    public static IReadOnlyList<MessageBinding> Mavlink(CheckedSpec spec, IMessageCatalog dialect)
    {
        List<MessageBinding> messages =
        [
            .. BindingPlan
                .Resolve(spec, SourceKind.Mavlink, dialect)
                .Messages.Select(message => new MessageBinding(
                    message.Source,
                    message.Layout,
                    [.. message.Inputs.Where(pair => TakesMavlink(pair.Input))]
                ))
                .Where(message => message.Inputs.Count > 0),
        ];
        return messages.Find(message => message.Layout.Payload.WireSize > MavlinkPacket.DataSize) is { Layout: var layout }
            ? throw new UserErrorException(
                $"{layout.Name} has {layout.Payload.WireSize} bytes, and the app's MAVLink packet holds {MavlinkPacket.DataSize}"
            )
            : messages;
    }
}
