using System.Text;
using FlightMonitor.Bridge.DataFlash;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Tests.Bridge.Logs;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.DataFlash;

internal sealed class DataFlashReaderTests
{
    [Test]
    public void Every_format_letter_is_read_at_its_scale([Values] bool asText)
    {
        short[] samples = [.. Enumerable.Range(-3, 32).Select(i => (short)i)];
        var log = new DataFlashBuilder()
            .Define("INTS", "QbBhHiIqM", "TimeUS,b,B,h,H,i,I,q,M")
            .Define("REAL", "cCeELgfdanN", "c,C,e,E,L,g,f,d,a,n,N")
            .Add("INTS", 1, -128, 255, -300, 65535, -70000, 4000000000, -5000000000, 200)
            .Add("REAL", -1.23, 655.35, -9000.01, 4e7, -35.3626277, 1.5, 0.25, 1e-300, samples, "abcd", "name");

        var fields = Run.Monitor(log.ToArray(asText), "inspect", "-", "--json", "-")
            .Expect()
            .Json.GetProperty("messages")
            .EnumerateArray()
            .SelectMany(message => message.GetProperty("fields").EnumerateArray())
            .ToLookup(field => field.GetProperty("name").GetString(), field => field.GetProperty("max").GetRawText());

        Assert.That(
            "b B h H i I q M c C e E L g f d a[0] a[31]".Split(' ').Select(name => fields[name].Single()),
            Is.EqualTo(
                "-128 255 -300 65535 -70000 4000000000 -5000000000 200 -1.23 655.35 -9000.01 40000000 -35.3626277 1.5 0.25 1E-300 -3 28".Split(
                    ' '
                )
            )
        );
    }

    [Test]
    public void A_message_may_be_defined_late_or_again([Values] bool asText)
    {
        var log = Attitude(1, 2)
            .Define("BAT", "Qf", "TimeUS,Volt")
            .Add("BAT", 3_000_000, 12.5)
            .Define("BAT", "QBf", "TimeUS,Inst,Volt")
            .Add("BAT", 4_000_000, 0, 11.5);

        var read = LogContents.Of(log.ToArray(asText));

        Assert.That(
            Of(read, "BAT").Select(record => (record.TimeUs, record["Volt"])),
            Is.EqualTo([(2_000_000L, 12.5), (3_000_000L, 11.5)])
        );
        Assert.That(read.Codes, Is.Empty);
    }

    [Test]
    public void Units_take_their_multiplier_unless_the_letter_has_scaled_the_value([Values] bool asText)
    {
        var log = new DataFlashBuilder()
            .Define("BAT", "QBHc", "TimeUS,I,Volt,Low")
            .Add("BAT", 1, 0, 1200, 11.5)
            .Define("UNIT", "QbZ", "TimeUS,Id,Label")
            .Define("MULT", "Qbd", "TimeUS,Id,Mult")
            .Define("FMTU", "QBNN", "TimeUS,FmtType,UnitIds,MultIds")
            .Add("FMTU", 1, 1, "-#vv", "--BB")
            .Add("UNIT", 1, (int)'v', "V")
            .Add("MULT", 1, (int)'B', (double)0.01f);

        var read = LogContents.Of(log.ToArray(asText));

        var layout = read.Reader.Catalog.FindMessage("BAT")!;
        Assert.That(
            layout.Payload.Fields.Select(f => ((DataFlashReader)read.Reader).UnitOf(layout, f.Name)),
            Is.EqualTo([null, "instance", "cV", "V"])
        );
    }

    [Test]
    public void A_step_back_earns_a_warning_only_from_2_ms()
    {
        Assert.That(LogContents.Of(Attitude(1, 2, 1.9981, 3).ToArray()).Codes, Is.Empty);
        Assert.That(LogContents.Of(Attitude(1, 2, 1.99, 3).ToArray()).Codes, Is.EqualTo(["time-went-back"]));
    }

    [Test]
    public void A_reboot_starts_a_new_run() =>
        Assert.That(LogContents.Of(Attitude(100, 101, 102, 3, 4).ToArray()).RunDurations, Is.EqualTo([2_000_000, 1_000_000]));

    [Test]
    public void Records_of_a_silent_sensor_do_not_look_like_a_reboot()
    {
        var log = Attitude().Define("GPS", "QB", "TimeUS,Status").Define("GPA", "QB", "TimeUS,VV");
        for (var second = 10; second <= 30; second++)
        {
            log.Add("ATT", second * 1_000_000, 0).Add("GPS", 10_000_000, 0).Add("GPA", 10_000_000, 0);
        }

        Assert.That(LogContents.Of(log.ToArray()).RunDurations, Is.EqualTo([20_000_000]));
    }

