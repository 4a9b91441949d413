using System.Security.Cryptography;
using System.Text.RegularExpressions;
using FlightMonitor.Tests.CfsAppGen.Hosts;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>What an operator sees, in the double and in the real cFS alike.</summary>
[TestFixture(Host.Double7)]
[TestFixture(Host.Double67)]
[TestFixture(Host.Real7)]
[TestFixture(Host.Real67)]
internal sealed class OperationsTests(Host host) : PowerWatch(host)
{
    [Test]
    public void Each_episode_sends_one_event_and_one_firing_packet()
    {
        var counts = After(
            [Power(12), Power(10.4), Power(10.3), Power(12), Power(9, heat: 80)],
            "Triggers[0].Episodes Triggers[0].Firing Topics[0].Received"
        );

        Assert.That(counts, Is.EqualTo([2, 1, 5]));
        Assert.That(Cfs.Said(App), Is.EqualTo(["low: volts=10.4", "low: volts=9", "hot: pack={Cells=[1,2,300],Heat=80} mode=science"]));
        var firings = Cfs.Firings(App);
        Assert.That(firings.Select(firing => firing["Trigger"]), Is.EqualTo([0, 0, 1]));
        Assert.That(firings[1].All("Args.low.volts Episode Severity"), Is.EqualTo([9, 2, 1]));
        Assert.That(
            firings[2].All("Args.hot.pack.Cells[2] Args.hot.pack.Heat Args.hot.mode Step"),
            Is.EqualTo([300, 80, 3, firings[1]["Step"]])
        );
    }

    [Test]
    public void A_trigger_has_no_data_until_its_inputs_arrive()
    {
        Assert.That(After([], "Triggers[0].HasData Triggers[4].HasData"), Is.EqualTo([0, 0]));
        Assert.That(After([Power(12)], "Triggers[0].HasData Triggers[4].HasData"), Is.EqualTo([1, 0]));
    }

