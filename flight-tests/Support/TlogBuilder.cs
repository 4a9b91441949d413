using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;

namespace FlightMonitor.Tests.Support;

/// <summary>Writes a synthetic tlog, or a raw stream. Times are seconds after <see cref="StartUs"/>.</summary>
internal sealed class TlogBuilder
{
    /// <summary>2024-05-01T10:00:00Z.</summary>
    public const long Start = 1_714_557_600_000_000;

    private readonly List<byte> bytes = [];
    private byte sequence;

    public long StartUs { get; init; } = Start;

    public Dialect Dialect { get; init; } = Dialect.BuiltIn;

    public bool Stamped { get; init; } = true;

    public bool Version1 { get; set; }

    public Origin Sender { get; set; } = new(1, 1);

    public TlogBuilder From(int system, int component = 1)
    {
        Sender = new((byte)system, (byte)component);
        return this;
    }

    public TlogBuilder Add(double seconds, string message, params (string Field, object Value)[] values) =>
        Add(seconds, Frame(message, values));

    /// <summary>A record with any bytes for its frame.</summary>
    public TlogBuilder Add(double seconds, byte[] frame)
    {
        var stamp = BitConverter.GetBytes(System.Net.IPAddress.HostToNetworkOrder(StartUs + (long)Math.Round(seconds * 1e6)));
        return Junk([.. Stamped ? stamp : [], .. frame]);
    }

    /// <summary>The heartbeat of an ArduPilot quadcopter.</summary>
    public TlogBuilder Heartbeat(double seconds, bool armed = false) =>
        Add(
            seconds,
            "HEARTBEAT",
            ("type", 2),
            ("autopilot", 3),
            ("base_mode", armed ? 129 : 1),
            ("system_status", armed ? 4 : 3),
            ("mavlink_version", 3)
        );

    public TlogBuilder Junk(params byte[] junk)
    {
        bytes.AddRange(junk);
        return this;
    }

    /// <summary>A frame that is not added. Version 2 has its trailing zeros cut, as senders do.</summary>
    public byte[] Frame(string message, params (string Field, object Value)[] values)
    {
        var definition = Dialect.Find(message) ?? throw new ArgumentException($"There is no message {message}.", nameof(message));
        var payload = FrameWriter.Payload(definition, values);
        return Version1
            ? FrameWriter.Version1(definition, Sender, sequence++, payload)
            : FrameWriter.Version2(
                definition,
                Sender,
                sequence++,
                payload.AsSpan(0, Math.Max(1, payload.AsSpan().TrimEnd((byte)0).Length))
            );
    }

    public byte[] ToArray() => [.. bytes];
}
