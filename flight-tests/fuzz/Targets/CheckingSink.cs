using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Fuzz.Targets;

/// <summary>Throws when a reader breaks a promise that compiled bindings and monitors rely on without checking.</summary>
internal sealed class CheckingSink(bool wantsAll) : ILogSink
{
    private static readonly WantedColumn[] Wanted =
    [
        new("volts", ScalarType.Double, "V"),
        new("armed", ScalarType.Bool),
        new("n", ScalarType.Int16),
        new("q[1]", ScalarType.Float),
        new("wait", ScalarType.Duration),
        new("mode", new EnumType("Mode", ScalarType.Int32, [("manual", 0), ("auto", 3)])),
    ];

    private long nowUs;
    private int layouts;

    public IReadOnlyList<WantedColumn> Columns => Wanted;

    public IRecordReceiver? Subscribe(MessageLayout layout)
    {
        CheckFields(layout.Payload);
        return wantsAll || ++layouts % 2 == 0 ? new Receiver(this, layout) : null;
    }

    public void Row(long timeUs, ReadOnlySpan<Cell> cells)
    {
        Pass(timeUs);
        foreach (var cell in cells)
        {
            Require(cell.Value.Type == Wanted[cell.Column].Type, "a cell is not of its column's type");
        }
    }

    public void Text(VehicleText text) => Pass(text.TimeUs);

    public void EndRun(long firstStampUs, long durationUs)
    {
        Pass(durationUs);
        nowUs = 0;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private static void CheckFields(StructType type)
    {
        foreach (var field in type.Fields)
        {
            Require(
                field.Offset >= 0 && field.Offset + (field.Stored ?? field.Type).WireSize <= type.WireSize,
                "a field lies outside its message"
            );
        }
    }

    private void Pass(long timeUs)
    {
        Require(timeUs >= nowUs, "time went back within a run");
        Require(timeUs - nowUs <= Timeline.LongestGapUs * 4096, "time leapt within a run");
        nowUs = timeUs;
    }

    private sealed class Receiver(CheckingSink sink, MessageLayout layout) : IRecordReceiver
    {
        public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin)
        {
            sink.Pass(timeUs);
            Require(payload.Length >= layout.Payload.WireSize, "a payload is shorter than its layout");
        }
    }
}
