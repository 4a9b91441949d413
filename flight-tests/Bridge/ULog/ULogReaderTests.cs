using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Tests.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.ULog;

internal sealed class ULogReaderTests
{
    [Test]
    public void Nested_formats_keep_their_padding_and_a_topic_may_leave_out_its_last()
    {
        var log = new ULogBuilder()
            .Format("route:uint64_t timestamp;leg[2] legs;char[3] tag;bool ok;uint8_t[4] _padding0;")
            .Format("leg:float alt;uint8_t[4] _padding0;")
            .Add("route", 1, 10f, 0, 20f, 0, "abc", true)
            .Add("route", 2, 11f, 0, 21f, 0, "abc", false, 0);

        var text = Run.Monitor(log.ToArray(), "inspect", "-").Expect().Out;

        Assert.That(text, Does.Match(@"legs\[1\]\.alt +float +20 to 21").And.Match("ok +bool +false to true").And.Contain("No damage"));
        Assert.That(text, Does.Not.Contain("_padding"));
    }

    [Test]
    public void Each_instance_of_a_topic_is_told_apart()
    {
        var read = LogContents.Of(Topics().Sample("a", 1, 5UL, 1f).Sample("a", 0, 6UL, 2f).ToArray());

        Assert.That(read.Records.Select(record => ((int)record.Origin.Instance, record["x"])), Is.EqualTo([(1, 1.0), (0, 2.0)]));
    }

    [Test]
    public void Parameters_and_texts_are_messages()
    {
        var log = Topics()
            .Parameter("CELLS", 4)
            .Add("a", 10, 0f)
            .Text(10.5, 3, "Low battery")
            .Message('C', (byte)'6', (ushort)7, ULogBuilder.Us(11), "tagged")
            .Parameter("LIMIT", 0.25f);

        var read = LogContents.Of(log.ToArray());

        Assert.That(
            read.Records.Where(r => r.Layout.Name == "parameter")
                .Select(r => (r.TimeUs, Payloads.Text(r.Layout.Payload, "name", r.Payload), r["value"])),
            Is.EqualTo([(0L, "CELLS", 4.0), (1_000_000L, "LIMIT", 0.25)])
        );
        Assert.That(
            read.Records.Where(r => r.Layout.Name == "logged").Select(r => (r["level"], r["tag"])),
            Is.EqualTo([(3.0, 0.0), (6.0, 7.0)])
        );
        Assert.That(read.Texts[0], Is.EqualTo(new VehicleText(500_000, 3, "Low battery", default)));
    }

    [Test]
    public void A_stray_stamp_sets_neither_the_start_nor_the_end([Values(0, 2, 1200, 90_000)] double stray, [Values(0, 5, 10)] int place)
    {
        var log = Topics();
        for (var i = 0; i <= 10; i++)
        {
            _ = i == place ? log.Add("b", stray, 0f).Add("b", stray, 0f) : log;
            _ = i < 10 ? log.Add("a", 100 + (i * 0.05), 0f) : log;
        }

        var read = LogContents.Of(log.ToArray());

        Assert.That(read.RunDurations, Is.EqualTo([450_000]));
        Assert.That(read.Records, Has.Count.EqualTo(12));
    }

    [Test]
    public void Topics_out_of_order_earn_no_warning_but_one_topic_going_back_does()
    {
        var log = Topics().Add("a", 10, 0f).Add("b", 9.5, 0f).Add("a", 10.05, 0f).Add("b", 9.6, 0f);

        Assert.That(LogContents.Of(log.ToArray()).Seconds, Is.EqualTo([0, 0, 0.05, 0.05]));
        Assert.That(LogContents.Of(log.ToArray()).Codes, Is.Empty);
        Assert.That(LogContents.Of(log.Add("a", 10.01, 0f).ToArray()).Codes, Is.EqualTo(["time-went-back"]));
    }

