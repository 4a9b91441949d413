using System.Buffers.Binary;
using System.Text;
using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Benchmarks.Replay;

/// <summary>Whole processes are timed, start-up included, in CPU time. The peer only reads the file and finds its line ends.</summary>
internal sealed class OnboardLogs : IBenchmark
{
    private const int Megabytes = 1000;

    private const string Spec = """
        monitor: roll
        types:
          Attitude: {size: 80, struct: {Roll: {type: float, offset: 16}}}
        cfs:
          topics:
            attitude: {mid: 0x0883, type: Attitude}
        inputs:
          roll: {type: double, dataflash: ATT.Roll, ulog: "vehicle_attitude.q[1] * 114.6", cfs: attitude.Roll}
        triggers:
          tilted: held(abs(roll) > 30, 1s)
        """;

    public string Name => "formats";

    public string Summary => "Replay of a 1 GB DataFlash, ULog, CCSDS and CSV log on one core";

    public void Run(Bench bench)
    {
        var (log, spec) = (bench.PathOf("long.log"), bench.PathOf("roll.yaml"));
        File.WriteAllText(spec, Spec);
        foreach (var (name, pack, parts) in Logs())
        {
            using (var file = new FileStream(log, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 20))
            {
                foreach (var part in parts.TakeWhile(_ => file.Position < Megabytes * 1_000_000L))
                {
                    file.Write(part);
                }
            }

            string[] specs = pack is null ? [spec] : [spec, pack];
            var costs = bench.Best(
                2,
                [
                    ["wc", "-l", log],
                    .. specs.Select(string[] (rules) => [bench.InstalledTool, "replay", rules, log, "--fail-on", "never"]),
                ]
            );
            Console.WriteLine($"  {name}");
            foreach (var (rules, cost) in specs.Zip(costs[1..]))
            {
                var note = $"{cost.CpuSeconds / costs[0].CpuSeconds:0.0}x the time of wc -l, in {cost.PeakMegabytes:0} MB of memory";
                Bench.Row(
                    rules == spec ? "  one rule" : $"  the {rules} pack",
                    new FileInfo(log).Length / 1e6 / cost.CpuSeconds,
                    "MB/s",
                    note
                );
            }
        }
    }

    // Public flights are repeated end to end where they are at hand. The others are synthetic.
    private static IEnumerable<(string Name, string? Pack, IEnumerable<byte[]> Parts)> Logs()
    {
        foreach (var name in new[] { "copter41-terrain-failsafe.bin", "px4-ekf-failure.ulg" })
        {
            if (Bench.Shared($"logs/{name}") is { } path)
            {
                var isULog = name.EndsWith(".ulg", StringComparison.Ordinal);
                yield return (name, isULog ? "px4" : "copter", Repeated(File.ReadAllBytes(path), isULog));
            }
        }

        var flash = new DataFlashBuilder()
            .Define("ATT", "QccccCC", "TimeUS,DesRoll,Roll,DesPitch,Pitch,DesYaw,Yaw")
            .Define("IMU", "Qffffff", "TimeUS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ");
        var definitions = flash.ToArray(asText: true);
        var ulog = new ULogBuilder()
            .Format("vehicle_attitude:uint64_t timestamp;float[4] q;")
            .Format("sensor_combined:uint64_t timestamp;float[10] x;");
        for (var tick = 1; tick <= 40_000; tick++)
        {
            _ = tick % 8 == 0 ? flash.Add("ATT", tick * 2500, 1, 2, 3, 4, 5, 6) : flash.Add("IMU", tick * 2500, 1, 2, 3, 4, 5, 6);
            _ =
                tick % 8 == 0
                    ? ulog.Add("vehicle_attitude", tick / 400.0, 1f, 0f, 0f, 0f)
                    : ulog.Add("sensor_combined", tick / 400.0, new byte[40]);
        }

        yield return ("synthetic DataFlash", null, Repeated(flash.ToArray(), isULog: false));
        yield return ("synthetic ULog", null, Repeated(ulog.ToArray(), isULog: true));
        yield return (
            "synthetic DataFlash text",
            null,
            Lines(tick =>
                    tick % 8 == 0
                        ? $"ATT, {tick * 2500}, 1.25, {tick % 20}.5, -0.75, -0.5, 180.25, 181.5"
                        : $"IMU, {tick * 2500}, 0.001234, -0.002345, 0.003456, 0.123456, -0.234567, -9.806651"
                )
                .Prepend(definitions)
        );
        yield return (
            "synthetic CSV",
            null,
            Lines(tick => $"{tick / 100}.{tick % 100:00},{tick % 20}.5,-0.75,180.25,47.3977419,8.5455938,488.125,12.25")
                .Prepend("time,roll,pitch,yaw,lat,lon,alt,volts\n"u8.ToArray())
        );
        yield return ("synthetic CCSDS", null, Packets());
    }

    private static IEnumerable<byte[]> Lines(Func<long, string> line) =>
        Enumerable.Range(0, int.MaxValue).Select(tick => Encoding.ASCII.GetBytes(line(tick) + "\n"));

    private static IEnumerable<byte[]> Packets()
    {
        var recording = new RecordingBuilder();
        var packets = Enumerable
            .Range(0, 4 * 0x4000)
            .Aggregate(recording, (built, i) => built.Telemetry(0x0880 + (i % 4), 0, new byte[64]))
            .ToArray();
        for (var tick = 0L; ; tick++)
        {
            var at = (int)(tick * 80 % packets.Length);
            BinaryPrimitives.WriteInt64BigEndian(packets.AsSpan(at + 6), tick << 24);
            if (at + 80 == packets.Length)
            {
                yield return packets;
            }
        }
    }

    // The whole log, and then its stamped records again and again, each time as much later as the flight is long.
    private static IEnumerable<byte[]> Repeated(byte[] log, bool isULog)
    {
        var records = (isULog ? ULogSamples(log) : FlashRecords(log)).ToList();
        var stampAt = isULog ? 5 : 3;
        var stamps = records.Select(record => BinaryPrimitives.ReadInt64LittleEndian(record.AsSpan(stampAt))).ToList();
        var first = stamps.Take(100).Order().ElementAt(50);
        var length = stamps.Max() - first;
        yield return log;
        for (var round = 1; ; round++)
        {
            foreach (var (record, stamp) in records.Zip(stamps).Where(record => record.Second >= first))
            {
                BinaryPrimitives.WriteInt64LittleEndian(record.AsSpan(stampAt), stamp + (round * length));
                yield return record;
            }
        }
    }

    private static IEnumerable<byte[]> ULogSamples(byte[] log)
    {
        for (int at = 16, length; at + 3 < log.Length && at + (length = 3 + BitConverter.ToUInt16(log, at)) <= log.Length; at += length)
        {
            if (log[at + 2] == 'D')
            {
                yield return log[at..(at + length)];
            }
        }
    }

    private static IEnumerable<byte[]> FlashRecords(byte[] log)
    {
        var formats = new Dictionary<byte, (int Length, bool IsRepeated)> { [128] = (89, false) };
        for (var at = 0; at + 89 < log.Length; at += formats[log[at + 2]].Length)
        {
            if (log[at + 2] == 128)
            {
                var name = Encoding.ASCII.GetString(log, at + 5, 4).TrimEnd('\0');
                formats[log[at + 3]] = (log[at + 4], log[at + 9] == 'Q' && name is not ("PARM" or "FMTU" or "UNIT" or "MULT" or "MSG"));
            }
            else if (formats[log[at + 2]] is (var length, true))
            {
                yield return log[at..(at + length)];
            }
        }
    }
}
