using FlightMonitor.Tests.CfsAppGen.Hosts;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>What takes the double's virtual time and its made-up bus to show exactly.</summary>
internal sealed class LimitsTests() : PowerWatch(Host.Double7)
{
    [Test]
    public void An_event_has_its_triggers_id_and_a_type_that_follows_its_severity()
    {
        Cfs.Send(Power(9, heat: 80));
        Cfs.Wait(22);

        Assert.That(
            Cfs.Events.Where(heard => heard.Id >= 100).Select(heard => (heard.Id, heard.Type)),
            Is.EqualTo(new (int, int?)[] { (100, 3), (101, 4), (102, 2) })
        );
        Assert.That(Cfs.Firings(App)[^1]["TimeUs"], Is.EqualTo(21e6));
    }

    [Test]
    public void Periodic_steps_keep_time_and_commands_get_through_a_flood()
    {
        Double.Flood(3.5, Power(10.8));
        Cfs.Send(Command(Code.Noop));
        Cfs.Wait(0.12);
        Assert.That(Cfs.Said(App, 2), Has.Count.EqualTo(1));
        Cfs.Wait(3.5);

        var hk = Cfs.Housekeeping(App);

        Assert.That(hk["Steps"] - hk["Topics[0].Received"], Is.EqualTo(4));
        Assert.That(hk["Topics[0].Lost"], Is.GreaterThan(10_000));
        Assert.That(Cfs.Firings(App).Single()["TimeUs"], Is.EqualTo(2e6).Within(1000));
    }

    [Test]
    public void A_chattering_trigger_is_rate_limited_and_leaves_room_for_another()
    {
        var hk = After(
            [.. Enumerable.Range(0, 200).Select(i => Power(i % 2 == 0 ? 9 : 12)), Power(12, heat: 80)],
            "Triggers[0].EventsSuppressed EventsSuppressed"
        );
        Cfs.Wait(3);

        Assert.That(Cfs.Firings(App), Has.Count.EqualTo(101));
        Assert.That(hk, Is.All.EqualTo(100 - Cfs.Said(App, 100).Count).And.All.GreaterThan(50));
        Assert.That(Cfs.Said(App, 101), Has.Count.EqualTo(1));
        Assert.That(Cfs.Said(App, 28).Single(), Does.StartWith($"{hk[0]} events were suppressed"));
    }

    [Test]
    public void A_restart_counts_the_steps_that_still_waited_as_undecided()
    {
        const string Undecided = "Triggers[4].UndecidedSteps";

        Assert.That(After([Power(12), Packets.Bare(0x1890, 0, [9, 0])], Undecided), Is.EqualTo([0]));
        Assert.That(After([Command(Code.RestartMonitor)], Undecided), Is.EqualTo([1]));
    }

    [Test]
    public void No_mix_of_events_gets_the_app_silenced()
    {
        for (var i = 0; i < 400; i++)
        {
            Cfs.Send(Command(Code.Noop), App.Command(99), Power(i % 2 == 0 ? 9 : 12));
            Cfs.Wait(0.03);
        }

        Assert.That(After([], "CommandCounter CommandErrorCounter Triggers[0].Episodes"), Is.EqualTo([400, 400, 200]));
    }

    [Test]
    public void An_action_waits_out_its_cooldown_and_is_withheld_if_the_episode_ends_first()
    {
        const string Actions = "Triggers[0].ActionsSent Triggers[0].ActionsWithheld";
        Assert.That(After([Power(9), Power(12), Power(9), Power(12), Command(Code.RestartMonitor), Power(9)], Actions), Is.EqualTo([1, 1]));
        Cfs.Wait(3.9);
        Assert.That(Cfs.Published(ActionMid), Has.Count.EqualTo(1));
        Cfs.Wait(0.2);
        Assert.That(Cfs.Published(ActionMid), Has.Count.EqualTo(2));
        Cfs.Wait(10);
        Assert.That(Cfs.Published(ActionMid), Has.Count.EqualTo(2));
    }

    [Test]
    public void Commands_take_their_turn_among_the_packets()
    {
        Cfs.Burst([Power(9), SetApp(State.Disabled), Power(12, heat: 80), SetApp(State.Active), Power(8)]);

        Assert.That(Cfs.Said(App), Is.EqualTo(["low: volts=9", "low: volts=8"]));
    }

    [Test]
    public void Misrouted_packets_and_a_command_with_half_a_header_are_counted()
    {
        Double.Misroute(Packets.Bare(0x0999, 0, [0]));
        Double.Misroute(Packets.Bare(0x0999, 0, [0]));

        Assert.That(
            After([Packets.Bare(App.Constant("CMD_MID"), 0, [0])], "UnknownPackets CommandErrorCounter CommandCounter"),
            Is.EqualTo([2, 1, 0])
        );
        Assert.That(Cfs.Said(App, 23), Has.Count.EqualTo(1));
    }

    [TestCase("5 6 9", 2)]
    [TestCase("16382 16383 0 2", 1)]
    [TestCase("16382 1", 2)]
    [TestCase("7 7 7", 0)]
    [TestCase("900 0 1", 0)]
    [TestCase("5 12000", 11994)]
    public void Losses_follow_the_sequence_count(string counts, int lost)
    {
        var packets = counts.Split(' ').Select(count => Packets.Bare(PowerMid, int.Parse(count), Power(12)[6..]));

        Assert.That(After(packets, "Topics[0].Lost"), Is.EqualTo([lost]));
    }

    [Test]
    public void A_fault_is_counted_and_reported_once()
    {
        Assert.That(
            After([Power(12, heat: 0), Power(12, heat: 0), Command(Code.RestartMonitor), Power(12, heat: 0)], "Faults"),
            Is.EqualTo([3])
        );
        Assert.That(Cfs.Said(App, 27), Has.Count.EqualTo(1));
    }

    [TestCase(12, 1, 0)]
    [TestCase(double.NaN, 0, 1)]
    public void A_table_file_is_used_at_start_if_it_is_valid(double reserve, int firing, int rejected)
    {
        Double.StoreTableFile("/cf/bat_mon_tbl.tbl", OperationsTests.Table(App, reserve));
        Cfs.Restart(App);

        Assert.That(After([Power(11.5)], "Triggers[0].Firing TablesRejected"), Is.EqualTo([firing, rejected]));
    }

    [Test]
    public void A_table_made_for_other_constants_is_rejected()
    {
        var image = OperationsTests.Table(App, 12);
        image[8] ^= 1;

        Cfs.LoadTable(App, image);

        Assert.That(After([Power(11.5)], "Triggers[0].Firing TablesRejected"), Is.EqualTo([0, 1]));
    }
}