    [Test]
    public void A_sparse_log_keeps_every_stamp([Values(2, 4, 5, 50)] int count, [Values(1, 2)] int topics)
    {
        var log = Enumerable
            .Range(0, count + topics)
            .Aggregate(Topics(), (built, i) => built.Add(i % topics == 0 ? "a" : "b", 7 + (i * 10), 0f));

        Assert.That(LogContents.Of(log.ToArray()).Seconds, Is.EqualTo(Enumerable.Range(0, count + topics).Select(i => i * 10.0)));
    }

    [TestCase(3)]
    [TestCase(1.7e9)]
    public void A_lasting_jump_starts_a_new_run(double to)
    {
        var log = Topics();
        foreach (var (start, i) in new[] { 100, to }.SelectMany(start => Enumerable.Range(0, 5).Select(i => (start, i))))
        {
            log.Add("a", start + i, 0f).Add("b", start + i, 0f);
        }

        Assert.That(LogContents.Of(log.ToArray()).RunDurations, Is.EqualTo([4_000_000, 4_000_000]));
    }

    [Test]
    public void A_narrow_stamp_wraps_around()
    {
        var log = new ULogBuilder()
            .Format("n:uint8_t x;uint32_t timestamp;")
            .Sample("n", 0, (byte)0, uint.MaxValue - 9)
            .Sample("n", 0, (byte)0, 10u);

        Assert.That(LogContents.Of(log.ToArray()).Records[^1].TimeUs, Is.EqualTo(20));
    }

    [Test]
    public void Unix_time_is_taken_from_the_stamps_or_from_GPS()
    {
        var gps = new ULogBuilder()
            .Format("gps:uint64_t timestamp;uint64_t time_utc_usec;")
            .Add("gps", 4, 0UL)
            .Add("gps", 5, ULogBuilder.Us(1.7e9));

        Assert.That(LogContents.Of(Topics().Add("a", 1.7e9, 0f).ToArray()).Reader.UtcOffsetUs, Is.Zero);
        Assert.That(LogContents.Of(gps.ToArray()).Reader.UtcOffsetUs, Is.EqualTo(1_699_999_995_000_000));
    }

    [Test]
    public void Data_appended_after_a_cut_message_is_read()
    {
        var read = LogContents.Of(Topics().Add("a", 1, 1f).Add("a", 2, 2f).Append(cut: 3).Text(3, 0, "Hard fault").ToArray());

        Assert.That(read.Records.Select(record => record.Layout.Name), Is.EqualTo(["a", "logged"]));
    }

    [Test]
    public void Unknown_kinds_of_message_are_passed_over_and_dropouts_are_reported()
    {
        var read = LogContents.Of(Topics().Add("a", 1, 1f).Message('X', "news").Sync().Message('O', (ushort)250).Add("a", 2, 2f).ToArray());

        Assert.That(read.Records, Has.Count.EqualTo(2));
        Assert.That(read.Reader.Warnings.All.Single().Message, Does.Contain("250 ms"));
    }

    [Test]
    public void An_unknown_incompatible_flag_is_refused()
    {
        var log = Topics().Add("a", 1, 1f).ToArray();
        log[28] = 1;

        Assert.That(() => LogContents.Of(log), Throws.TypeOf<UserErrorException>().With.Message.Contains("incompatible"));
    }

    [TestCase("c:uint64_t timestamp;c inner;")]
    [TestCase("c:uint64_t timestamp;double[60000] x;")]
    [TestCase("c:uint64_t timestamp;missing x;")]
    public void A_topic_with_an_impossible_format_costs_only_itself(string format)
    {
        var read = LogContents.Of(Topics().Format(format).Add("a", 1, 1f).Add("c", 1, 1f).Add("a", 2, 1f).ToArray());

        Assert.That(read.Seconds, Is.EqualTo([0, 1]));
        Assert.That(read.Codes, Does.Contain("bad-definition"));
    }

    private static ULogBuilder Topics() =>
        new ULogBuilder().Format("a:uint64_t timestamp;float x;").Format("b:uint64_t timestamp;float x;");
}
