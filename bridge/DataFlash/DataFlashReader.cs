using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.DataFlash;

/// <summary>What the binary and text forms of an ArduPilot log share: definitions, clocks, units and the vehicle's texts.</summary>
internal abstract class DataFlashReader : LogReader
{
    public static readonly LogFormat DataFlash = new("dataflash", SourceKind.DataFlash, Judge, Open);

    private const long WeekUs = 604_800_000_000;
    private const long GpsEpochUs = 315_964_800_000_000;

    private readonly LogCatalog catalog = new();
    private readonly Dictionary<uint, DataFlashFormat> byType = [];
    private readonly Dictionary<char, string> units = [];
    private readonly Dictionary<char, double> multipliers = [];
    private StampKind clock;
    private long weeksUs;
    private long weekTimeUs;
    private long shiftUs;
    private bool hasRecords;

    protected DataFlashReader(ByteSource source, ILogSink sink)
        : base(source, sink) => Timeline.QuietStepBackUs = 2000;

    public override IMessageCatalog Catalog => catalog;

    /// <summary>
    /// A field's unit, which a log may give long after the field's first value. That of an instance's number is "instance".
    /// </summary>
    public string? UnitOf(MessageLayout layout, string field)
    {
        var format = byType.GetValueOrDefault(layout.Id);
        var i = format?.Layout == layout ? Array.FindIndex(format.Fields, known => known.Name == field) : -1;
        if (i < 0 || i >= format!.UnitIds.Units.Length)
        {
            return null;
        }

        var unit = format.UnitIds.Units[i] == '#' ? "instance" : units.GetValueOrDefault(format.UnitIds.Units[i]);
        var scale =
            i < format.UnitIds.Multipliers.Length && !"cCeEL".Contains(format.Letters[i])
                ? (float)multipliers.GetValueOrDefault(format.UnitIds.Multipliers[i])
                : 0;
        return unit is null or "" or "UNKNOWN"
            ? null
            : scale switch
            {
                0 or 1 => unit,
                1e-1f => "d" + unit,
                1e-2f => "c" + unit,
                1e-3f => "m" + unit,
                1e-6f => "u" + unit,
                1e-9f => "n" + unit,
                _ => $"{scale} {unit}",
            };
    }

    /// <summary>The format to use from now on: the earlier one, if this only repeats it.</summary>
    protected DataFlashFormat Define(DataFlashFormat format, DataFlashFormat? earlier)
    {
        if (earlier?.Definition == format.Definition)
        {
            return earlier;
        }

        byType[format.Layout.Id] = format;
        catalog.Define(format.Layout);
        return format;
    }

    /// <summary>Whether a record's whole payload is needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Wants(DataFlashFormat format)
    {
        if (!format.IsSubscribed)
        {
            Subscribe(format);
        }

        return format.Receiver is not null || format.IsNoted;
    }

    /// <summary>Of a record that is not wanted, only the stamp is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Deliver(DataFlashFormat format, ReadOnlySpan<byte> payload)
    {
        var stamp =
            format.Stamp == StampKind.BootUs && clock == StampKind.BootUs
                ? BinaryPrimitives.ReadInt64LittleEndian(payload[format.StampOffset..]) + shiftUs
                : OlderStamp(format, payload);
        if (stamp != Timeline.NoStamp)
        {
            var isBehind = stamp < Timeline.FirstStampUs + Timeline.NowUs - Timeline.LongestStepBackUs;
            if (!isBehind)
            {
                format.LatestStampUs = stamp;
            }
            else if (stamp == shiftUs || stamp >= format.LatestStampUs)
            {
                stamp = Stale(format);
            }
        }

        if (format.Receiver is { } receiver)
        {
            Timeline.Record(stamp, receiver, payload);
        }
        else
        {
            Timeline.Pass(stamp);
        }

        if (format.IsNoted)
        {
            Note(format, payload, stamp);
        }
    }

    /// <summary>Called at the end of the log; always false.</summary>
    protected bool End()
    {
        if (!hasRecords)
        {
            throw new Dsl.Files.UserErrorException($"{Source.Path}: not a DataFlash log: it has no FMT record.");
        }

        if (clock == StampKind.None)
        {
            Warnings.Add("no-time", "No record has a time, so all are at time 0 and rules about durations cannot fire.", isDamage: true);
        }
        else if (clock == StampKind.TenHertz)
        {
            Warnings.Add("time-estimated", "No record has a time, so time was counted from the CTUN records, at ten a second.");
        }

        return false;
    }

    protected virtual void Heard(string text) { }

    private static Likeness Judge(ReadOnlySpan<byte> head, LogOptions options) =>
        BinaryDataFlashReader.FirstFmt(head) switch
        {
            0 => Likeness.Certain,
            > 0 when head.Count(BinaryDataFlashReader.FmtMark) >= 3 => Likeness.Likely,
            _ => TextDataFlashReader.IsText(head) ? Likeness.Certain : Likeness.None,
        };