    [Test]
    public void Old_logs_use_TimeMS_and_the_boot_time_of_GPS_records([Values] bool asText)
    {
        var log = new DataFlashBuilder()
            .Define("ATT", "Ic", "TimeMS,Roll")
            .Define("GPS", "BIHI", "Status,TimeMS,Week,T")
            .Define("ACC1", "If", "TimeMS,X")
            .Add("ATT", 5000, 0)
            .Add("GPS", 3, 16_000, 1774, 5500)
            .Add("ACC1", 900_000, 0)
            .Add("ATT", 6000, 0);

        var read = LogContents.Of(log.ToArray(asText));

        Assert.That(read.Seconds.Skip(3), Is.EqualTo([0, 0.5, 0.5, 1]));
        Assert.That(DateTime.UnixEpoch.AddMicroseconds(read.Reader.UtcOffsetUs!.Value + 5_500_000), Is.EqualTo(new DateTime(2014, 1, 5)));
    }

    [Test]
    public void The_oldest_logs_count_CTUN_records_until_GPS_gives_the_time_of_the_week()
    {
        var log = new DataFlashBuilder()
            .Define("GPS", "BI", "Status,Time")
            .Define("CTUN", "h", "ThrIn")
            .Add("CTUN", 0)
            .Add("GPS", 1, 7)
            .Add("CTUN", 0)
            .Add("GPS", 3, 604_799_000)
            .Add("CTUN", 0)
            .Add("GPS", 3, 1000);

        Assert.That(LogContents.Of(log.ToArray()).Seconds.Skip(2), Is.EqualTo([0, 0, 0.1, 0.1, 0.1, 2.1]));
    }

    [Test]
    public void A_log_with_no_clock_says_so() =>
        Assert.That(LogContents.Of(new DataFlashBuilder().Define("EV", "B", "Id").Add("EV", 10).ToArray()).Codes, Is.EqualTo(["no-time"]));

    [Test]
    public void The_fields_before_an_unknown_letter_are_kept()
    {
        var read = LogContents.Of(new DataFlashBuilder().Define("NEW", "QfXf", "TimeUS,A,B,C").Add("NEW", 1, 2.5, 0, 1).ToArray());

        Assert.That(Of(read, "NEW").Single()["A"], Is.EqualTo(2.5));
        Assert.That(read.Codes, Is.EqualTo(["bad-definition"]));
    }

    [Test]
    public void A_text_log_may_have_a_banner_named_modes_commas_in_its_texts_and_bad_lines()
    {
        var read = LogContents.Of(
            Encoding.UTF8.GetBytes(
                """
                12

                ArduPlane V3.0
                FMT,1,9,MODE,IM,TimeMS,Mode
                FMT,2,67,MSG,Z,Message
                FMT,3,11,BAT,If,TimeMS,Volt
                MODE,1000,RTL
                MSG,Low, and falling
                BAT,1100
                BAT,1200,1x.5
                ~~~~
                BAT,1300,NaN
                BAT,1400,11.1
                """
            )
        );

        var mode = Of(read, "MODE").Single();
        Assert.That((mode["Mode"], Payloads.Text(mode.Layout.Payload, "ModeName", mode.Payload)), Is.EqualTo((11.0, "RTL")));
        Assert.That(read.Texts.Single().Text, Is.EqualTo("Low, and falling"));
        Assert.That(Of(read, "BAT").Select(record => record["Volt"]), Is.EqualTo([double.NaN, 11.1]));
        Assert.That(read.Reader.SkippedBytes, Is.EqualTo("BAT,1100 BAT,1200,1x.5 ~~~~ ".Length));
    }

    [Test]
    public void A_long_run_of_zeros_in_a_text_log_is_skipped_and_an_endless_line_is_refused()
    {
        var start = Attitude(1, 2).ToArray(asText: true);

        Assert.That(Of(LogContents.Of([.. start, .. new byte[300_000], .. "\nATT, 3000000, 0\n"u8]), "ATT"), Has.Count.EqualTo(3));
        Assert.That(
            () => LogContents.Of([.. start, .. new byte[17 << 20]]),
            Throws.TypeOf<UserErrorException>().With.Message.Contains("16 MiB")
        );
    }

    private static List<ReadRecord> Of(LogContents log, string name) => log.Records.FindAll(record => record.Layout.Name == name);

    private static DataFlashBuilder Attitude(params double[] seconds) =>
        seconds.Aggregate(
            new DataFlashBuilder().Define("ATT", "Qc", "TimeUS,Roll"),
            (log, time) => log.Add("ATT", ULogBuilder.Us(time), 0)
        );
}
