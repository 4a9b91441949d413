using System.IO.Compression;
using System.Text;
using FlightMonitor.Bridge.Inspection;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Fuzz.Targets;

/// <summary>Each log reader, under options that the input's length chooses.</summary>
internal static class LogTargets
{
    private static readonly string[] FlashWords =
    [
        "FMT",
        "FMTU",
        "GPS",
        "MSG",
        "CTUN",
        "TimeUS",
        "TimeMS",
        "T",
        "Q",
        "a",
        "g",
        "M",
        "Z",
        "nan",
        "[",
        "]",
        ",",
        "\n",
    ];

    public static IEnumerable<FuzzTarget> All =>
        [
            new("tlog", () => [Mavlink(stamped: true)], input => Read("tlog", input)),
            new("mavlink", () => [Mavlink(stamped: false)], input => Read("mavlink", input)),
            new("dataflash", () => DataFlash().Select(log => log.ToArray()), input => Read("dataflash", input), FlashWords),
            new(
                "dataflash-text",
                () => DataFlash().Select(log => log.ToArray(asText: true)),
                input => Read("dataflash", input),
                FlashWords
            ),
            new(
                "ulog",
                ULog,
                input => Read("ulog", input),
                "uint8_t",
                "uint16_t",
                "uint32_t",
                "char",
                "bool",
                "timestamp",
                "_padding0",
                "a",
                "leg",
                "[0]",
                "[9]",
                ";"
            ),
            new(
                "ccsds",
                () => [Recording(new()), Recording(new RecordingBuilder { OldHeaders = true }.FileHeader())],
                input => Read("ccsds", input),
                "cFE1"
            ),
            new(
                "csv",
                Tables,
                input => Read("csv", input),
                "time",
                "timestamp",
                "date",
                "(ms)",
                "(days)",
                "1e308",
                "nan",
                "1,234",
                "PM",
                "May",
                "\"",
                ";",
                "\n",
                "\r",
                "#"
            ),
            new("any-log", () => [.. All.SkipLast(1).SelectMany(target => target.Seeds()), Packed(Mavlink(stamped: true))], Inspect),
        ];

    private static void Read(string format, byte[] input)
    {
        var choice = input.Length;
        var options = new LogOptions
        {
            Format = LogFormats.Named(format),
            Clock = (choice & 2) == 0 ? null : LogClock.Vehicle,
            PeriodUs = (choice & 2) == 0 ? null : 1000,
            OldCfsHeaders = (choice & 2) != 0,
            Topics =
                (choice & 12) == 0 ? [] : [new("a", 0x0883, new StructType("A", [], 17)), new("b", 0x1882, new StructType("B", [], 8))],
        };
        using var reader = LogFormats.Open(
            new ByteSource("fuzz", new MemoryStream(input)),
            options,
            new CheckingSink(wantsAll: (choice & 1) == 0)
        );
        reader.ReadToEnd();
    }

    private static void Inspect(byte[] input)
    {
        var summary = Inspector.Inspect(new ByteSource("fuzz", new MemoryStream(input)), new());
        SummaryJson.Write(summary, Stream.Null);
        SummaryText.Write(summary, withFields: true, TextWriter.Null);
        StarterSpec.From(summary, "fuzz", all: false);
    }

