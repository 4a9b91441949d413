using System.Security.Cryptography;
using System.Text.Json;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Replay;
using FlightMonitor.Dsl;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class ReplayTests : IDisposable
{
    private const string RollSpec = """
        monitor: roll
        inputs:
          roll: {type: float, mavlink: ATTITUDE.roll}
        triggers:
          tilted: {when: roll > 1, args: [roll], severity: warning}
        """;

    private static readonly string Battery = Project.File("specs/examples/battery.yaml");
    private static readonly string Flight = Project.File("specs/examples/synthetic-flight.tlog");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void The_sample_flight_runs_low_and_lands_in_time()
    {
        var result = Run.Monitor("replay", Battery, Flight, "--json", "-").Expect(1).Json;
        var run = result.GetProperty("runs").EnumerateArray().Single();
        Assert.That(Each(run, "triggers", "verdict"), Is.EqualTo(new[] { "fired", "clear", "clear" }));
        Assert.That(run.GetProperty("triggers")[0].GetProperty("episodes")[0].GetProperty("start_us").GetInt64(), Is.InRange(102e6, 105e6));
        Assert.That(run.GetProperty("log").GetProperty("start_utc").GetString(), Is.EqualTo("2024-05-01T10:00:00Z"));
        Assert.That(
            run.GetProperty("log").GetProperty("sha256").GetString(),
            Is.EqualTo(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Flight))))
        );
        Assert.That(Run.Monitor("replay", Battery, Flight).Expect(1).Out, Does.Contain("low_battery"));
    }

    [TestCase("info", 1)]
    [TestCase("warning", 1)]
    [TestCase("error", 0)]
    [TestCase("never", 0)]
    public void Fail_on_moves_the_bar(string bar, int status) => Run.Monitor("replay", Battery, Flight, "--fail-on", bar).Expect(status);

    [Test]
    public void Strict_fails_on_damage_and_on_an_open_verdict()
    {
        var cut = scratch.Write("cut.tlog", File.ReadAllBytes(Flight)[..5000]);
        Run.Monitor("replay", Battery, cut).Expect(0);
        Run.Monitor("replay", Battery, cut, "--strict").Expect(1);
        Run.Monitor("replay", Battery, Flight, "--strict", "--set", "RESERVE=5.0").Expect(0);
        var spec = scratch.Write("open.yaml", "monitor: m\ninputs: {x: bool}\ntriggers:\n  t:\n    require: eventually[0, 9](x)\n");
        var log = scratch.Write("open.csv", "time,x\n0,false\n");
        Run.Monitor("replay", spec, log).Expect(0);
        Run.Monitor("replay", spec, log, "--strict").Expect(1);
    }

    [Test]
    public void Each_vehicle_has_a_run_that_hears_it_alone_even_before_its_heartbeat()
    {
        var log = new TlogBuilder().From(2).Add(0, "ATTITUDE", ("roll", 2)).From(1).Heartbeat(1).Add(2, "ATTITUDE", ("roll", 0.5));
        log.From(1, 154).Add(3, "HEARTBEAT", ("type", 26), ("autopilot", 8)).Add(3, "ATTITUDE", ("roll", 3));
        log.From(255, 190).Add(4, "HEARTBEAT", ("type", 6), ("autopilot", 3)).From(2).Heartbeat(5);
        Assert.That(Summary(Replay(RollSpec, log)), Is.EqualTo("1 clear | 2 fired"));
        Assert.That(Summary(Replay(RollSpec, log, "--system", "1")), Is.EqualTo("1 clear"));
        Assert.That(Replay(RollSpec, log, "--system", "7").Expect(2).Error, Does.Contain("1, 2"));
    }

    [Test]
    public void With_no_heartbeat_each_sender_of_a_bound_message_is_a_vehicle()
    {
        var log = new TlogBuilder().From(4).Add(0, "ATTITUDE", ("roll", 2)).From(3).Add(1, "ATTITUDE").From(9).Add(2, "VFR_HUD");
        Assert.That(Summary(Replay(RollSpec, log)), Is.EqualTo("3 clear | 4 fired"));
    }

    [Test]
    public void A_binding_that_mentions_the_sender_hears_everyone_from_the_start()
    {
        const string Spec = """
            monitor: radio
            inputs:
              rssi: {mavlink: RADIO_STATUS.rssi where sender.system == 51}
            triggers:
              weak: rssi < 50
            """;
        var log = new TlogBuilder().From(51, 68).Add(0, "RADIO_STATUS", ("rssi", 10)).From(1).Heartbeat(1);
        log.From(51, 68).Add(2, "RADIO_STATUS", ("rssi", 90)).From(2).Heartbeat(3);
        var outcome = Replay(Spec, log);
        Assert.That(Summary(outcome), Is.EqualTo("1 fired | 2 fired"));
        Assert.That(Each(outcome.Json, "runs", "steps"), Is.EqualTo(new[] { "2", "2" }));
    }

    [Test]
    public void The_trace_has_each_run_in_turn_even_from_standard_input()
    {
        var log = new TlogBuilder()
            .Heartbeat(100)
            .Add(101, "ATTITUDE", ("roll", 2))
            .From(2)
            .Heartbeat(102)
            .Add(103, "ATTITUDE", ("roll", 0.5));
        log.From(1).Add(0, "ATTITUDE", ("roll", 3)).Add(1, "ATTITUDE", ("roll", 0.25));
        var trace = Run.Monitor(log.ToArray(), "replay", scratch.Write("s.yaml", RollSpec), "-", "--trace", "-").Expect(1).Out;
        Assert.That(
            trace,
            Is.EqualTo(
                "step,time_us,roll,tilted,run.index\n0,1000000,2,true,0\n0,3000000,0.5,false,1\n0,0,3,true,2\n1,1000000,0.25,false,2\n"
            )
        );
    }

    [Test]
    public void A_bad_log_does_not_stop_the_rest_and_shows_in_the_results()
    {
        scratch.Write("logs/b/good.tlog", File.ReadAllBytes(Flight));
        scratch.Write("logs/a.tlog", File.ReadAllBytes(Flight)[..5000]);
        scratch.Write("logs/bad.tlog", new byte[100]);
        scratch.Write("logs/notes.md", "Not a log, and not named like one.\n");
        var outcome = Run.Monitor("replay", Battery, scratch.PathOf("logs"), scratch.PathOf("gone.tlog"), "--json", "-").Expect(2);
        Assert.That(
            outcome
                .Json.GetProperty("runs")
                .EnumerateArray()
                .Select(run => Path.GetFileName(run.GetProperty("log").GetProperty("path").GetString())),
            Is.EqualTo(new[] { "a.tlog", "good.tlog" })
        );
        Assert.That(Each(outcome.Json, "failures", "path").Select(Path.GetFileName), Is.EqualTo(new[] { "bad.tlog", "gone.tlog" }));
        Assert.That(outcome.Error, Does.Contain("all zeros").And.Contain("no such file"));
    }

    [Test]
    public void A_log_that_feeds_no_trigger_exits_2_and_says_what_it_has()
    {
        var outcome = Replay(RollSpec, new TlogBuilder().Heartbeat(0).Add(1, "ATTITUDE_QUATERNION")).Expect(2);
        Assert.That(Summary(outcome), Is.EqualTo("1 no-data"));
        Assert.That(outcome.Error, Does.Contain("ATTITUDE_QUATERNION"));
    }

    [Test]
    public void A_trigger_on_the_age_of_a_column_that_is_missing_has_no_data()
    {
        var spec = scratch.Write(
            "s.yaml",
            "monitor: m\nstep: {every: 1s}\ninputs: {x: bool, volts: double}\ntriggers: {t: x, quiet: age(volts) > 9s}\n"
        );
        var outcome = Run.Monitor("replay", spec, scratch.Write("l.csv", "time,x,volt\n0,0,1\n2,0,1\n"), "--json", "-").Expect(0);
        Assert.That(Each(outcome.Json.GetProperty("runs")[0], "triggers", "verdict"), Is.EqualTo(new[] { "clear", "no-data" }));
        Assert.That(outcome.Out, Does.Contain("'volt'"));
    }

    [Test]
    public void An_output_never_replaces_an_input_or_shares_its_place()
    {
        var log = scratch.Write("l.tlog", File.ReadAllBytes(Flight));
        Assert.That(Run.Monitor("replay", Battery, log, "--trace", log).Expect(2).Error, Does.Contain("overwrite"));
        Assert.That(Run.Monitor("replay", Battery, log, "--trace", "-", "--json", "-").Expect(2).Error, Does.Contain("both"));
        Assert.That(File.ReadAllBytes(log), Is.EqualTo(File.ReadAllBytes(Flight)));
    }

    [Test]
    public void A_misspelt_option_is_not_taken_for_a_log() =>
        Assert.That(Run.Monitor("replay", Battery, Flight, "--strcit").Expect(2).Error, Does.Contain("'--strict'"));

    [Test]
    public void An_input_follows_its_first_choice_once_the_log_defines_it()
    {
        var spec = scratch.Write("s.yaml", "monitor: m\ninputs:\n  v: {type: int32, dataflash: [NEW.V, OLD.V]}\ntriggers: {t: v > 9}\n");
        var log = scratch.Write(
            "l.log",
            """
            FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns
            FMT, 1, 15, OLD, Qi, TimeUS,V
            OLD, 1000, 1
            FMT, 2, 15, NEW, Qi, TimeUS,V
            NEW, 2000, 2
            OLD, 3000, 3
            NEW, 4000, 4

            """
        );
        Assert.That(
            Run.Monitor("replay", spec, log, "--trace", "-").Expect(0).Out,
            Does.EndWith("0,0,1,false\n1,1000,2,false\n2,3000,4,false\n")
        );
    }

    [Test]
    public void Reading_allocates_nothing_for_each_record()
    {
        var spec = Compiler.Load(Compiler.Open(Battery), new(_ => Dialect.BuiltIn)).Flight!;
        var replayer = new Replayer(new(spec), new(new()));
        Allocated(10);
        Assert.That(Allocated(20_000) - Allocated(10_000), Is.LessThan(10_000));

        long Allocated(int seconds)
        {
            var log = new TlogBuilder();
            var (status, other) = (log.Frame("SYS_STATUS", ("voltage_battery", 12_000)), log.Frame("VFR_HUD"));
            for (var t = 0; t < seconds; t++)
            {
                log.Heartbeat(t).Add(t, status).Add(t, other);
            }

            using var input = LogInput.Of("log", new MemoryStream(log.ToArray()));
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.That(replayer.Replay([input]).Runs[0].Inputs[0].Updates, Is.EqualTo(seconds));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Test]
    public void The_same_inputs_give_the_same_bytes_with_either_engine()
    {
        Project.Tool("cc");
        string[] arguments = ["replay", Battery, Flight, Flight, "--json", "-"];
        Assert.That(Run.Monitor([.. arguments, "--engine", "c"]).Expect(1).Out, Is.EqualTo(Run.Monitor(arguments).Out));
    }

    private static IEnumerable<string> Each(JsonElement owner, string list, string field) =>
        owner.GetProperty(list).EnumerateArray().Select(entry => entry.GetProperty(field).ToString());

    private static string Summary(Outcome outcome) =>
        string.Join(
            " | ",
            outcome
                .Json.GetProperty("runs")
                .EnumerateArray()
                .Select(run => $"{run.GetProperty("system")} {string.Join(' ', Each(run, "triggers", "verdict"))}")
        );

    private Outcome Replay(string spec, TlogBuilder log, params string[] options) =>
        Run.Monitor(["replay", scratch.Write("s.yaml", spec), scratch.Write("l.tlog", log.ToArray()), "--json", "-", .. options]);
}
