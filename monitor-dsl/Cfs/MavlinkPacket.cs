using System.Buffers.Binary;

namespace FlightMonitor.Dsl.Cfs;

internal enum MavlinkPacketKind : byte
{
    Message,
    RunStart,
    RunEnd,
    Time,
}

/// <summary>The space packet that carries one MAVLink message to an app. Its numbers are little-endian on any target, as MAVLink's are.</summary>
internal readonly record struct MavlinkPacket(MavlinkPacketKind Kind, long TimeUs)
{
    public const int DataSize = 256;
    public const int Size = DataOffset + DataSize;

    private const int PayloadOffset = 16;
    private const int DataOffset = PayloadOffset + 16;

    public byte System { get; init; }

    public byte Component { get; init; }

    public bool FromVehicle { get; init; }

    public uint MessageId { get; init; }

    /// <summary>The header's own stamp stays zero: the time within the run is finer, and has one byte order.</summary>
    public byte[] ToBytes(int mid, int sequence, ReadOnlySpan<byte> data)
    {
        var bytes = new byte[Size];
        BinaryPrimitives.WriteUInt16BigEndian(bytes, (ushort)mid);
        BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(2), (ushort)(0xC000 | sequence & 0x3FFF));
        BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(4), Size - 7);
        var payload = bytes.AsSpan(PayloadOffset);
        (payload[0], payload[1], payload[2], payload[3]) = ((byte)Kind, System, Component, FromVehicle ? (byte)1 : (byte)0);
        BinaryPrimitives.WriteUInt32LittleEndian(payload[4..], MessageId);
        BinaryPrimitives.WriteInt64LittleEndian(payload[8..], TimeUs);
        data.CopyTo(bytes.AsSpan(DataOffset));
        return bytes;
    }
}
