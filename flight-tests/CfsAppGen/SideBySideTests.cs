using FlightMonitor.Tests.CfsAppGen.Hosts;

namespace FlightMonitor.Tests.CfsAppGen;

[TestFixture(Host.Double7)]
[TestFixture(Host.Real7)]
[TestFixture(Host.Real67)]
internal sealed class SideBySideTests(Host host)
{
    [Test]
    public void Two_apps_from_one_monitor_keep_their_own_rules_and_states_even_with_the_longest_name()
    {
        var other = PowerWatch
            .Spec.Replace(
                "app: bat_mon",
                "app: sixteen_letters_\n  start: passive\n  mids: {command: 0x18F0, send_hk: 0x18F1, hk: 0x08F0, firing: 0x08F1}",
                StringComparison.Ordinal
            )
            .Replace("volts < RESERVE", "volts < RESERVE + 2", StringComparison.Ordinal);
        var (first, second) = (BuiltApp.From(host, PowerWatch.Spec), BuiltApp.From(host, other));
        using var cfs = Cfs.Start(first, second);

        cfs.Send(
            new[] { 12.0, 9 }.Select(
                (volts, i) =>
                    Packets.Telemetry(
                        Cfs.IsOld(host),
                        PowerWatch.PowerMid,
                        i,
                        0,
                        [.. BitConverter.GetBytes(volts), .. Enumerable.Repeat((byte)1, 16)]
                    )
            )
        );
        cfs.Send(first.Command(0));

        const string Seen = "State CommandCounter Triggers[0].Episodes Triggers[0].ActionsSent";
        Assert.That(cfs.Housekeeping(first).All(Seen), Is.EqualTo([1, 1, 1, 1]));
        Assert.That(cfs.Housekeeping(second).All(Seen), Is.EqualTo([2, 0, 1, 0]));
        Assert.That(cfs.Said(first), Is.EqualTo(["low: volts=9"]));
        Assert.That(cfs.Said(second), Is.EqualTo(["low: volts=12"]));
    }
}