    private static LogReader Open(ByteSource source, LogOptions options, ILogSink sink) =>
        source.Peek(LogFormats.HeadSize) is var head && BinaryDataFlashReader.FirstFmt(head) < 0 && TextDataFlashReader.IsText(head)
            ? new TextDataFlashReader(source, sink)
            : new BinaryDataFlashReader(source, sink);

    // GPS time has run ahead of UTC by a second at each of these Unix times, and by 15 s before them.
    private static long LeapUs(long gpsUs) =>
        (gpsUs / 1_000_000) switch
        {
            >= 1_483_228_800 => 18_000_000,
            >= 1_435_708_800 => 17_000_000,
            >= 1_341_100_800 => 16_000_000,
            _ => 15_000_000,
        };

    private void Subscribe(DataFlashFormat format)
    {
        catalog.Define(format.Layout);
        (format.IsSubscribed, format.Receiver, hasRecords) = (true, Sink.Subscribe(format.Layout), true);
        if (format.Fields.Length < format.Letters.Length)
        {
            Warnings.Add(
                "bad-definition",
                $"Only the first {format.Fields.Length} fields of {format.Layout.Name} were read: its format '{format.Letters}' has an unknown "
                    + "letter or does not fit its length.",
                isDamage: true
            );
        }
    }

    // A record that has lagged all along, such as that of a sensor that fell silent, is no sign of a reboot.
    private long Stale(DataFlashFormat format)
    {
        Warnings.Add(
            "stale-timestamp",
            $"Records such as {format.Layout.Name} were stamped over 5 s behind the rest, and took the time of the one before."
        );
        return Timeline.NoStamp;
    }

    // The newest clock that the log has shown is the only one used, and goes on from where an older one had got to.
    private long OlderStamp(DataFlashFormat format, ReadOnlySpan<byte> payload)
    {
        if (format.Stamp == StampKind.None || format.Stamp < clock)
        {
            return Timeline.NoStamp;
        }

        var stamp = format.Stamp switch
        {
            StampKind.BootUs => BinaryPrimitives.ReadInt64LittleEndian(payload[format.StampOffset..]),
            StampKind.TenHertz => clock == StampKind.None ? 0 : format.LatestStampUs + 100_000,
            _ => BinaryPrimitives.ReadUInt32LittleEndian(payload[format.StampOffset..]) * 1000L,
        };
        if (format.Stamp == StampKind.GpsWeekMs)
        {
            if (stamp == 0 || Payloads.Number(format.Layout.Payload, "Status", payload) < 2)
            {
                return Timeline.NoStamp;
            }

            weeksUs += weekTimeUs - stamp > WeekUs - Timeline.LongestGapUs && weekTimeUs < WeekUs ? WeekUs : 0;
            (weekTimeUs, stamp) = (stamp, stamp + weeksUs);
        }

        if (clock is StampKind.TenHertz or StampKind.GpsWeekMs && format.Stamp > clock)
        {
            shiftUs = Timeline.FirstStampUs + Timeline.NowUs - stamp;
        }

        clock = format.Stamp;
        return stamp + shiftUs;
    }

    private void Note(DataFlashFormat format, ReadOnlySpan<byte> payload, long stamp)
    {
        var type = format.Layout.Payload;
        switch (type.Name)
        {
            case "MSG" when Payloads.Text(type, "Message", payload) is { } text:
                Timeline.Text(6, text);
                Heard(text);
                break;
            case "UNIT" when Payloads.Number(type, "Id", payload) is { } id && Payloads.Text(type, "Label", payload) is { } label:
                units[(char)id] = label;
                break;
            case "MULT" when Payloads.Number(type, "Id", payload) is { } id && Payloads.Number(type, "Mult", payload) is { } scale:
                multipliers[(char)id] = scale;
                break;
            case "FMTU" when Payloads.Number(type, "FmtType", payload) is { } id && byType.TryGetValue((uint)id, out var target):
                target.UnitIds = (Payloads.Text(type, "UnitIds", payload) ?? "", Payloads.Text(type, "MultIds", payload) ?? "");
                break;
            case "GPS" when stamp != Timeline.NoStamp && Payloads.Number(type, "Status", payload) >= 3:
                var week = Payloads.Number(type, "GWk", payload) ?? Payloads.Number(type, "Week", payload);
                var ms = Payloads.Number(type, "GMS", payload) ?? Payloads.Number(type, "TimeMS", payload);
                if (week is > 1000 and < 10_000 && ms is >= 0 and < WeekUs / 1000)
                {
                    var gpsUs = GpsEpochUs + ((long)week * WeekUs) + ((long)ms * 1000);
                    UtcOffsetUs = gpsUs - LeapUs(gpsUs) - stamp;
                    format.IsNoted = format.Stamp == StampKind.GpsWeekMs;
                }

                break;
        }
    }
}
