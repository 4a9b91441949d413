using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

[TestFixture(Host.Double7)]
[TestFixture(Host.Double67)]
[TestFixture(Host.Real7)]
[TestFixture(Host.Real67)]
internal sealed class PacketClockTests(Host host) : PowerWatch(host, "packet")
{
    [Test]
    public void A_bridged_recording_gives_the_episodes_of_its_replay()
    {
        byte[][] packets =
        [
            Power(12, seconds: 1000.3),
            Power(10.8, seconds: 1001.0001),
            Packets.Command(0x1890, 9),
            Power(10.8, seconds: 999),
            Power(10.8, seconds: 1003.3),
            Packets.Bare(PowerMid, 4, Power(1, seconds: 1500)[6..^1]),
            Power(9.25, heat: 100, seconds: 1030.7),
            Packets.Command(0x1890, 9),
            Power(9, seconds: 1031, mode: 0),
            Power(9, seconds: 20),
            Power(12, seconds: 21.5),
            Power(9, seconds: 9000),
            Power(12, seconds: 9000.5),
        ];
        using var scratch = new Scratch();
        var recording = scratch.Write("flight.ccsds", [.. packets.SelectMany(packet => packet)]);

        var bridged = Cfs.Bridge(App.Spec, recording, "--rate", Cfs.IsReal(Host) ? "15" : "2000").Expect();

        Assert.That(bridged.Out, Does.StartWith("Sent 12 packets"));
        Assert.That(After([], "Restarts Topics[0].Received"), Is.EqualTo([2, 10]));
        Assert.That(Episodes.InCfs(Cfs, App), Is.EqualTo(Episodes.InReplay(App.Spec, recording)).And.Count.EqualTo(7));
        Assert.That(Cfs.Said(App, 26), Has.Count.EqualTo(2));
    }

    [Test]
    public void Silence_makes_no_steps()
    {
        Cfs.Send(Power(12, seconds: 50));
        Cfs.Wait(1.5);

        Assert.That(After([], "Steps TimeUs"), Is.EqualTo([1, 0]));
        Assert.That(After([Power(12, seconds: 52.5)], "Steps TimeUs"), Is.EqualTo([5, 2.5e6]));
    }
}
