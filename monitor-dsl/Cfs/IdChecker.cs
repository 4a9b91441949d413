using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>Checks that the app's ids and its topics' are valid, of the right kind, and all different.</summary>
internal sealed class IdChecker(CheckedSpec spec, Binder binder, bool forFlight)
{
    private static readonly (string Key, int Default)[] Own =
    [
        ("command", AppIds.Default.Command),
        ("send_hk", AppIds.Default.SendHk),
        ("hk", AppIds.Default.Hk),
        ("firing", AppIds.Default.Firing),
        ("mavlink", AppIds.Default.Mavlink),
    ];

    private readonly DiagnosticBag diagnostics = binder.Diagnostics;
    private readonly Dictionary<int, (string What, bool IsDefault)> owners = [];

    /// <summary>An id for a packet that has a command header, or else a telemetry header.</summary>
    public static int? Id(YamlValue value, Binder binder, bool isCommand)
    {
        var id = (int?)binder.BindCount(binder.Module.Parse(value), "a message id", 0, CfsLimits.HighestId);
        if (id is { } number && !(isCommand ? CfsLimits.IsCommand(number) : CfsLimits.IsStamped(number)))
        {
            var (kind, range) = isCommand ? ("command", "0x1800 to 0x1FFF") : ("telemetry packet", "0x0800 to 0x0FFF");
            binder.Diagnostics.Error(value.Span, $"0x{number:X4} is not the message id of a {kind}", $"Use one from {range}.");
            return null;
        }

        return id;
    }

    public AppIds Check(YamlValue? written)
    {
        var form = diagnostics.Fields(written ?? new YamlMap(spec.NameSpan, []), "'mids'", [.. Own.Select(id => id.Key)]);
        var ids = new Dictionary<string, int>();

        // The defaults come first, so that a clash is shown at an id that the spec writes.
        foreach (var (key, standard) in Own.OrderBy(id => form[id.Key] is not null))
        {
            var id = form[key] is { } given ? Id(given, binder, CfsLimits.IsCommand(standard)) : standard;
            ids[key] = id ?? standard;
            if (id is not null && (key != "mavlink" || form[key] is not null || spec.Inputs.Any(AppFeeds.TakesMavlink)))
            {
                Claim(id.Value, $"the app's '{key}' packet", form[key]?.Span);
            }
        }

        foreach (var (index, topic) in spec.Topics.All.Index())
        {
            CheckTopic(topic);
            if (index == CfsLimits.Topics)
            {
                diagnostics.Error(topic.Span, $"one cFS app has room for {CfsLimits.Topics} topics", "Split the spec in two.");
            }
        }

        return new(ids["command"], ids["send_hk"], ids["hk"], ids["firing"], ids["mavlink"]);
    }

    private void CheckTopic(CfsTopic topic)
    {
        var (id, type) = ((int)topic.Layout.Id, topic.Layout.Payload);
        if (id == 0)
        {
            // An id that could not be read is 0 too, and has been reported.
            if (
                !diagnostics.Items.Any(found =>
                    found.Span.File == topic.MidSpan.File
                    && found.Span.Start >= topic.MidSpan.Start
                    && found.Span.Start <= topic.MidSpan.End
                )
            )
            {
                diagnostics.Error(topic.MidSpan, "cFS reserves the message id 0", "Use one from 0x0001 to 0x1FFF.");
            }

            return;
        }

        // On the ground, a spec may read what another app with the default ids has recorded.
        if (
            !forFlight
            && owners.GetValueOrDefault(id).IsDefault
            && (type.Find("Payload")?.Type as StructType)?.Find("SpecHash") is not null
        )
        {
            owners.Remove(id);
        }

        Claim(id, $"the topic '{topic.Layout.Name}'", topic.MidSpan);
        var least =
            CfsLimits.IsStamped(id) ? 12
            : CfsLimits.IsCommand(id) ? CfsLimits.CommandHeader
            : 7;
        if (!ReferenceEquals(type, Unknown.NoType) && (type.WireSize < least || type.WireSize > CfsLimits.Packet))
        {
            diagnostics.Error(
                topic.Span,
                $"'{type.Name}' has {type.WireSize} bytes, and a packet with the id 0x{id:X4} has from {least} to {CfsLimits.Packet}",
                "A topic's type covers the whole packet, with its header as the first field: 'Header: uint8[16]'."
            );
        }
    }

    private void Claim(int id, string what, SourceSpan? written)
    {
        if (!owners.TryAdd(id, (what, written is null)))
        {
            var help = owners[id].IsDefault ? "That is its default. Give the app other ids under 'mids'." : "Give each its own.";
            diagnostics.Error(written!.Value, $"the message id 0x{id:X4} is already that of {owners[id].What}", help);
        }
    }
}
