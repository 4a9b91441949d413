using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Tests.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Ccsds;

internal sealed class CcsdsReaderTests
{
    private const int Power = 0x0883;
    private const int Command = 0x1882;

    [Test]
    public void Time_comes_from_the_subscribed_packets_alone([Values] bool oldHeaders, [Values] bool stored)
    {
        var log = new RecordingBuilder { OldHeaders = oldHeaders };
        (stored ? log.FileHeader() : log)
            .Telemetry(0x0801, 990, 1)
            .Packet(Command, 0, 0)
            .Telemetry(Power, 1000, 1)
            .Telemetry(0x0801, 1000.25, 1)
            .Packet(Command, 0, 0)
            .Telemetry(Power, 1001 + (1 / 65536.0), 2)
            .Telemetry(0x0801, 1009, 1);

        var read = LogContents.Of(log.ToArray(), Topics(oldHeaders));

        Assert.That(read.Records.Select(record => record.TimeUs), Is.EqualTo([0, 0, 0, 1_000_015]));
        Assert.That(read.RunDurations, Is.EqualTo([1_000_015]));
        Assert.That(read.Codes, Is.Empty);
    }

    [Test]
    public void A_jump_starts_a_new_run_at_once_as_it_does_in_flight() =>
        Assert.That(
            LogContents.Of(Stamps(new(), 1000, 1001, 10, 1002).ToArray(), Topics()).RunDurations,
            Is.EqualTo([1_000_000, 992_000_000])
        );

    [Test]
    public void A_packet_of_the_wrong_length_is_counted_and_never_read()
    {
        var read = LogContents.Of(
            new RecordingBuilder().Telemetry(Power, 1, 1).Telemetry(Power, 2, 1, 2).Telemetry(Power, 3, 1).ToArray(),
            Topics()
        );

        Assert.That(read.Seconds, Is.EqualTo([0, 2]));
        Assert.That(read.Reader.Warnings.All.Single().Message, Does.Contain("has 18 bytes, but its type has 17"));
    }

    [Test]
    public void A_gap_in_the_sequence_counts_is_reported_but_their_wrapping_is_not()
    {
        var log = Stamps(new RecordingBuilder().Lose(Power, 0x3FFD), 1, 2, 3, 4).Lose(Power, 3).Telemetry(Power, 5, 0);

        var warning = LogContents.Of(log.ToArray(), Topics()).Reader.Warnings.All.Single();

        Assert.That((warning.Code, warning.Count), Is.EqualTo(("sequence-gap", 3L)));
    }

    [Test]
    public void With_no_topics_the_byte_order_of_time_is_detected([Values] bool oldHeaders)
    {
        var read = LogContents.Of(Stamps(new() { OldHeaders = oldHeaders }, 1000, 1001.5, 1003).ToArray());

        Assert.That(read.Seconds, Is.EqualTo([0, 1.5, 3]));
        Assert.That(read.Records[0].Layout.Name, Is.EqualTo("0x0883"));
    }

    [Test]
    public void A_spec_for_another_target_is_told_what_it_needs()
    {
        var old = LogContents.Of(Stamps(new() { OldHeaders = true }, 1000, 1001, 1002).ToArray(), Topics());
        var big = LogContents.Of(Stamps(new RecordingBuilder().FileHeader(bigEndianTarget: true), 1, 2).ToArray(), Topics());

        Assert.That(old.Reader.Warnings.All[0].Message, Does.Contain("api: 6.7"));
        Assert.That(big.Reader.Warnings.All[0].Message, Does.Contain("endian: big"));
    }

    [Test]
    public void Storage_files_may_be_joined()
    {
        var read = LogContents.Of(Stamps(Stamps(new RecordingBuilder().FileHeader(), 1, 2).FileHeader(), 3).ToArray(), Topics());

        Assert.That(read.Seconds, Is.EqualTo([0, 1, 2]));
        Assert.That(read.Codes, Is.Empty);
    }

    [Test]
    public void A_recording_may_start_in_the_middle_of_a_packet() =>
        Assert.That(
            LogContents.Of(Stamps(new(), [.. Enumerable.Range(1, 20).Select(i => (double)i)]).ToArray()[5..]).Records,
            Has.Count.EqualTo(19)
        );

    [Test]
    public void Another_kind_of_cFE_file_is_refused() =>
        Assert.That(
            () => LogContents.Of(new RecordingBuilder().FileHeader(subtype: 8).ToArray()),
            Throws.TypeOf<UserErrorException>().With.Message.Contains("cFE file of subtype 8")
        );

    private static RecordingBuilder Stamps(RecordingBuilder log, params double[] seconds) =>
        seconds.Aggregate(log, (built, time) => built.Telemetry(Power, time, 0));

    private static LogOptions Topics(bool oldHeaders = false) =>
        new()
        {
            OldCfsHeaders = oldHeaders,
            Topics =
            [
                new MessageLayout("power", Power, new StructType("Power", [], oldHeaders ? 13 : 17)),
                new MessageLayout("command", Command, new StructType("Command", [], 8)),
            ],
        };
}
