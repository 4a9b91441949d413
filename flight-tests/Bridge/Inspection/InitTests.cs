using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Inspection;

internal sealed class InitTests
{
    [Test]
    public void A_starter_spec_runs_on_its_log_with_no_warning_and_feeds_every_input(
        [Values("tlog", "dataflash", "ulog", "ccsds", "csv")] string format
    )
    {
        using var scratch = new Scratch();
        var log = scratch.Write("flight.log", Log(format, 12));
        Run.Monitor("init", log, "-o", scratch.PathOf("my rules.yaml")).Expect();

        var replay = Run.Monitor("replay", scratch.PathOf("my rules.yaml"), log, "--json", "-").Expect();

        var run = replay.Json.GetProperty("runs")[0];
        Assert.That(replay.Error, Is.Empty);
        Assert.That(
            run.GetProperty("inputs").EnumerateArray().Select(input => input.GetProperty("updates").GetInt32()),
            Is.Not.Empty.And.All.Positive
        );
        Assert.That(Verdicts(run), Is.Not.Empty.And.All.EqualTo("clear"));
    }

    [Test]
    public void Its_rules_fire_on_a_log_that_leaves_the_range([Values("tlog", "dataflash", "ulog", "csv")] string format)
    {
        using var scratch = new Scratch();
        var spec = scratch.Write("rules.yaml", Run.Monitor(Log(format, 12), "init", "-", "--filter", "volt").Expect().Out);

        Assert.That(
            Verdicts(Run.Monitor(Log(format, 9), "replay", spec, "-", "--json", "-").Expect(1).Json.GetProperty("runs")[0]),
            Does.Contain("fired")
        );
    }

    [Test]
    public void With_no_log_it_is_a_battery_rule_for_every_kind_of_flight_log([Values("tlog", "dataflash", "ulog", "csv")] string format)
    {
        using var scratch = new Scratch();
        var spec = scratch.Write("rules.yaml", Run.Monitor("init").Expect().Out);

        Run.Monitor(Log(format, 12), "replay", spec, "-").Expect(0);
        Run.Monitor(Log(format, 9), "replay", spec, "-").Expect(1);
    }

    [Test]
    public void Any_headings_give_a_spec_that_runs()
    {
        using var scratch = new Scratch();
        var log = scratch.Write(
            "odd.csv",
            "time,if,2nd try,\"a: #b \"\"c\"\"\",Höhe (m),高度,A b,a_b,min,silent\n0,1,2,3,4,5,6,7,8,true\n1,1e20,2,3,4,5,6,7,8,false\n"
        );
        Run.Monitor("init", log, "-o", scratch.PathOf("7.yaml")).Expect();

        var inputs = Run.Monitor("replay", scratch.PathOf("7.yaml"), log, "--json", "-")
            .Expect()
            .Json.GetProperty("runs")[0]
            .GetProperty("inputs");

        Assert.That(inputs.EnumerateArray().Select(input => input.GetProperty("updates").GetInt32()), Is.EqualTo(Enumerable.Repeat(2, 9)));
    }

    [Test]
    public void A_file_that_is_there_is_left_alone()
    {
        using var scratch = new Scratch();
        var mine = scratch.Write("mine.yaml", "edited");

        Assert.That(Run.Monitor("init", "-o", mine).Expect(2).Error, Does.Contain("is there already"));
        Assert.That(File.ReadAllText(mine), Is.EqualTo("edited"));
    }

    private static IEnumerable<string?> Verdicts(JsonElement run) =>
        run.GetProperty("triggers").EnumerateArray().Select(t => t.GetProperty("verdict").GetString());

    private static byte[] Log(string format, float volts)
    {
        var seconds = Enumerable.Range(1, 8).ToList();
        return format switch
        {
            "tlog" => seconds
                .Aggregate(new TlogBuilder(), (log, t) => log.Heartbeat(t).Add(t, "SYS_STATUS", ("voltage_battery", volts * 1000)))
                .ToArray(),
            "dataflash" => seconds
                .Aggregate(new DataFlashBuilder().Define("BAT", "Qf", "TimeUS,Volt"), (log, t) => log.Add("BAT", t * 1_000_000, volts))
                .ToArray(),
            "ulog" => seconds
                .Aggregate(
                    new ULogBuilder().Format("battery_status:uint64_t timestamp;float voltage_v;"),
                    (log, t) => log.Add("battery_status", t, volts)
                )
                .ToArray(),
            "ccsds" => seconds.Aggregate(new RecordingBuilder { OldHeaders = true }, (log, t) => log.Telemetry(0x0883, t, 1, 2)).ToArray(),
            _ => System.Text.Encoding.UTF8.GetBytes("time,Volts (V)\n" + string.Concat(seconds.Select(t => $"{t},{volts}\n"))),
        };
    }
}
