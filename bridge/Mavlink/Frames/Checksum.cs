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
    public const int Overreach = Block;

    // Bits are reflected throughout: the highest power of x is the lowest bit.
    private const int Polynomial = 0x8408;
    private const ulong WholePolynomial = (Polynomial << 1) | 1;
    private const int MostBytes = 9 + 255;
    private const int Words = 8;
    private const int Block = 8 * Words;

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

    /// <summary>
    /// The checksum of the first <paramref name="count"/> bytes, which are a frame's header and payload, and then the seed.
    /// </summary>
    public static ushort OfFrame(ReadOnlySpan<byte> bytes, int count, byte seed) =>
        bytes.Length >= count + Overreach
            ? OfFrame(ref MemoryMarshal.GetReference(bytes), count, seed, Shared)
            : Add(Add(Start, bytes[..count]), [seed]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort OfFrame(ref byte bytes, int count, byte seed, Tables* tables)
    {
        if (!Pclmulqdq.IsSupported)
        {
            return Add(Add(Start, MemoryMarshal.CreateReadOnlySpan(ref bytes, count)), [seed]);
        }

        var sum = Weigh(ref bytes, count, Start, tables);
        for (var at = Block; at < count; at += Block)
        {
            sum ^= Weigh(ref Unsafe.Add(ref bytes, at), count - at, 0, tables);
        }

        // Adding the multiple of the polynomial that clears the low 64 bits leaves the remainder above them.
        var reducers = Vector128.Load(tables->Reducers);
        sum ^= Pclmulqdq.CarrylessMultiply(Pclmulqdq.CarrylessMultiply(sum, reducers, 0x00), reducers, 0x10);
        return (ushort)(sum.AsUInt16().GetElement(4) ^ tables->OfByte[seed]);
    }

    // One block, with `left` bytes from its start to the end. Starting the checksum from a value is adding it to the first two bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Weigh(ref byte block, int left, ushort start, Tables* tables)
    {
        var weights = tables->Weights + (uint)left * Words;
        var mask = tables->Mask + (uint)(MostBytes - left);
        if (Pclmulqdq.V512.IsSupported)
        {
            var words = ((Vector512.LoadUnsafe(ref block) ^ Vector512.CreateScalar(start).AsByte()) & Vector512.Load(mask)).AsUInt64();
            var powers = Vector512.Load(weights);
            var products = Pclmulqdq.V512.CarrylessMultiply(words, powers, 0x00) ^ Pclmulqdq.V512.CarrylessMultiply(words, powers, 0x11);
            var halves = products.GetLower() ^ products.GetUpper();
            return halves.GetLower() ^ halves.GetUpper();
        }

        return Weigh(Vector128.LoadUnsafe(ref block) ^ Vector128.CreateScalar(start).AsByte(), mask, weights)
            ^ Weigh(Vector128.LoadUnsafe(ref block, 16), mask + 16, weights + 2)
            ^ Weigh(Vector128.LoadUnsafe(ref block, 32), mask + 32, weights + 4)
            ^ Weigh(Vector128.LoadUnsafe(ref block, 48), mask + 48, weights + 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Weigh(Vector128<byte> bytes, byte* mask, ulong* weights)
    {
        var (words, powers) = ((bytes & Vector128.Load(mask)).AsUInt64(), Vector128.Load(weights));
        return Pclmulqdq.CarrylessMultiply(words, powers, 0x00) ^ Pclmulqdq.CarrylessMultiply(words, powers, 0x11);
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
            tables->Mask[left - 1] = 0xFF;
            for (var word = 0; word < Words && left + 8 * word <= MostBytes; word++)
            {
                tables->Weights[(left + 8 * word) * Words + word] = (ulong)weight << 1;
            }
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
        /// <summary>For a block with n bytes from its start to the end, the weights of its words.</summary>
        public fixed ulong Weights[(MostBytes + 1) * Words];

        /// <summary>The polynomial's inverse modulo x^64, and the polynomial.</summary>
        public fixed ulong Reducers[2];
        public fixed ushort OfByte[256];

        /// <summary>Ones and then zeros: a window on it clears the bytes past the end.</summary>
        public fixed byte Mask[MostBytes + Overreach];
    }
}
