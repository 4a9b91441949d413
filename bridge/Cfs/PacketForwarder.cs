using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>Sends the recorded packets of a spec's topics on, untouched.</summary>
internal sealed class PacketForwarder(Uplink uplink) : ILogSink, IRecordReceiver
{
    private long earlierRunsUs;

    public IRecordReceiver? Subscribe(MessageLayout layout) => this;

    public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin) => uplink.Send(payload.ToArray(), earlierRunsUs + timeUs);

    public void EndRun(long firstStampUs, long durationUs) => earlierRunsUs += durationUs;
}
