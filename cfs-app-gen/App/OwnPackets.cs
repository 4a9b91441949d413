using FlightMonitor.CfsAppGen.Fragments;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using S = FlightMonitor.Dsl.Types.ScalarType;

namespace FlightMonitor.CfsAppGen.App;

/// <summary>A field of one of the app's packets.</summary>
/// <param name="IsCounter">Whether the command that resets the counters clears it.</param>
internal sealed record PacketField(string Name, DataType Type, string? Text = null, bool IsCounter = false)
{
    /// <summary>How C declares it, where that does not follow from its type.</summary>
    public string? InC { get; init; }

    public int Offset { get; init; }

    public string Declaration =>
        InC
        ?? Type switch
        {
            ArrayType array => $"{array.Element.Name,-6} {Name}[{array.Length}]",
            _ => $"{Type.Name,-6} {Name}",
        };
}

internal sealed record PacketStruct(StructType Type, IReadOnlyList<PacketField> Fields)
{
    public string Name => Type.Name;

    public IReadOnlyList<string> Counters => [.. Fields.Where(part => part.IsCounter).Select(part => part.Name)];
}

/// <summary>The app's telemetry, from which its C header, its README and <c>packets.yaml</c> are all made. No struct has hidden padding.</summary>
internal sealed class OwnPackets
{
    private readonly AppNames names;
    private readonly List<PacketStruct> structs = [];
    private readonly Dictionary<DataType, DataType> renamed = [];

    public OwnPackets(AppNames names, CheckedSpec spec, int topics, bool mavlink)
    {
        this.names = names;
        Trigger = Add(
            "TriggerHk_t",
            new("State", S.UInt8, "its own: 1 active, 2 passive, 3 disabled"),
            new("HasData", S.UInt8, "0 until every input that it needs has arrived"),
            new("Firing", S.UInt8, "its latest verdict"),
            new("Spare", S.UInt8),
            new("Episodes", S.UInt32, "those begun while disabled too", true),
            new("FiredSteps", S.UInt32, "steps about which it fired", true),
            new("UndecidedSteps", S.UInt32, "steps with no verdict, for want of room or at a run's end", true),
            new("EventsSuppressed", S.UInt32, "episodes whose event was held back by the rate limit", true),
            new("ActionsSent", S.UInt32, "commands sent", true),
            new("ActionsWithheld", S.UInt32, "commands still unsent when their episode ended", true)
        );
        Topic = Add(
            "TopicHk_t",
            new("Received", S.UInt32, "of any length", true),
            new("WrongLength", S.UInt32, "not read", true),
            new("Lost", S.UInt32, "by gaps in the sequence count", true)
        );
        Housekeeping = Add(
            "HkTlm_Payload_t",
            [
                new("CommandCounter", S.UInt16, "commands accepted", true),
                new("CommandErrorCounter", S.UInt16, "commands rejected", true),
                new("State", S.UInt8, "1 active, 2 passive, 3 disabled"),
                new("Spare", Bytes(3)),
                new("Steps", S.UInt64, "steps made", true),
                new("TimeUs", S.Int64, "the monitor's time"),
                new("Faults", S.UInt32, "arithmetic faults, and verdicts lost for want of room", true),
                new("LongestStepUs", S.UInt32, "without the sending of its events and packets", true),
                new("EventsSuppressed", S.UInt32, "held back by the rate limit", true),
                new("UnknownPackets", S.UInt32, "of an id or a kind that the app does not read", true),
                new("SendErrors", S.UInt32, "packets that the bus refused", true),
                new("Restarts", S.UInt32, "of the monitor: by command, a jump in time, or a new run", true),
                new("TablesLoaded", S.UInt32, "the built-in values too", true),
                new("TablesRejected", S.UInt32, "for a value that the spec does not allow", true),
                new("SpecHash", S.UInt32, "the first 32 bits of the spec's hash"),
                new("Starts", S.UInt32, "of the app since power-on; over 1, it has missed whatever came while it was down"),
                new("Triggers", new ArrayType(Trigger.Type, spec.Triggers.Count))
                {
                    InC = $"{Trigger.Name} Triggers[{names.Prefix}_NUM_TRIGGERS]",
                },
                new("Topics", new ArrayType(Topic.Type, topics)) { InC = $"{Topic.Name} Topics[{names.Prefix}_NUM_TOPICS]" },
                .. (spec.Triggers.Count + topics) % 2 == 1 ? [new PacketField("Spare3", S.UInt32)] : Array.Empty<PacketField>(),
            ]
        );
        Hk = Packet("HkTlm_t", Housekeeping);

        Arguments =
        [
            .. spec.Triggers.Select(trigger =>
                NaturalLayout.Struct(
                    $"{names.Prefix}_{trigger.Name}_Args_t",
                    trigger.Arguments.Select(argument => (argument.Name, Renamed(argument.Value.Type)))
                )
            ),
        ];
        var room = NaturalLayout.RoundUp(Arguments.Max(arguments => arguments.WireSize), 8);
        var overlaid = spec
            .Triggers.Zip(Arguments, (trigger, type) => new StructField(trigger.Name, type, 0))
            .Where(part => part.Type.WireSize > 0);
        var union = new StructType($"{names.Prefix}_Args_t", [.. overlaid], room, 8) { CName = FragmentWriter.NoCName };
        FiringPayload = Add(
            "FiringTlm_Payload_t",
            [
                new("Trigger", S.UInt16, "its number"),
                new("Severity", S.UInt8, "0 info, 1 warning, 2 error, 3 critical"),
                new("State", S.UInt8, "1 if the app and the trigger are active, or else 2"),
                new("Episode", S.UInt32, "the trigger's count of episodes, with this one"),
                new("Step", S.Int64, "the episode's first step"),
                new("TimeUs", S.Int64, "that step's time"),
                new("SpecHash", S.UInt32, "as in housekeeping"),
                new("Spare", S.UInt32),
                .. room > 0
                    ? [new PacketField("Args", union, "laid out for each trigger as packets.yaml says") { InC = $"uint8  Args[{room}]" }]
                    : Array.Empty<PacketField>(),
            ]
        );
        Firing = Packet("FiringTlm_t", FiringPayload);
        Mavlink = !mavlink
            ? null
            : Packet(
                "MavlinkTlm_t",
                Add(
                    "MavlinkTlm_Payload_t",
                    new("Kind", S.UInt8, "0 a message, 1 a run's start, 2 its end, 3 time passing"),
                    new("System", S.UInt8, "the sender's"),
                    new("Component", S.UInt8, "the sender's"),
                    new("FromVehicle", S.UInt8, "1 if the sender is an autopilot"),
                    new("MessageId", Bytes(4), "little-endian"),
                    new("TimeUs", Bytes(8), "since the run's start; little-endian"),
                    new("Data", Bytes(MavlinkPacket.DataSize), "the message's payload, then zeros")
                )
            );
    }

