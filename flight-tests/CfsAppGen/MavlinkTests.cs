using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>A log that is bridged into cFS gives the episodes of its replay.</summary>
internal sealed class MavlinkTests
{
    private const string PacketClock = "\ncfs:\n  clock: packet\n";

    private const string Spec =
        """
            monitor: link
            step: {inputs: all, every: 1s}
            inputs:
              armed: {mavlink: HEARTBEAT.base_mode & 128 != 0}
              roll: {mavlink: ATTITUDE.roll}
              signal: {mavlink: RADIO_STATUS.rssi where sender.system == 51 and rssi != 255}
              ekf: {mavlink: 'STATUSTEXT.severity where contains(text, "EKF")'}
              only_in_px4: {type: float, ulog: battery_status.voltage_v}
            triggers:
              banked: {when: abs(roll) > 0.5, args: [roll]}
              weak: signal < 50
              told: fresh(ekf)
              silent: age(armed) > 3s
              ends_armed: at_end and armed
              levels: {require: "roll > 0.5 implies eventually[0, 2s](roll < 0.1)"}
              blind: age(only_in_px4) > 1s
            """ + PacketClock;

    [TestCase(Host.Double7, "copter41-mission-v2.tlog")]
    [TestCase(Host.Real7, "copter41-mission-v2.tlog")]
    public void A_real_flight_gives_the_same_episodes(Host host, string name)
    {
        var log = Project.Shared($"logs/{name}");
        var app = BuiltApp.From(host, File.ReadAllText(Project.Shared("logs/probe.yaml")) + PacketClock, "--system", "10");

        Assert.That(Compare(app, log, "10"), Is.GreaterThan(3));
    }

    [Test]
    public void A_rule_pack_gives_the_same_episodes()
    {
        using var scratch = new Scratch();
        Run.Monitor("packs", "copter", "-o", scratch.PathOf("copter.yaml")).Expect();
        var app = BuiltApp.From(Host.Double7, File.ReadAllText(scratch.PathOf("copter.yaml")) + PacketClock);

        Assert.That(Compare(app, Project.File("specs/examples/synthetic-flight.tlog"), "1"), Is.Positive);
    }

    [TestCase(Host.Double7)]
    [TestCase(Host.BigEndian)]
    [TestCase(Host.Real7)]
    [TestCase(Host.Real67)]
    public void Other_senders_silence_a_second_run_and_the_end_are_as_in_replay(Host host)
    {
        var log = new TlogBuilder()
            .From(2, 5)
            .Add(0.25, "ATTITUDE", ("roll", 0.75))
            .Heartbeat(0.5, armed: true)
            .From(1)
            .Heartbeat(0.6)
            .Add(0.7, "ATTITUDE", ("roll", 0.0))
            .From(2, 154)
            .Add(0.8, "ATTITUDE", ("roll", 0.0))
            .From(51, 68)
            .Add(1, "RADIO_STATUS", ("rssi", 20))
            .From(2, 5)
            .Add(1.5, "STATUSTEXT", ("severity", 2), ("text", "EKF variance"))
            .Add(5.5, "VFR_HUD")
            .Add(6, "VFR_HUD")
            .Heartbeat(9000, armed: true)
            .Add(9001, "ATTITUDE", ("roll", -0.6))
            .Add(9002, "VFR_HUD");
        using var scratch = new Scratch();

        Assert.That(Compare(BuiltApp.From(host, Spec, "--system", "2"), scratch.Write("two.tlog", log.ToArray()), "2"), Is.EqualTo(8));
    }

    [Test]
    public void A_fleet_hears_each_of_its_vehicles_in_its_own_slot()
    {
        const string Fleet = """
            monitor: pair
            fleet: {systems: [7, 3]}
            inputs: {roll: {mavlink: ATTITUDE.roll, per_vehicle: true}}
            triggers: {apart: "roll[0] - roll[1] > 1"}
            """;
        var log = new TlogBuilder()
            .From(3)
            .Heartbeat(0)
            .Add(1, "ATTITUDE", ("roll", -1.0))
            .From(7)
            .Heartbeat(1)
            .Add(2, "ATTITUDE", ("roll", 0.5))
            .From(9)
            .Heartbeat(2)
            .Add(3, "ATTITUDE", ("roll", 0.0))
            .From(3)
            .Add(4, "ATTITUDE", ("roll", 2.0))
            .From(7)
            .Add(5, "ATTITUDE", ("roll", 3.5));
        using var scratch = new Scratch();

        Assert.That(
            Compare(BuiltApp.From(Host.Double7, Fleet + PacketClock), scratch.Write("three.tlog", log.ToArray()), null),
            Is.EqualTo(2)
        );
    }

    private static int Compare(BuiltApp app, string log, string? system)
    {
        using var cfs = Cfs.Start(app);
        var sent = cfs.Bridge([app.Spec, log, .. Cfs.IsReal(app.Host) ? [] : new[] { "--rate", "2000" }]).Expect().Out;
        var hk = cfs.Housekeeping(app);

        Assert.That(sent, Does.StartWith($"Sent {hk["Topics[0].Received"]} packets"));
        Assert.That(hk.All("Topics[0].Lost Faults"), Is.All.Zero);
        Assert.That(
            Episodes.InCfs(cfs, app),
            Is.EqualTo(Episodes.InReplay([app.Spec, log, .. system is null ? [] : new[] { "--system", system }]))
        );
        TestContext.Out.WriteLine(
            $"{sent}{cfs.Firings(app).Count} episodes in {hk["Steps"]} steps, the longest of {hk["LongestStepUs"]} us."
        );
        return cfs.Firings(app).Count;
    }
}
