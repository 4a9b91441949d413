using System.Buffers.Binary;

namespace FlightMonitor.Tests.Support;

/// <summary>Writes synthetic space packets end to end, as cFS would.</summary>
internal sealed class RecordingBuilder
{
    private readonly List<byte> bytes = [];
    private readonly Dictionary<int, int> counts = [];

    /// <summary>The headers of cFE 6.7 on a little-endian target.</summary>
    public bool OldHeaders { get; init; }

    public int Length => bytes.Count;

    public RecordingBuilder FileHeader(bool bigEndianTarget = false, uint subtype = 0x2710)
    {
        var header = new byte[140];
        "cFE1"u8.CopyTo(header);
        BinaryPrimitives.WriteUInt32BigEndian(header.AsSpan(4), subtype);
        (header[11], header[bigEndianTarget ? 75 : 74]) = (64, 1);
        bytes.AddRange(header);
        return this;
    }

    public RecordingBuilder Telemetry(int id, double seconds, params byte[] payload)
    {
        var time = new byte[OldHeaders ? 6 : 10];
        BinaryPrimitives.WriteUInt32BigEndian(time, (uint)seconds);
        BinaryPrimitives.WriteUInt16BigEndian(time.AsSpan(4), (ushort)(seconds % 1 * 65536));
        if (OldHeaders)
        {
            Array.Reverse(time, 0, 4);
            Array.Reverse(time, 4, 2);
        }

        return Packet(id, [.. time, .. payload]);
    }

    public RecordingBuilder Packet(int id, params byte[] body)
    {
        var count = Lose(id, 1).counts[id] & 0x3FFF;
        bytes.AddRange(
            [(byte)(id >> 8), (byte)id, (byte)(0xC0 | (count >> 8)), (byte)count, (byte)((body.Length - 1) >> 8), (byte)(body.Length - 1)]
        );
        bytes.AddRange(body);
        return this;
    }

    public RecordingBuilder Lose(int id, int packets)
    {
        counts[id] = counts.GetValueOrDefault(id) + packets;
        return this;
    }

    public byte[] ToArray() => [.. bytes];
}
