using System.Numerics;
using System.Runtime.CompilerServices;

namespace FlightMonitor.Dsl.Interpreter;

/// <summary>
/// The operations that take more than one instruction. Those that can fault take the state's count of faults, and the
/// distance from it to the site's own counter.
/// </summary>
internal static unsafe class Primitives
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Fault(uint* faults, int site)
    {
        *faults += *faults == uint.MaxValue ? 0u : 1u;
        faults[site] += faults[site] == uint.MaxValue ? 0u : 1u;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add<T>(T a, T b, uint* faults, int site)
        where T : IBinaryInteger<T> => Checked(a + b, T.IsNegative((a ^ (a + b)) & (b ^ (a + b))), faults, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Subtract<T>(T a, T b, uint* faults, int site)
        where T : IBinaryInteger<T> => Checked(a - b, T.IsNegative((a ^ b) & (a ^ (a - b))), faults, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Multiply<T>(T a, T b, uint* faults, int site)
        where T : IBinaryInteger<T>
    {
        var high = Math.BigMul(long.CreateTruncating(a), long.CreateTruncating(b), out var low);
        return Checked(a * b, high != low >> 63 || long.CreateTruncating(a * b) != low, faults, site);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Negate<T>(T a, uint* faults, int site)
        where T : IBinaryInteger<T> => Subtract(T.Zero, a, faults, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Abs<T>(T a, uint* faults, int site)
        where T : IBinaryInteger<T> => T.IsNegative(a) ? Negate(a, faults, site) : a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Divide<T>(T a, T b, uint* faults, int site)
        where T : IBinaryInteger<T> =>
        T.IsZero(b) ? Checked(T.Zero, true, faults, site)
        : IsMinusOne(b) ? Negate(a, faults, site)
        : a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Remainder<T>(T a, T b, uint* faults, int site)
        where T : IBinaryInteger<T> => T.IsZero(b) || IsMinusOne(b) ? Checked(T.Zero, T.IsZero(b), faults, site) : a % b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SafeAbs<T>(T a)
        where T : INumber<T> => T.IsNegative(a) ? -a : a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ShiftLeft<T>(T a, ulong count)
        where T : unmanaged, IBinaryInteger<T> => count < (ulong)sizeof(T) * 8 ? a << (int)count : T.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ShiftRight<T>(T a, ulong count)
        where T : unmanaged, IBinaryInteger<T> =>
        count < (ulong)sizeof(T) * 8 ? a >> (int)count
        : T.IsNegative(a) ? T.AllBitsSet
        : T.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Min<T>(T a, T b)
        where T : INumber<T> => a <= b || T.IsNaN(a) ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T a, T b)
        where T : INumber<T> => a >= b || T.IsNaN(a) ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sign<T>(T a)
        where T : INumber<T> =>
        a > T.Zero ? T.One
        : a < T.Zero ? -T.One
        : a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Saturate<T>(double value)
        where T : IBinaryInteger<T> => double.IsNaN(value) ? T.Zero : T.CreateSaturating(value);

    public static T ReadSwapped<T>(byte* at)
        where T : unmanaged
    {
        var value = Unsafe.ReadUnaligned<T>(at);
        new Span<byte>(&value, sizeof(T)).Reverse();
        return value;
    }

    public static bool TextMatches(byte* at, int length, byte* wanted, int wantedLength, bool isWhole)
    {
        var text = new ReadOnlySpan<byte>(at, length);
        text = text.IndexOf((byte)0) is var end and >= 0 ? text[..end] : text;
        return isWhole ? text.SequenceEqual(new(wanted, wantedLength)) : text.IndexOf(new ReadOnlySpan<byte>(wanted, wantedLength)) >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMinusOne<T>(T value)
        where T : IBinaryInteger<T> => T.IsNegative(value) && value == T.AllBitsSet;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Checked<T>(T result, bool hasFaulted, uint* faults, int site)
    {
        if (hasFaulted)
        {
            Fault(faults, site);
        }

        return result;
    }
}
