using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Tests.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Mavlink;

internal sealed class MavlinkReaderTests
{
    private static readonly MessageDefinition Gps = Dialect.BuiltIn.Find("GPS_RAW_INT")!;

    [Test]
    public void The_checksum_has_its_catalogued_check_value() =>
        Assert.That(Checksum.Add(Checksum.Start, "123456789"u8), Is.EqualTo(0x6F91));

    [Test]
    public void The_multiplied_checksum_agrees_with_the_plain_one_at_every_length()
    {
        var bytes = new byte[400];
        var random = new Random(1);
        for (var count = 5; count <= 264; count++)
        {
            random.NextBytes(bytes);
            var plain = Checksum.Add(Checksum.Start, [.. bytes[..count], bytes[^1]]);
            Assert.That(Checksum.OfFrame(bytes, count, bytes[^1]), Is.EqualTo(plain), $"{count} bytes");
        }
    }

    [Test]
    public void Both_versions_and_signed_frames_are_read_and_absent_bytes_are_zero()
    {
        (string, object)[] fields = [("eph", 7), ("h_acc", 9)];
        var log = new TlogBuilder().Add(0, "GPS_RAW_INT", ("yaw", 0x0101), ("satellites_visible", 3)).Add(1, "GPS_RAW_INT", ("eph", 7));
        log.Add(2, [.. FrameWriter.Version2(Gps, new(1, 1), 0, FrameWriter.Payload(Gps, fields), flaggedSigned: true), .. new byte[13]]);
        log.Version1 = true;
        var read = LogContents.Of(log.Add(3, "GPS_RAW_INT", fields).ToArray());
        Assert.That(
            read.Records.Select(record => (record["eph"], record["satellites_visible"], record["h_acc"], record["yaw"])),
            Is.EqualTo(new[] { (0.0, 3.0, 0.0, 257.0), (7, 0, 0, 0), (7, 0, 9, 0), (7, 0, 0, 0) })
        );
        Assert.That(read.Codes, Is.Empty);
    }

    [TestCase(30)]
    [TestCase(52)]
    public void Zeros_cut_after_the_checksum_was_computed_are_put_back(int sentLength)
    {
        var whole = FrameWriter.Version2(Gps, new(1, 1), 0, FrameWriter.Payload(Gps, ("eph", 7)).AsSpan(0, sentLength));
        var read = LogContents.Of(new TlogBuilder().Heartbeat(0).Add(1, [whole[0], 21, .. whole[2..31], .. whole[^2..]]).ToArray());
        Assert.That(read.Records[1]["eph"], Is.EqualTo(7));
        Assert.That(read.Codes, Is.EqualTo(new[] { "trimmed-frames" }));
    }

    [Test]
    public void Unknown_and_reused_ids_are_counted_and_are_no_damage()
    {
        byte[] unknown = [0xFD, 2, 0, 0, 0, 1, 1, 0x11, 0x22, 0x33, 0xFE, 0xFD, 1, 2];
        byte[] reused = [0xFE, 1, 0, 1, 1, 142, 9, 1, 2];
        var read = LogContents.Of(new TlogBuilder().Heartbeat(0).Add(1, unknown).Add(2, reused).Heartbeat(3).Add(4, reused).ToArray());
        Assert.That(read.Seconds, Is.EqualTo(new[] { 0, 3 }));
        Assert.That(read.Reader.Warnings.All.Single(), Has.Property("Count").EqualTo(3).And.Property("Message").Contains("--dialect"));
        Assert.That(read.Reader.SkippedBytes, Is.Zero);
    }

    [Test]
    public void Junk_zeros_and_a_cut_end_make_one_warning_and_time_starts_at_the_first_good_frame()
    {
        var log = new TlogBuilder()
            .Add(-9, "B"u8.ToArray())
            .Add(-8, [0xFE])
            .Heartbeat(1)
            .Junk(new byte[300_000])
            .Heartbeat(2)
            .Junk(0xFD, 0xFF, 0);
        var read = LogContents.Of(log.Heartbeat(3).Heartbeat(4).ToArray()[..^3], new() { Format = LogFormats.Named("tlog") });
        Assert.That(read.Seconds, Is.EqualTo(new[] { 0, 1, 2 }));
        Assert.That(read.Codes, Is.EqualTo(new[] { "damage" }));
        Assert.That(read.Reader.SkippedBytes, Is.EqualTo(18 + 300_000 + 3 + 26));
    }

