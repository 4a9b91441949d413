using System.Buffers.Binary;

namespace FlightMonitor.Bridge.Ccsds;

/// <summary>
/// Tells space packets from damage. They have no mark and no checksum, so the evidence is a header that cFS could have written,
/// a length that its id has had before, and another packet where it ends.
/// </summary>
internal sealed class PacketFraming
{
    public const int Header = 6;
    public const int Ids = 0x2000;

    /// <summary>Enough to see the longest packet, and a chain of others that starts inside it.</summary>
    public const int Lookahead = (Chain + 2) * (Header + 1 + ushort.MaxValue);

    private const int Chain = 3;

    private readonly int[] lengths = new int[Ids];

    public static ReadOnlySpan<byte> FileMark => "cFE1"u8;

    public static int IdOf(ReadOnlySpan<byte> packet) => BinaryPrimitives.ReadUInt16BigEndian(packet);

    public static int SequenceOf(ReadOnlySpan<byte> packet) => BinaryPrimitives.ReadUInt16BigEndian(packet[2..]) & 0x3FFF;

    public static int LengthOf(ReadOnlySpan<byte> packet) => BinaryPrimitives.ReadUInt16BigEndian(packet[4..]) + Header + 1;

    public static bool IsCommand(ReadOnlySpan<byte> packet) => (packet[0] & 0x10) != 0;

    public static bool IsStamped(ReadOnlySpan<byte> packet) => (packet[0] & 0x18) == 0x08 && LengthOf(packet) >= 12;

    /// <summary>Version 0, and not a segment of something larger.</summary>
    public static bool IsUsual(ReadOnlySpan<byte> bytes) => bytes.Length >= Header && bytes[0] < 0x20 && bytes[2] >= 0xC0;

    /// <summary>
    /// How many usual packets lie end to end from here, up to <paramref name="most"/>. Ending with the bytes counts as reaching it.
    /// </summary>
    public static int CountChain(ReadOnlySpan<byte> bytes, int most)
    {
        var count = 0;
        for (; count < most && IsUsual(bytes) && LengthOf(bytes) <= bytes.Length; count++)
        {
            bytes = bytes[LengthOf(bytes)..];
        }

        return bytes.IsEmpty || bytes.StartsWith(FileMark) ? most : count;
    }

    public void Learn(int id, int length) => lengths[id & (Ids - 1)] = length;

    public bool IsPacket(ReadOnlySpan<byte> bytes, bool afterDamage)
    {
        if (bytes.Length <= Header || bytes[0] >= 0x20 || LengthOf(bytes) > bytes.Length || IdOf(bytes) == 0 && !IsUsual(bytes))
        {
            return false;
        }

        var after = bytes[LengthOf(bytes)..];
        if (IsFamiliar(bytes) && (IsFamiliar(after) || after.IsEmpty))
        {
            return true;
        }

        var isFollowed = after.Length < Header || IsUsual(after) || IsFamiliar(after) || after.StartsWith(FileMark);
        var isLikely = afterDamage
            ? IsFamiliar(bytes)
                ? isFollowed
                : CountChain(bytes, Chain) == Chain && !after.IsEmpty || IsUsual(bytes) && IsFamiliar(after)
            : IsFamiliar(bytes)
                || IsUsual(bytes) && (isFollowed || lengths[IdOf(bytes)] == 0 && LengthOf(bytes) <= 2048)
                || IsFamiliar(after)
                || CountChain(after, Chain) == Chain
                || after.Length >= Header && IdOf(after) == IdOf(bytes);
        return isLikely && !HoldsAnother(bytes, isFollowed);
    }

    private bool IsFamiliar(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Header && bytes[0] < 0x20 && lengths[IdOf(bytes)] == LengthOf(bytes);

    // A packet that was cut short, or whose length is damaged, has the next ones inside it. One that carries a copy of another does not
    // have them run on from there.
    private bool HoldsAnother(ReadOnlySpan<byte> bytes, bool isFollowed)
    {
        var length = LengthOf(bytes);
        for (var i = Header; i < length; i++)
        {
            var inner = bytes[i..];
            if (IsUsual(inner) && IsFamiliar(inner) && (!isFollowed || i + LengthOf(inner) != length) && CountChain(inner, 2) == 2)
            {
                return true;
            }
        }

        return false;
    }
}
