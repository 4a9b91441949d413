using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FlightMonitor.Bridge.Mavlink.Frames;

/// <summary>
/// MAVLink's checksum, CRC-16/MCRF4XX. Frames are short and of mixed lengths, so a loop over their bytes spends its time on
/// mispredicted branches. Instead, each 8 bytes are multiplied, without carries, by the power of x that their distance from the end
/// calls for, with no branch for frames of up to 64 bytes.
/// </summary>
internal static unsafe class Checksum
{
    public const ushort Start = 0xFFFF;

    /// <summary>How far past the summed bytes <see cref="OfFrame(ref byte, int, byte, Tables*)"/> may read.</summary>
    public const int Overreach = 64;

    // Bits are reflected throughout: the highest power of x is the lowest bit.
    private const int Polynomial = 0x8408;
    private const ulong WholePolynomial = (Polynomial << 1) | 1;
    private const int MostBytes = 9 + 255;

    public static readonly Tables* Shared = Build();

    public static ushort Add(ushort sum, ReadOnlySpan<byte> bytes)
    {
        var ofByte = Shared->OfByte;
        foreach (var next in bytes)
        {
            sum = (ushort)((sum >> 8) ^ ofByte[(byte)(sum ^ next)]);
        }

        return sum;
    }

    /// <summary>The checksum of the first <paramref name="count"/> bytes, which are a frame's header and payload, and then the seed.</summary>
    public static ushort OfFrame(ReadOnlySpan<byte> bytes, int count, byte seed) => bytes.Length >= count + Overreach
        ? OfFrame(ref MemoryMarshal.GetReference(bytes), count, seed, Shared)
        : Add(Add(Start, bytes[..count]), [seed]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort OfFrame(ref byte bytes, int count, byte seed, Tables* tables)
    {
        if (!Pclmulqdq.IsSupported)
        {
            return Add(Add(Start, MemoryMarshal.CreateReadOnlySpan(ref bytes, count)), [seed]);
        }

        var weights = (Vector128<ulong>*)tables->Weights + Overreach + count;
        var mask = tables->Mask + MostBytes - count;
        var sum = Weigh(Vector128.LoadUnsafe(ref bytes) ^ Vector128.CreateScalar(Start).AsByte(), mask, weights)
            ^ Weigh(Vector128.LoadUnsafe(ref bytes, 16), mask + 16, weights - 16)
            ^ Weigh(Vector128.LoadUnsafe(ref bytes, 32), mask + 32, weights - 32)
            ^ Weigh(Vector128.LoadUnsafe(ref bytes, 48), mask + 48, weights - 48);
        for (var at = 64; at < count; at += 16)
        {
            sum ^= Weigh(Vector128.LoadUnsafe(ref bytes, (nuint)at), mask + at, weights - at);
        }

        // Adding the multiple of the polynomial that clears the low 64 bits leaves the remainder above them.
        var reducers = Vector128.Load(tables->Reducers);
        sum ^= Pclmulqdq.CarrylessMultiply(Pclmulqdq.CarrylessMultiply(sum, reducers, 0x00), reducers, 0x10);
        return (ushort)(sum.AsUInt16().GetElement(4) ^ tables->OfByte[seed]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Weigh(Vector128<byte> block, byte* mask, Vector128<ulong>* weights)
    {
        var words = (block & Vector128.Load(mask)).AsUInt64();
        return Pclmulqdq.CarrylessMultiply(words, *weights, 0x00) ^ Pclmulqdq.CarrylessMultiply(words, *weights, 0x11);
    }

    private static Tables* Build()
    {
        var tables = (Tables*)NativeMemory.AlignedAlloc((nuint)sizeof(Tables), 64);
        *tables = default;
        for (var value = 0; value < 256; value++)
        {
            tables->OfByte[value] = (ushort)TimesX8(value);
        }

        // A word with n bytes from its start to the end weighs x^(8n - 64), times x^8 for the seed and x^16 for the checksum itself.
        var weight = 0x8000;
        for (var i = 0; i < 40; i++)
        {
            weight = weight >= 0x8000 ? ((weight ^ Polynomial) << 1) | 1 : weight << 1;
        }

        for (var left = 1; left <= MostBytes; left++)
        {
            weight = TimesX8(weight);
            tables->Weights[2 * (Overreach + left)] = tables->Weights[2 * (Overreach + left + 8) + 1] = (ulong)weight << 1;
            tables->Mask[left - 1] = 0xFF;
        }

        var (inverse, rest) = (0UL, 1UL);
        for (var bit = 0; bit < 64; bit++)
        {
            var set = (rest >> bit) & 1;
            (inverse, rest) = (inverse | (set << bit), rest ^ (set * WholePolynomial << bit));
        }

        tables->Reducers[0] = inverse;
        tables->Reducers[1] = WholePolynomial;
        return tables;
    }

    private static int TimesX8(int value)
    {
        for (var bit = 0; bit < 8; bit++)
        {
            value = (value >> 1) ^ ((value & 1) * Polynomial);
        }

        return value;
    }

    internal struct Tables
    {
        /// <summary>For a block of 16 bytes with n bytes from its start to the end, the weights of its two words.</summary>
        public fixed ulong Weights[2 * (Overreach + MostBytes + 9)];

        /// <summary>The polynomial's inverse modulo x^64, and the polynomial.</summary>
        public fixed ulong Reducers[2];
        public fixed ushort OfByte[256];

        /// <summary>Ones and then zeros: a window on it clears the bytes past the end.</summary>
        public fixed byte Mask[MostBytes + Overreach];
    }
}