    [TestCase(true)]
    [TestCase(false)]
    public void Damage_to_any_byte_costs_at_most_its_own_record(bool stamped)
    {
        var log = new TlogBuilder { Stamped = stamped, StartUs = 0x0006_17FD_FEFD_0000 };
        for (var i = 0; i < 120; i++)
        {
            log.Add(i / 10.0, "ATTITUDE", ("time_boot_ms", 1000 + i * 100), ("yawspeed", -1.0 - i));
        }

        var clean = log.ToArray();
        var size = clean.Length / 120;
        for (var at = 20 * size; at < 21 * size; at++)
        {
            foreach (var value in new[] { 0, 0xFD, 0xFE, 28 + size, clean[at] ^ 0x10 })
            {
                byte[] damaged = [.. clean[..at], (byte)value, .. clean[(at + 1)..]];
                var kept = LogContents.Of(damaged).Records.Select(record => -1 - (int)record["yawspeed"]).Where(i => i != 20);
                Assert.That(kept.SequenceEqual(Enumerable.Range(0, 120).Where(i => i != 20)), $"byte {at % size} set to {value}");
            }
        }
    }

    [Test]
    public void Little_endian_stamps_are_detected()
    {
        var log = new TlogBuilder { Stamped = false };
        for (var i = 0; i < 3; i++)
        {
            log.Junk(BitConverter.GetBytes(TlogBuilder.Start + i * 500_000)).Heartbeat(0);
        }

        var read = LogContents.Of(log.ToArray());
        Assert.That(read.Seconds, Is.EqualTo(new[] { 0, 0.5, 1 }));
        Assert.That(read.Reader.Format.Name, Is.EqualTo("tlog"));
    }

    [Test]
    public void A_raw_stream_is_timed_by_the_vehicle_and_no_other_sender()
    {
        var log = new TlogBuilder { Stamped = false }
            .From(1, 154)
            .Add(0, "ATTITUDE", ("time_boot_ms", 900_000));
        log.From(1).Add(0, "ATTITUDE", ("time_boot_ms", 5000)).Heartbeat(0).Add(0, "ATTITUDE", ("time_boot_ms", 6500)).Heartbeat(0);
        var read = LogContents.Of(log.ToArray());
        Assert.That(read.Seconds, Is.EqualTo(new[] { 0, 0, 0, 1.5, 1.5 }));
        Assert.That(read.Reader.Format.Name, Is.EqualTo("mavlink"));
    }

    [Test]
    public void A_raw_stream_with_no_clock_says_so() =>
        Assert.That(
            LogContents
                .Of(
                    new TlogBuilder { Stamped = false }
                        .Heartbeat(0)
                        .Heartbeat(0)
                        .ToArray()
                )
                .Codes,
            Is.EqualTo(new[] { "no-clock" })
        );

    [Test]
    public void A_sped_up_simulator_and_its_reboot_are_noticed_and_the_vehicle_clock_follows_them()
    {
        var log = new TlogBuilder().Heartbeat(0);
        for (var i = 0; i < 100; i++)
        {
            log.Add(i * 0.04, "ATTITUDE", ("time_boot_ms", 1000 + i % 60 * 1000));
        }

        var byLog = LogContents.Of(log.ToArray());
        Assert.That(byLog.Codes, Is.EqualTo(new[] { "reboot", "clocks-disagree" }));
        Assert.That(byLog.Reader.Warnings.All[1].Message, Does.Contain("--clock vehicle"));
        Assert.That(LogContents.Of(log.ToArray(), new() { Clock = LogClock.Vehicle }).RunDurations, Is.EqualTo(new[] { 59e6, 39e6 }));
    }

    [Test]
    public void A_long_text_is_joined_even_if_its_end_is_lost_but_can_be_counted_in_chunks()
    {
        var (start, lost) = (new string('a', 48) + "EK", new string('b', 50));
        var log = new TlogBuilder().Add(0, "STATUSTEXT", ("text", start), ("id", 7)).From(2).Add(0, "STATUSTEXT", ("text", "other"));
        log.From(1)
            .Add(0.1, "STATUSTEXT", ("text", "F fails"), ("id", 7), ("chunk_seq", 1))
            .Add(1, "STATUSTEXT", ("text", lost), ("id", 8));
        var read = LogContents.Of(log.ToArray());
        string[] expected = ["other", start + "F fails", lost];
        Assert.That(read.Texts.Select(text => text.Text), Is.EqualTo(expected));
        Assert.That(
            read.Records.Select(record => System.Text.Encoding.UTF8.GetString(record.Payload[1..251]).TrimEnd('\0')),
            Is.EqualTo(expected)
        );
        Assert.That(LogContents.Of(log.ToArray(), chunks: true).Records, Has.Count.EqualTo(4));
    }
}
