using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Tests.Bridge.Logs;

internal sealed record ReadRecord(int Run, long TimeUs, MessageLayout Layout, byte[] Payload, Origin Origin)
{
    public double this[string field] =>
        Layout.Payload.Find(field) is { Type: ScalarType type } found ? Scalar.Read(type, Payload.AsSpan(found.Offset)).Real : double.NaN;
}

/// <summary>Everything that a reader gives for some bytes.</summary>
internal sealed class LogContents : ILogSink
{
    public List<ReadRecord> Records { get; } = [];

    public List<VehicleText> Texts { get; } = [];

    public List<long> RunDurations { get; } = [];

    public bool WantsChunks { get; init; }

    public LogReader Reader { get; private set; } = null!;

    public IEnumerable<string> Codes => Reader.Warnings.All.Select(warning => warning.Code);

    public IEnumerable<double> Seconds => Records.Select(record => record.TimeUs / 1e6);

    public static LogContents Of(byte[] bytes, LogOptions? options = null, bool chunks = false)
    {
        var contents = new LogContents { WantsChunks = chunks };
        using var reader = LogFormats.Open(new ByteSource("test.log", new MemoryStream(bytes)), options ?? new(), contents);
        reader.ReadToEnd();
        contents.Reader = reader;
        return contents;
    }

    public IRecordReceiver Subscribe(MessageLayout layout) => new Receiver(this, layout);

    public void Text(VehicleText text) => Texts.Add(text);

    public void EndRun(long firstStampUs, long durationUs) => RunDurations.Add(durationUs);

    private sealed class Receiver(LogContents contents, MessageLayout layout) : IRecordReceiver
    {
        public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin) =>
            contents.Records.Add(new(contents.RunDurations.Count, timeUs, layout, payload[..layout.Payload.WireSize].ToArray(), origin));
    }
}