    [Test]
    public void No_op_names_the_spec_and_reset_clears_only_the_counters()
    {
        var before = After([Command(Code.Noop), SetApp(State.Passive), Power(9)], "CommandCounter Triggers[0].Episodes");
        var after = After([Command(Code.ResetCounters)], "CommandCounter Triggers[0].Episodes Topics[0].Received State Triggers[0].Firing");

        Assert.That(before, Is.EqualTo([2, 1]));
        Assert.That(after, Is.EqualTo([0, 0, 0, 2, 1]));
        Assert.That(Cfs.Said(App, 2).Single(), Does.Contain(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(App.Spec)))[..16]));
    }

    [Test]
    public void An_action_is_sent_once_in_an_episode_with_its_payload_and_checksum()
    {
        var counts = After([Power(9), Power(8), Power(7)], "Triggers[0].ActionsSent Triggers[0].State");

        var command = Cfs.Published(ActionMid).Single();
        Assert.That(counts, Is.EqualTo([1, 1]));
        Assert.That(command[6], Is.EqualTo(4));
        Assert.That(command[8..], Is.EqualTo(new byte[] { 7, 0, 12, 0, 0, 0, 0, 0x3F }));
        Assert.That(command.Aggregate(0, (sum, next) => sum ^ next), Is.EqualTo(0xFF));
    }

    [Test]
    public void Passive_reports_and_acts_only_once_made_active()
    {
        Assert.That(
            After([SetApp(State.Passive), SetTrigger(0, State.Passive), Power(9), SetApp(State.Active)], "Triggers[0].ActionsSent"),
            Is.EqualTo([0])
        );
        Assert.That(Cfs.Said(App), Is.EqualTo(["low: volts=9"]));
        Assert.That(After([SetTrigger(0xFFFF, State.Active)], "Triggers[0].ActionsSent"), Is.EqualTo([1]));
        Assert.That(Cfs.Published(ActionMid), Has.Count.EqualTo(1));
    }

    [Test]
    public void Disabled_is_silent_and_keeps_its_memory()
    {
        Assert.That(After([SetApp(State.Disabled), Power(9), Power(10.8)], "Triggers[0].Episodes"), Is.EqualTo([1]));
        Cfs.Wait(3.2);

        Assert.That(After([SetApp(State.Active)], "Triggers[3].Firing"), Is.EqualTo([1]));
        Assert.That(Cfs.Said(App), Is.Empty);
        Assert.That(Cfs.Firings(App).Count + Cfs.Published(ActionMid).Count, Is.Zero);
        Assert.That(Cfs.Said(App, 4)[^1], Is.EqualTo("State of the app set to active; firing now sagging"));
    }

    [Test]
    public void The_restart_command_empties_the_memory_and_keeps_the_states()
    {
        var after = After(
            [SetTrigger(1, State.Disabled), Power(9), Command(Code.RestartMonitor)],
            "Triggers[0].HasData Triggers[0].Firing Triggers[1].State Restarts"
        );

        Assert.That(after, Is.EqualTo([0, 0, 3, 1]));
        Assert.That(After([Power(9)], "Triggers[0].Episodes"), Is.EqualTo([2]));
    }

    [Test]
    public void Packets_of_the_wrong_length_are_counted_reported_once_and_never_read()
    {
        byte[] Resized(int size) => Packets.Bare(PowerMid, 0, [.. Power(1)[6..].Concat(new byte[size]).Take(size - 6)]);

        var counts = After(
            [Resized(39), Resized(41), Resized(8), Resized(700)],
            "Topics[0].Received Topics[0].WrongLength Triggers[0].HasData"
        );

        Assert.That(counts, Is.EqualTo([4, 4, 0]));
        Assert.That(Cfs.Said(App, 24).Single(), Does.StartWith("Wrong length for power (0x0890): 39 bytes, expected 40"));
    }

    [Test]
    public void Bad_commands_are_counted_and_change_nothing()
    {
        byte[][] bad =
        [
            App.Command(77),
            Command(Code.Noop, 0),
            Command(Code.Noop, 0),
            Command(Code.SetAppState, 3),
            Command(Code.SetAppState, 0, 0),
            Command(Code.SetAppState, 259, 0),
            SetTrigger(5, State.Disabled),
            Command(Code.SetTriggerState, 0, 4),
            Packets.Command(App.Constant("SEND_HK_MID"), 0, 1),
        ];

        Assert.That(After(bad, "CommandErrorCounter CommandCounter State Triggers[0].State"), Is.EqualTo([bad.Length, 0, 1, 1]));
        Assert.That(Cfs.Said(App, 21), Has.Count.EqualTo(3));
        Assert.That(Cfs.Said(App, 22), Is.EqualTo(["Invalid state: 0", "Invalid state: 259", "Invalid trigger: 5", "Invalid state: 4"]));
    }

    [Test]
    public void A_packet_that_nobody_asked_for_changes_nothing()
    {
        var counts = After([Packets.Bare(0x0891, 1, new byte[34]), Power(12)], "Topics[0].Received Topics[1].Received CommandErrorCounter");

        Assert.That(counts, Is.EqualTo([1, 0, 0]));
    }

    [Test]
    public void In_a_flood_every_packet_is_received_or_counted_as_lost()
    {
        Cfs.Send(Power(12));
        Cfs.Burst(Enumerable.Range(0, 120).Select(i => Power(i % 2 == 0 ? 9 : 12)));

        var counts = After([Power(12), Command(Code.Noop)], "Topics[0].Received Topics[0].Lost CommandCounter");

        Assert.That(counts[0] + counts[1], Is.EqualTo(122));
        Assert.That(counts[2], Is.EqualTo(1));
        Assert.That(Cfs.Said(App, 25), Has.Count.EqualTo(counts[1] > 0 ? 1 : 0));
        TestContext.Out.WriteLine($"{counts[1]} of 122 were lost.");
    }

    [Test]
    public void A_table_that_breaks_a_refined_type_is_rejected_and_a_good_one_is_used()
    {
        Cfs.LoadTable(App, Table(App, 31));
        Assert.That(After([Power(11.5)], "TablesRejected TablesLoaded Triggers[0].Firing"), Is.EqualTo([1, 1, 0]));
        Assert.That(Cfs.Said(App, 30).Single(), Does.StartWith("Table rejected"));

        Cfs.LoadTable(App, Table(App, 12));
        Assert.That(
            After([Power(11.5), Command(Code.RestartMonitor), Power(11.5)], "TablesLoaded Triggers[0].Episodes"),
            Is.EqualTo([2, 2])
        );
    }

    [Test]
    public void States_outlast_a_restart_of_the_app_and_a_processor_reset_but_not_power_on()
    {
        const string States = "State Triggers[0].State Triggers[2].State Topics[0].Received Starts";
        Assert.That(After([SetApp(State.Passive), SetTrigger(2, State.Disabled), Power(12)], States), Is.EqualTo([2, 1, 3, 1, 1]));

        Cfs.Restart(App);
        Assert.That(After([Power(9)], States), Is.EqualTo([2, 1, 3, 1, 2]));
        Assert.That(Cfs.Said(App), Is.EqualTo(["low: volts=9"]));
        Cfs.Reset(powerOn: false);
        Assert.That(After([], States), Is.EqualTo([2, 1, 3, 0, 3]));
        Cfs.Reset(powerOn: true);
        Assert.That(After([], States), Is.EqualTo([1, 1, 1, 0, 1]));
    }

    [Test]
    public void Periodic_steps_go_on_while_the_bus_is_silent()
    {
        Cfs.Wait(2.5);

        var hk = Cfs.Housekeeping(App);

        Assert.That(hk["Steps"], Is.EqualTo(Math.Ceiling(hk["TimeUs"] / 1e6)).And.GreaterThan(2));
    }

    /// <summary>An image with this reserve, and the layout's id that the generated table has.</summary>
    internal static byte[] Table(BuiltApp app, double reserve)
    {
        var header = File.ReadAllText(Directory.GetFiles(Path.Combine(app.Folder, "fsw", "inc"), "*_tbl.h").Single());
        var layout = Convert.ToUInt32(Regex.Match(header, @"TABLE_LAYOUT (0x[0-9A-F]+)").Groups[1].Value, 16);
        return [.. BitConverter.GetBytes(reserve), .. BitConverter.GetBytes(layout), 0, 0, 0, 0];
    }
}
