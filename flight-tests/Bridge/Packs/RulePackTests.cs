using System.Text.Json;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Cli.Editing;
using FlightMonitor.Dsl;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Packs;

internal sealed class RulePackTests
{
    private static IEnumerable<string> Packs => RulePacks.Names;

    [TestCaseSource(nameof(Packs))]
    public void Every_rule_has_an_id_a_source_an_example_that_fires_and_one_that_does_not(string pack)
    {
        var loaded = Compiler.Load(RulePacks.Open(pack), new(_ => Dialect.BuiltIn));
        var spec = loaded.Spec!;

        Assert.That(loaded.Diagnostics, Is.Empty);
        Assert.That(spec.Triggers.Select(rule => rule.Id), Is.Unique.And.All.Not.Null);
        Assert.That(spec.Triggers.Select(rule => rule.Text), Is.All.Contains(". Source: "));
        Assert.That(spec.Triggers.Except(spec.Examples.SelectMany(example => example.Fires.Keys)), Is.Empty);
        Assert.That(spec.Triggers.Except(spec.Examples.SelectMany(example => example.Clear)), Is.Empty);
        Run.Monitor("test", pack).Expect();
    }

    [Test]
    public void The_packs_are_listed_and_their_rules_and_thresholds_shown()
    {
        Assert.That(Packs, Is.EqualTo(["copter", "plane", "px4", "rover"]));
        Assert.That(Run.Monitor("packs").Expect().Out, Does.Match("rover +[0-9]+ rules +ArduPilot rovers"));
        Assert.That(Run.Monitor("packs", "plane").Expect().Out, Does.Contain("SPD-1  airspeed_low (warning)").And.Contain("LOW_CELL: 3.3"));
        Assert.That(Run.Monitor("packs", "heli").Expect(2).Error, Does.Contain("copter, plane, px4, rover"));
    }

    [Test]
    public void A_copied_pack_runs_alone_and_can_be_edited()
    {
        using var scratch = new Scratch();
        var (copy, log) = (scratch.PathOf("mine.yaml"), Project.File("specs/examples/synthetic-flight.tlog"));
        Run.Monitor("packs", "copter", "-o", copy).Expect();
        Assert.That(Fired(Run.Monitor("replay", copy, log, "--json", "-").Json), Does.Contain("battery_low"));

        File.WriteAllText(copy, File.ReadAllText(copy).Replace("LOW_CHARGE: 15.0", "LOW_CHARGE: 5.0"));

        Run.Monitor("packs", "copter", "-o", copy).Expect(2);
        Assert.That(Fired(Run.Monitor("replay", copy, log, "--json", "-").Json), Does.Not.Contain("battery_low"));
    }

    [TestCaseSource(nameof(Packs))]
    public void A_pack_for_another_autopilot_calls_nothing_clear(string pack)
    {
        var log =
            pack == "px4"
                ? new DataFlashBuilder().Define("ATT", "Qc", "TimeUS,Roll").Add("ATT", 1, 0).Add("ATT", 3_000_000, 0).ToArray()
                : new ULogBuilder().Format("a:uint64_t timestamp;").Add("a", 1).Add("a", 3).ToArray();

        Assert.That(Run.Monitor(log, "replay", pack, "-").Expect(2).Error, Does.Contain("no trigger got any data"));
    }

    [Test]
    public void The_battery_is_found_under_each_name_that_firmware_has_given_it(
        [Values("copter", "plane", "rover")] string pack,
        [Values("BAT Inst", "BAT Instance", "BAT Curr", "CURR Vcc", "CURR Curr")] string era
    )
    {
        var (name, scale) = (era.Split(' ')[0], era == "CURR Vcc" ? 100 : 1);
        var log = new DataFlashBuilder().Define(name, "QfB", $"TimeUS,Volt,{era.Split(' ')[1]}");
        for (var second = 1; second < 15; second++)
        {
            log.Add(name, second * 1_000_000, (second < 8 ? 12.6 : 9.6) * scale, 0);
        }

        Assert.That(Fired(Run.Monitor(log.ToArray(), "replay", pack, "-", "--json", "-").Json), Is.EqualTo(["cell_voltage_low"]));
    }

