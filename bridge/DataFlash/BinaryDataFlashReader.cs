using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.DataFlash;

/// <summary>
/// Reads an ArduPilot <c>.bin</c> log. A record is two mark bytes, a type, and the payload that the type's <c>FMT</c> defined. There is
/// no checksum, so the only evidence for a record is that the next one starts where it ends.
/// </summary>
internal sealed class BinaryDataFlashReader : DataFlashReader
{
    private const int Header = DataFlashFormat.HeaderLength;
    private const ushort MarkWord = 0x95A3;

    // Enough to see a record, one that starts inside it, and the mark after that.
    private const int Lookahead = 1024;

    private readonly DataFlashFormat?[] formats = new DataFlashFormat?[256];
    private readonly byte[] widened = new byte[512];
    private bool lost;

    public BinaryDataFlashReader(ByteSource source, ILogSink sink)
        : base(source, sink) => formats[DataFlashFormat.FmtType] = Define(DataFlashFormat.OfFmt(isText: false), null);

    public static ReadOnlySpan<byte> FmtMark => [0xA3, 0x95, DataFlashFormat.FmtType];

    /// <summary>Where the first well-formed <c>FMT</c> record starts, or -1.</summary>
    public static int FirstFmt(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; bytes[at..].IndexOf(FmtMark) is >= 0 and var next; at++)
        {
            at += next;
            if (bytes.Length - at >= DataFlashFormat.FmtLength && IsDefinition(bytes[(at + Header)..]))
            {
                return at;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool ReadBatch()
    {
        var bytes = Source.Peek(Lookahead * 2);
        var isLast = bytes.Length < Lookahead * 2;
        var limit = isLast ? bytes.Length : bytes.Length - Lookahead;
        var at = 0;
        while (at < limit)
        {
            var rest = bytes[at..];
            var format = FormatAt(rest);
            if (format is null || (!IsFollowed(rest, format) || lost) && !IsWhole(rest, format))
            {
                at += Skip(rest[..(limit - at)], at, format is null ? rest is [0xA3] or [0xA3, 0x95] : format.Length > rest.Length);
                continue;
            }

            var payload = rest[Header..format.Length];
            if (rest[2] == DataFlashFormat.FmtType && !ReadDefinition(payload))
            {
                at += Skip(rest[..(limit - at)], at, isCut: false);
                continue;
            }

            Deliver(format, Wants(format) && format.Halves.Length > 0 ? Widen(format, payload) : payload);
            at += format.Length;
        }

        Source.Advance(at);
        return !isLast || End();
    }

    private static bool IsDefinition(ReadOnlySpan<byte> payload) =>
        payload[1] >= Header
        && DataFlashFormat.IsName(Payloads.UpToZero(payload[2..6]))
        && !Payloads.UpToZero(payload[6..22]).ContainsAnyExceptInRange((byte)'A', (byte)'z')
        && !Payloads.UpToZero(payload[22..86]).ContainsAnyExceptInRange((byte)' ', (byte)'~');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFollowed(ReadOnlySpan<byte> bytes, DataFlashFormat format) =>
        bytes.Length >= format.Length + 2
            ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[format.Length..]) == MarkWord
            : bytes.Length >= format.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DataFlashFormat? FormatAt(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Header && BinaryPrimitives.ReadUInt16LittleEndian(bytes) == MarkWord ? formats[bytes[2]] : null;

    // The record before damage is kept, unless it was cut short: then another starts inside it.
    private bool IsWhole(ReadOnlySpan<byte> bytes, DataFlashFormat format)
    {
        if (!IsFollowed(bytes, format))
        {
            if (lost || bytes.Length < format.Length)
            {
                return false;
            }

            for (var i = Header; i < format.Length; i++)
            {
                if (FormatAt(bytes[i..]) is { } inner && IsFollowed(bytes[i..], inner))
                {
                    return false;
                }
            }
        }

        lost = false;
        return true;
    }

    private int Skip(ReadOnlySpan<byte> rest, int at, bool isCut)
    {
        var count = rest[1..].IndexOf((byte)0xA3) is >= 0 and var next ? next + 1 : rest.Length;
        var cause =
            isCut ? "the last record is cut short"
            : rest is [0xA3, 0x95, var type, ..]
                ? formats[type] is null ? "a record's type has no FMT definition"
                    : "a record is damaged"
            : "they are not DataFlash records";
        Skipped(Source.Position + at, count, cause);
        lost = true;
        return count;
    }

    private bool ReadDefinition(ReadOnlySpan<byte> payload)
    {
        if (!IsDefinition(payload))
        {
            return false;
        }

        var type = payload[0];
        if (type != DataFlashFormat.FmtType)
        {
            var (name, letters, columns) = (Payloads.Text(payload[2..6]), Payloads.Text(payload[6..22]), Payloads.Text(payload[22..86]));
            formats[type] = Define(new(type, payload[1], name, letters, columns, isText: false), formats[type]);
        }

        return true;
    }

    private ReadOnlySpan<byte> Widen(DataFlashFormat format, ReadOnlySpan<byte> payload)
    {
        payload.CopyTo(widened);
        foreach (var (from, to) in format.Halves)
        {
            BinaryPrimitives.WriteSingleLittleEndian(widened.AsSpan(to), (float)BinaryPrimitives.ReadHalfLittleEndian(payload[from..]));
        }

        return widened.AsSpan(0, format.Layout.Payload.WireSize);
    }
}