    /// <summary>Each before those that use it.</summary>
    public IReadOnlyList<PacketStruct> Structs => structs;

    public PacketStruct Trigger { get; }

    public PacketStruct Topic { get; }

    public PacketStruct Housekeeping { get; }

    public PacketStruct FiringPayload { get; }

    public PacketStruct Hk { get; }

    public PacketStruct Firing { get; }

    public PacketStruct? Mavlink { get; }

    /// <summary>Where the firing packet's <c>Args</c> holds each trigger's arguments.</summary>
    public IReadOnlyList<StructType> Arguments { get; }

    public string Yaml(AppIds ids)
    {
        (string Name, int Value)[] own =
        [
            ("CMD_MID", ids.Command),
            ("SEND_HK_MID", ids.SendHk),
            ("HK_TLM_MID", ids.Hk),
            ("FIRING_TLM_MID", ids.Firing),
        ];
        IEnumerable<FragmentConstant> constants =
        [
            .. own.Concat(Mavlink is null ? [] : [("MAVLINK_MID", ids.Mavlink)])
                .Select(id => new FragmentConstant($"{names.Prefix}_{id.Item1}", id.Item2)),
            .. names.Triggers.Select((name, number) => new FragmentConstant(name, number)),
            .. names
                .Topics.Concat(Mavlink is null ? [] : [names.MavlinkTopic])
                .Select((name, number) => new FragmentConstant(name, number)),
        ];
        return new FragmentWriter().Write(
            [$"The packets of the cFS app {names.App}, for a spec to import. Generated by Flight Monitor."],
            [.. structs.Select(record => (record.Name, (DataType)record.Type))],
            [.. constants]
        );
    }

    private static ArrayType Bytes(int count) => new(S.UInt8, count);

    private PacketStruct Packet(string name, PacketStruct payload) =>
        Add(
            name,
            new("TelemetryHeader", Bytes(16)) { InC = $"{names.Prefix}_TelemetryHeader_t TelemetryHeader" },
            new("Payload", payload.Type)
        );

    private PacketStruct Add(string name, params PacketField[] fields)
    {
        var type = NaturalLayout.Struct($"{names.Prefix}_{name}", fields.Select(part => (part.Name, part.Type)));
        structs.Add(new(type, [.. fields.Zip(type.Fields, (part, placed) => part with { Offset = placed.Offset })]));
        return structs[^1];
    }

    // The spec that imports these may also import the originals, whose layouts differ.
    private DataType Renamed(DataType type) =>
        renamed.TryGetValue(type, out var known)
            ? known
            : renamed[type] = type switch
            {
                ArrayType array => array with { Element = Renamed(array.Element) },
                EnumType named => new EnumType($"{names.Prefix}_{Identifier(named.Name)}_Arg_t", named, named.Entries),
                StructType record => NaturalLayout.Struct(
                    $"{names.Prefix}_{Identifier(record.Name)}_Arg_t",
                    record.Fields.Where(part => part.Type.LeafCount > 0).Select(part => (part.Name, Renamed(part.Type)))
                ),
                _ => type,
            };

    private string Identifier(string name)
    {
        var word = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        return renamed.Values.Any(type => type.Name == $"{names.Prefix}_{word}_Arg_t") ? $"{word}{renamed.Count}" : word;
    }
}