    [TestCase("plane", "Throttle failsafe on", "failsafe radio_dropout radio_lost")]
    [TestCase("plane", "Throttle failsafe off", "")]
    [TestCase("plane", "Battery 1 is low 10.20V used 900 mAh", "battery_failsafe")]
    [TestCase("plane", "PreArm: Battery 1 low voltage failsafe", "")]
    [TestCase("rover", "Crash: Going to HOLD", "crash")]
    [TestCase("rover", "Radio Failsafe Cleared", "")]
    public void An_onboard_logs_texts_raise_their_alarms(string pack, string text, string rules)
    {
        var log = new DataFlashBuilder()
            .Define("ARM", "QB", "TimeUS,ArmState")
            .Define("MSG", "QZ", "TimeUS,Message")
            .Add("ARM", 1_000_000, 1)
            .Add("MSG", 2_000_000, text)
            .Add("ARM", 5_000_000, 1)
            .Add("ARM", 9_000_000, 1);

        Assert.That(string.Join(' ', Fired(Run.Monitor(log.ToArray(), "replay", pack, "-", "--json", "-").Json)), Is.EqualTo(rules));
    }

    [Test]
    public void Each_of_a_copters_failsafes_is_a_failsafe([Values(5, 7, 8, 9, 17, 20, 23, 29, 31)] int subsystem)
    {
        var log = new DataFlashBuilder()
            .Define("EV", "QB", "TimeUS,Id")
            .Define("ERR", "QBB", "TimeUS,Subsys,ECode")
            .Add("EV", 1_000_000, 10)
            .Add("ERR", 2_000_000, subsystem, 1);

        Assert.That(Fired(Run.Monitor(log.ToArray(), "replay", "copter", "-", "--json", "-").Json), Does.Contain("failsafe"));
    }

    [Test]
    public void A_rule_whose_signal_is_not_logged_is_not_shown_as_a_pass([Values("copter", "plane", "rover")] string pack)
    {
        var log = Estimator(chosen: 3).Add("PARM", 9_000_000, "OTHER", 0);

        var summary = Run.Monitor(log.ToArray(), "replay", pack, "-").Expect().Out;

        Assert.That(summary, Does.Match("untested +estimator_failing").And.Match("untested +radio_lost").And.Match("untested +data_gap"));
    }

    [Test]
    public void The_estimator_that_is_logged_stands_in_for_one_that_is_not(
        [Values("copter", "plane", "rover")] string pack,
        [Values(1, 2, 3)] int chosen
    )
    {
        var log = Estimator(chosen).Add("XKF4", 7_000_000, 1.5, 0, 0, 0).Add("XKF4", 9_000_000, 1.5, 0, 0, 0);

        Assert.That(Fired(Run.Monitor(log.ToArray(), "replay", pack, "-", "--json", "-").Json), Does.Contain("estimator_failing"));
    }

    [TestCase("delta_angle_coning_metric", "clear")]
    [TestCase("gyro_coning_vibration", "no-data")]
    public void PX4s_vibration_is_judged_only_in_the_unit_of_its_thresholds(string neighbour, string verdict)
    {
        var log = new ULogBuilder()
            .Format($"vehicle_imu_status:uint64_t timestamp;float accel_vibration_metric;float {neighbour};")
            .Format("vehicle_status:uint64_t timestamp;uint8_t arming_state;bool failsafe;")
            .Add("vehicle_status", 1, (byte)2, false)
            .Add("vehicle_imu_status", 1.05, 0.1f, 0f);

        var rules = Rules(Run.Monitor(log.ToArray(), "replay", "px4", "-", "--json", "-").Expect().Json);

        Assert.That(Named(rules, "vibration_high").GetProperty("verdict").GetString(), Is.EqualTo(verdict));
    }

    [TestCase(5, 1)]
    [TestCase(7, 0)]
    public void A_failed_battery_is_an_alarm_and_a_charging_one_is_not(int state, int status) =>
        Run.Monitor(
                new TlogBuilder().Heartbeat(0, armed: true).Add(1, "BATTERY_STATUS", ("charge_state", state)).ToArray(),
                "replay",
                "px4",
                "-"
            )
            .Expect(status);