    private static byte[] Packed(byte[] log)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress))
        {
            packer.Write(log);
        }

        return packed.ToArray();
    }

    private static byte[] Mavlink(bool stamped)
    {
        var log = new TlogBuilder { Stamped = stamped }
            .Heartbeat(0)
            .Add(0.1, "ATTITUDE", ("time_boot_ms", 9000), ("roll", 0.5))
            .Add(0.2, "STATUSTEXT", ("text", new string('a', 50)), ("id", 1))
            .Add(0.3, "STATUSTEXT", ("text", "end"), ("id", 1), ("chunk_seq", 1))
            .Add(0.4, "SYSTEM_TIME", ("time_unix_usec", TlogBuilder.Start), ("time_boot_ms", 9300));
        log.Version1 = true;
        return log.From(2)
            .Heartbeat(1)
            .Add(9, "ATTITUDE", ("time_boot_ms", 100))
            .From(1)
            .Add(9.1, "ATTITUDE", ("time_boot_ms", 200))
            .ToArray();
    }

    private static DataFlashBuilder[] DataFlash() =>
        [
            new DataFlashBuilder()
                .Define("ATT", "QcLg", "TimeUS,Roll,Lat,H")
                .Define("GPS", "QBIH", "TimeUS,Status,GMS,GWk")
                .Add("ATT", 9_000_000, 1.5, 47.1, 2)
                .Add("GPS", 9_100_000, 3, 1000, 2300)
                .Add("ATT", 9_200_000, -1, 0, 0)
                .Add("ATT", 9_300_000, -1, 0, 0),
            new DataFlashBuilder()
                .Define("GPS", "BI", "Status,Time")
                .Define("CTUN", "h", "ThrIn")
                .Define("IMU", "If", "TimeMS,X")
                .Add("CTUN", 1)
                .Add("GPS", 3, 604_799_000)
                .Add("GPS", 3, 1000)
                .Add("IMU", 70, 0.5)
                .Add("IMU", 90, 0.5),
            new DataFlashBuilder()
                .Define("FMTU", "BNN", "FmtType,UnitIds,MultIds")
                .Define("UNIT", "bn", "Id,Label")
                .Define("MULT", "bd", "Id,Mult")
                .Add("UNIT", 118, "V")
                .Add("MULT", 66, 0.01)
                .Add("FMTU", 1, "v#", "B-"),
            new DataFlashBuilder()
                .Define("MSG", "N", "Message")
                .Define("MODE", "MBa", "Mode,ModeNum,X")
                .Add("MSG", "ArduPlane")
                .Add("MODE", 3, 3, new short[32]),
        ];

    private static byte[][] ULog() =>
        [
            new ULogBuilder()
                .Format("a:uint64_t timestamp;leg[2] l;uint8_t[2] _padding0;")
                .Format("leg:bool x;char[1] c;")
                .Format("b:uint32_t timestamp;")
                .Parameter("P", 1)
                .Add("a", 10, 0)
                .Sample("b", 1, 10_100_000u)
                .Add("a", 10.2, 1)
                .Sync()
                .Text(11, 3, "x")
                .Add("a", 12, 2)
                .ToArray(),
            new ULogBuilder()
                .Format("g:uint64_t timestamp;uint64_t time_utc_usec;")
                .Add("g", 1, ULogBuilder.Us(1.7e9))
                .Add("g", 2, 0UL)
                .Append(cut: 2)
                .Message('O', (ushort)5)
                .Message('C', (byte)'4', (ushort)1, 3_000_000UL, "t")
                .Message('M', (byte)0, (byte)9, "char[1] k", "v")
                .ToArray(),
        ];

    private static byte[] Recording(RecordingBuilder log) =>
        log.Telemetry(0x0883, 10, 1)
            .Packet(0x1882, 0, 0)
            .Telemetry(0x0801, 10.5, 1, 2)
            .Telemetry(0x0883, 11, 2)
            .Telemetry(0x0883, 12, 3)
            .ToArray();

    private static IEnumerable<byte[]> Tables() =>
        new[]
        {
            "time,volts,armed,n,mode\n0,12.5,true,3,auto\n0.1,,0,-4,0\n",
            "Title\r\nTime (ms);volts [V];wait\r\n0;\"1.012,5\";2s\r\n5;3,5;7\r\n",
            "date\ttime\tq.01\n1/5/24\t11:59:59 PM\t1e3\n2/5/24\t00:00:01.5+01:00\tinf\n",
            "timestamp n\n1000 0x1F\n2000 (4)\n",
        }
            .Select(Encoding.UTF8.GetBytes)
            .Append([0xFF, 0xFE, .. Encoding.Unicode.GetBytes("utc,n\n2024-05-01T10:00:00Z,1\n")]);
}
