using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

internal sealed class FleetReplayTests
{
    private const string Spec = """
        monitor: pair
        fleet: {systems: [7, 3]}
        step: {every: 1s}
        inputs:
          alt: {type: int32, per_vehicle: true, mavlink: GLOBAL_POSITION_INT.relative_alt}
        triggers:
          close: abs(alt[0] - alt[1]) < 5
        """;

    private const string Expected =
        "step,time_us,alt[0],alt[1],close\n0,0,10,,\n1,1000000,10,30,false\n2,2000000,28,30,true\n3,3000000,28,50,false\n";

    [Test]
    public void Each_vehicle_of_one_log_fills_its_own_slot_and_strangers_are_not_heard()
    {
        var log = Alt(new TlogBuilder().From(7, 42), 0, 10);
        Alt(log.From(3), 0.5, 30).Heartbeat(0.6);
        Alt(log.From(7, 1), 0.7, 99);
        Alt(log.From(9).Heartbeat(0.8), 0.9, 99);
        Alt(log.From(7, 42).Heartbeat(1.5), 2, 28);
        Assert.That(Trace([Alt(log.From(3), 3, 50).ToArray()]).Expect(1).Out, Is.EqualTo(Expected));
    }

    [TestCase(7, 3, false)]
    [TestCase(7, 3, true)]
    [TestCase(1, 1, false)]
    public void Merged_logs_are_joined_by_utc_and_placed_by_system_or_else_in_order(int first, int second, bool reversed)
    {
        var one = Alt(Alt(new TlogBuilder().From(first).Heartbeat(0), 0, 10), 2, 28).ToArray();
        var other = Alt(
                Alt(
                    new TlogBuilder { StartUs = TlogBuilder.Start + 500_000 }
                        .From(second)
                        .Heartbeat(0),
                    0,
                    30
                ),
                2.5,
                50
            )
            .ToArray();
        Assert.That(Trace(reversed ? [other, one] : [one, other], "--merge").Expect(1).Out, Is.EqualTo(Expected));
    }

    [Test]
    public void Tables_with_dates_merge_in_the_order_given()
    {
        var one = "time,alt\n2024-05-01T10:00:00Z,10\n2024-05-01T10:00:02Z,28\n"u8.ToArray();
        var other = "time,alt\n2024-05-01T10:00:00.5Z,30\n2024-05-01T10:00:03Z,50\n"u8.ToArray();
        Assert.That(Trace([one, other], "--merge").Expect(1).Out, Is.EqualTo(Expected));
    }

    [Test]
    public void One_table_holds_a_column_for_each_slot() =>
        Assert.That(Trace(["time,alt[0],alt[1]\n0,10,\n0.5,,30\n2,28,\n3,,50\n"u8.ToArray()]).Expect(1).Out, Is.EqualTo(Expected));

    [Test]
    public void Logs_with_no_utc_or_of_different_days_are_not_merged()
    {
        var one = Alt(new TlogBuilder().From(7).Heartbeat(0), 1, 10).ToArray();
        var later = Alt(new TlogBuilder().From(3).Heartbeat(86_400), 86_401, 10).ToArray();
        Assert.That(Trace([one, later], "--merge").Expect(2).Error, Does.Contain("not one flight"));
        Assert.That(Trace([one, "time,alt\n0,1\n"u8.ToArray()], "--merge").Expect(2).Error, Does.Contain("no UTC"));
    }

    private static TlogBuilder Alt(TlogBuilder log, double seconds, int alt) =>
        log.Add(seconds, "GLOBAL_POSITION_INT", ("relative_alt", alt));

    private static Outcome Trace(byte[][] logs, params string[] options)
    {
        using var scratch = new Scratch();
        return Run.Monitor(
            [
                "replay",
                scratch.Write("s.yaml", Spec),
                .. logs.Select((log, i) => scratch.Write($"{i}.log", log)),
                "--trace",
                "-",
                .. options,
            ]
        );
    }
}
