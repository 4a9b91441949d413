using System.Buffers.Binary;
using System.Text;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>Space packets as a little-endian target has them.</summary>
internal static class Packets
{
    public static int IdOf(byte[] packet) => BinaryPrimitives.ReadUInt16BigEndian(packet);

    public static byte[] Bare(int mid, int sequence, byte[] rest)
    {
        var length = rest.Length - 1;
        return
        [
            (byte)(mid >> 8),
            (byte)mid,
            (byte)(0xC0 | sequence >> 8 & 0x3F),
            (byte)sequence,
            (byte)(length >> 8),
            (byte)length,
            .. rest,
        ];
    }

    public static byte[] Command(int mid, int code, params ushort[] payload) =>
        Command(mid, code, [.. payload.SelectMany(BitConverter.GetBytes)]);

    public static byte[] Command(int mid, int code, byte[] payload) => Bare(mid, 0, [(byte)code, 0, .. payload]);

    /// <summary>A telemetry header of 16 bytes, or cFE 6.7's of 12 and four spare ones, and then the payload.</summary>
    public static byte[] Telemetry(bool oldApi, int mid, int sequence, double seconds, byte[] payload)
    {
        var (whole, fraction) = (BitConverter.GetBytes((uint)seconds), BitConverter.GetBytes((ushort)(seconds % 1 * 65536)));
        byte[] stamp = oldApi ? [.. whole, .. fraction] : [.. whole.Reverse(), .. fraction.Reverse()];
        return Bare(mid, sequence, [.. stamp, 0, 0, 0, 0, .. payload]);
    }

    public static byte[] Text(string text, int size) => Encoding.ASCII.GetBytes(text.PadRight(size, '\0'));
}
