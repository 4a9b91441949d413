using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Logs;

/// <summary>The formats that have no checksum, damaged at random in the middle.</summary>
internal sealed class DamageTests
{
    private const int Records = 120;

    [Test]
    public void Damage_costs_only_the_records_that_it_touches(
        [Values("dataflash", "ulog", "ccsds")] string format,
        [Values("zeroed", "noise", "removed", "inserted")] string harm
    )
    {
        var (log, ends) = Write(format);
        var clean = LogContents.Of(log).Records.Where(record => record.Layout.Name != "FMT").ToList();
        Assert.That(clean, Has.Count.EqualTo(Records));
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var (from, noise) = (random.Next(ends[20], ends[80]), new byte[random.Next(1, 200)]);
            random.NextBytes(harm == "zeroed" ? [] : noise);
            var to = harm == "inserted" ? from : from + noise.Length;
            byte[] damaged = [.. log[..from], .. harm == "removed" ? [] : noise, .. log[to..]];

            var read = LogContents.Of(damaged).Records.Where(record => record.Layout.Name != "FMT").ToList();

            var untouched = clean.Where((_, i) => ends[i] <= from || i > 0 && ends[i - 1] >= to).Select(Key).ToList();
            var lost = untouched.Except(read.Select(Key)).Count();

            Assert.That(lost, Is.Zero, $"seed {seed}");
            Assert.That(read, Has.Count.AtMost(untouched.Count + 2), $"seed {seed}");
        }
    }

    [Test]
    public void A_log_cut_anywhere_gives_its_whole_records([Values("dataflash", "ulog", "ccsds")] string format)
    {
        var (log, ends) = Write(format);
        for (var cut = ends[50]; cut <= ends[53]; cut++)
        {
            var read = LogContents.Of(log[..cut]);

            Assert.That(read.Records.Count(record => record.Layout.Name != "FMT"), Is.EqualTo(ends.Count(end => end <= cut)));
            Assert.That(read.Reader.SkippedBytes, Is.EqualTo(cut - ends.Last(end => end <= cut)));
        }
    }

    [Test]
    public void A_log_that_is_longer_than_the_readers_window_loses_nothing(
        [Values("dataflash", "dataflash-text", "ulog", "ccsds")] string format
    )
    {
        var read = LogContents.Of(Write(format, 100_000).Log);

        Assert.That(read.Records.Count(record => record.Layout.Name != "FMT"), Is.EqualTo(100_000));
        Assert.That(read.RunDurations, Is.EqualTo([999_990_000]).Within(16));
        Assert.That(read.Codes, Is.Empty);
    }

    private static string Key(ReadRecord record) => record.Layout.Name + Convert.ToHexString(record.Payload);

    private static (byte[] Log, List<int> Ends) Write(string format, int records = Records)
    {
        var flash = new DataFlashBuilder().Define("A", "Qf", "TimeUS,X").Define("B", "Qdd", "TimeUS,X,Y");
        var ulog = new ULogBuilder().Format("A:uint64_t timestamp;float x;").Format("B:uint64_t timestamp;double x;double y;");
        var packets = new RecordingBuilder();
        var ends = new List<int>();
        for (var i = 0; i < records; i++)
        {
            var (name, seconds) = (i % 3 == 0 ? "A" : "B", 100 + (i * 0.01));
            object[] values = name == "A" ? [i * 1.1f] : [i * 1.1, -i * 0.3];
            flash.Add(name, [ULogBuilder.Us(seconds), .. values]);
            ulog.Add(name, seconds, values);
            packets.Telemetry(0x880 + name[0], seconds, name == "A" ? BitConverter.GetBytes(i * 1.1f) : BitConverter.GetBytes(i * 1.1));
            ends.Add(
                format switch
                {
                    "dataflash" => flash.Length,
                    "ulog" => ulog.Length,
                    _ => packets.Length,
                }
            );
        }

        return (
            format switch
            {
                "ulog" => ulog.ToArray(),
                "ccsds" => packets.ToArray(),
                _ => flash.ToArray(format != "dataflash"),
            },
            ends
        );
    }
}
