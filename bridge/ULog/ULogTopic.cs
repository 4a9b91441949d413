using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.ULog;

/// <summary>One instance of a topic that a log subscribes to.</summary>
internal sealed class ULogTopic
{
    private readonly int stampOffset;
    private readonly ScalarType? stampType;
    private readonly bool isWide;

    public ULogTopic(MessageLayout layout, byte instance, int paddedSize)
    {
        (Layout, Origin, LeastSize, PaddedSize) = (layout, new(Instance: instance), layout.Payload.WireSize, paddedSize);
        if (layout.Payload.Find("timestamp") is { Type: ScalarType { IsInteger: true } type } stamp)
        {
            (stampOffset, stampType, isWide) = (stamp.Offset, type, type.Bits == 64);
        }

        UtcOffset = layout.Payload.Find("time_utc_usec") is { Type: ScalarType { Kind: ScalarKind.UInt64 } } utc ? utc.Offset : -1;
    }

    public MessageLayout Layout { get; }

    public Origin Origin { get; }

    public int LeastSize { get; }

    public int PaddedSize { get; }

    /// <summary>Where a GPS topic keeps Unix time, or -1.</summary>
    public int UtcOffset { get; }

    public bool IsSubscribed { get; set; }

    public IRecordReceiver? Receiver { get; set; }

    /// <summary>Its latest stamp that was not far ahead of the log; zero before the first.</summary>
    public long LatestStampUs { get; set; }

    public bool HasStrayed { get; set; }

    /// <summary>
    /// The sample's stamp, or zero. A narrow stamp wraps around, and stands for the nearest such time to <paramref name="nowUs"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StampOf(ReadOnlySpan<byte> payload, long nowUs) =>
        isWide
            ? (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(payload[stampOffset..]), long.MaxValue / 4)
            : NarrowStamp(payload, nowUs);

    private long NarrowStamp(ReadOnlySpan<byte> payload, long nowUs)
    {
        if (stampType is null)
        {
            return 0;
        }

        var (unit, span) = (stampType.Bits == 8 ? 1000 : 1, 1L << stampType.Bits);
        var stamp = Scalar.Read(stampType, payload[stampOffset..]).Bits & (span - 1);
        var earliest = Math.Max(0, (nowUs / unit) - (span / 8));
        return (earliest + ((stamp - earliest) & (span - 1))) * unit;
    }
}
