using System.Text.RegularExpressions;
using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

internal sealed class IcarousTests
{
    private const string AfterConflict = "takeoff_after_conflict: conflicts=0";

    public static string Example => Project.File("specs/examples/icarous/takeoff.yaml");

    // There is conflict traffic for one second, from `conflictAt`. The command comes at 8 s.
    [TestCase(Host.Double67, 1, 1, new string[0])]
    [TestCase(Host.Double67, 3, 1, new[] { AfterConflict })]
    [TestCase(Host.Double67, 4, 1, new[] { AfterConflict })]
    [TestCase(Host.Double67, 6, 1, new string[0])]
    [TestCase(Host.Double67, 4, 2, new string[0])]
    [TestCase(Host.Real67, 4, 1, new[] { AfterConflict })]
    public void A_take_off_is_judged_by_the_traffic_of_three_to_five_seconds_before(
        Host host,
        int conflictAt,
        double param1,
        string[] events
    )
    {
        var app = Build(host);
        using var cfs = Cfs.Start(app);
        for (var second = 0; second < 8; second++)
        {
            cfs.Send(
                Packets.Bare(0x0350, second, [.. new byte[8], .. BitConverter.GetBytes(second == conflictAt ? 2 : 0), .. new byte[476]])
            );
            cfs.Wait(1);
        }

        cfs.Send(Command(param1));

        Assert.That(cfs.Housekeeping(app).All("Topics[0].Received Topics[1].Received Topics[1].WrongLength"), Is.EqualTo([1, 8, 0]));
        Assert.That(cfs.Said(app), Is.EqualTo(events));
    }

    [Test]
    public void A_take_off_with_no_bands_is_not_passed_in_silence()
    {
        var app = Build(Host.Double67);
        using var cfs = Cfs.Start(app);
        cfs.Wait(10);

        cfs.Send(Command(1));

        Assert.That(cfs.Said(app), Is.EqualTo(["takeoff_unwatched: fired"]));
    }

    private static byte[] Command(double param1) =>
        Packets.Telemetry(oldApi: true, 0x081A, 0, 0, [.. new byte[8], .. BitConverter.GetBytes(param1), .. new byte[112]]);

    // ICAROUS's headers are not here, and the host gives the api.
    private static BuiltApp Build(Host host) => BuiltApp.From(host, Regex.Replace(File.ReadAllText(Example), @"  (includes|api):.*\n", ""));
}