    // Model-labelled: each of these alarms was read against the log's data. A change here needs the same.
    [TestCase(
        "copter",
        "copter-lowbatt-v1.tlog",
        "battery_failsafe cell_voltage_low estimator_doubtful failsafe motors_uneven vibration_high"
    )]
    [TestCase("copter", "copter-mission-2013-v1.tlog", "motors_uneven")]
    [TestCase(
        "copter",
        "copter-sitl-sysid0-v2.tlog",
        "ends_in_air estimator_doubtful estimator_failing gps_glitch motors_unbalanced motors_uneven"
    )]
    [TestCase("copter", "copter31-mechanical-fail.log", "crash failsafe lean_excessive motors_uneven upside_down")]
    [TestCase(
        "copter",
        "copter33-log171.bin",
        "attitude_lagging estimator_doubtful estimator_failing motors_uneven upside_down vehicle_error"
    )]
    [TestCase("copter", "copter41-clockjump-damaged-v2.tlog", "motors_unbalanced motors_uneven")]
    [TestCase("copter", "copter41-mission-v2.tlog", "motors_unbalanced motors_uneven")]
    [TestCase("copter", "copter41-terrain-failsafe.bin", "vehicle_error")]
    [TestCase("plane", "plane38-cut.bin", "")]
    [TestCase("plane", "quadplane-sitl-v1.tlog", "")]
    [TestCase("rover", "boat-autotest-sitl-v2.tlog", "")]
    [TestCase("px4", "px4-appended.ulg", "")]
    [TestCase("px4", "px4-battery-brownout.ulg", "motors_unbalanced motors_uneven vibration_high")]
    [TestCase("px4", "px4-bench-dropouts.ulg", "")]
    [TestCase(
        "px4",
        "px4-ekf-failure.ulg",
        "attitude_lagging attitude_lost estimator_doubtful estimator_failing lean_excessive vibration_high vibration_severe"
    )]
    [TestCase("px4", "px4-motor-failure.ulg", "attitude_lagging")]
    [TestCase("px4", "px4-quad-bench-mixed.tlog", "")]
    [TestCase("px4", "px4-sitl-events.ulg", "")]
    [TestCase("px4", "px4-vtol-hop.ulg", "")]
    public void A_public_flight_raises_the_alarms_that_its_data_bears_out(string pack, string log, string rules) =>
        Assert.That(string.Join(' ', Fired(Replay(pack, log))), Is.EqualTo(rules));

    [TestCase("copter", "copter-lowbatt-v1.tlog", "battery_failsafe", new[] { 483, 943, 982 })]
    [TestCase("copter", "copter-sitl-sysid0-v2.tlog", "gps_glitch", new[] { 2260, 2488 })]
    [TestCase("px4", "px4-ekf-failure.ulg", "estimator_doubtful", new[] { 117 - 47 + 2 })]
    public void Known_trouble_is_found_when_it_happened(string pack, string log, string rule, int[] seconds)
    {
        var episodes = Named(Rules(Replay(pack, log)), rule).GetProperty("episodes");

        Assert.That(
            episodes.EnumerateArray().Select(episode => episode.GetProperty("start_us").GetDouble() / 1e6),
            Is.EqualTo(seconds).Within(1)
        );
    }

    private static DataFlashBuilder Estimator(int chosen) =>
        new DataFlashBuilder()
            .Define("PARM", "QNf", "TimeUS,Name,Value")
            .Define("XKF4", "Qcccc", "TimeUS,SV,SP,SH,SM")
            .Add("PARM", 1_000_000, "AHRS_EKF_TYPE", chosen)
            .Add("PARM", 5_000_000, "OTHER", 0);

    private static JsonElement Named(IEnumerable<JsonElement> rules, string name) =>
        rules.Single(rule => rule.GetProperty("name").GetString() == name);

    private static JsonElement Replay(string pack, string log) =>
        Run.Monitor("replay", pack, Project.Shared($"logs/{log}"), "--json", "-").Expect(0, 1).Json;

    private static IEnumerable<JsonElement> Rules(JsonElement results) =>
        results.GetProperty("runs").EnumerateArray().SelectMany(run => run.GetProperty("triggers").EnumerateArray());

    private static IEnumerable<string> Fired(JsonElement results) =>
        Rules(results)
            .Where(rule => rule.GetProperty("verdict").GetString() == "fired")
            .Select(rule => rule.GetProperty("name").GetString()!)
            .Distinct()
            .Order(StringComparer.Ordinal);
}
