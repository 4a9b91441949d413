using System.Buffers.Binary;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Frames;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>What the first good frames of a file show: whether stamps lie between them, in which byte order, and whose they are.</summary>
internal sealed class LogSurvey
{
    private const int StampSize = sizeof(long);
    private const int Enough = 24;

    private readonly int frames;
    private readonly int firstAt = -1;
    private readonly int stamped;
    private readonly int bare;
    private readonly int littleEndianVotes;

    public LogSurvey(ReadOnlySpan<byte> head, LogOptions options, bool findsVehicle = false)
    {
        var dialect = MavlinkReader.DialectOf(options);
        var (end, before) = (0, 0L);
        while ((frames < Enough || findsVehicle && Vehicle is null) && Frame.FindGood(head, end, head.Length, dialect) is >= 0 and var at)
        {
            var frame = new Frame(head[at..], dialect);
            firstAt = frames++ == 0 ? at : firstAt;
            bare += at == end ? 1 : 0;
            if (at - end >= StampSize)
            {
                var stamp = BinaryPrimitives.ReadInt64BigEndian(head[(at - StampSize)..]);
                var (swapped, swappedBefore) = (BinaryPrimitives.ReverseEndianness(stamp), BinaryPrimitives.ReverseEndianness(before));
                stamped += at - end == StampSize || MessageRouter.IsUtc(stamp) || MessageRouter.IsUtc(swapped) ? 1 : 0;
                littleEndianVotes += Credit(swapped, swappedBefore) - Credit(stamp, before);
                before = stamp;
            }

            if (
                frame.Id == Heartbeat.Id
                && Heartbeat.IsFromVehicle(frame.Payload)
                && (options.System ?? frame.Origin.System) == frame.Origin.System
            )
            {
                Vehicle ??= frame.Origin;
            }

            end = at + frame.Size;
        }
    }

    public bool HasStamps => stamped > bare;

    public bool StampsAreLittleEndian => littleEndianVotes > 0;

    public Origin? Vehicle { get; }

    /// <summary>One frame somewhere proves little: about one in 200 random files of this size has one.</summary>
    public Likeness Likeness =>
        firstAt is 0 or StampSize ? Likeness.Certain
        : frames >= 2 ? Likeness.Likely
        : Likeness.None;

    private static int Credit(long stamp, long before) =>
        (MessageRouter.IsUtc(stamp) ? 1 : 0) + ((ulong)(stamp - before) <= Timeline.LongestGapUs ? 1 : 0);
}
