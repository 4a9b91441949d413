namespace FlightMonitor.Tests.Support;

/// <summary>The sample flight: a three-cell quadcopter circles at 20 m, runs its battery low at 100 s, and lands at 140 s.</summary>
internal static class SyntheticFlight
{
    public const int Seconds = 150;

    public static byte[] Tlog()
    {
        var log = new TlogBuilder();
        for (var tick = 0; tick < Seconds * 4; tick++)
        {
            var t = tick / 4.0;
            var armed = t is >= 10 and < 142;
            var height = Math.Clamp(Math.Min(t - 12, 140 - t) * 1.25, 0, 20);
            var volts = !armed ? (t < 10 ? 12.5 : 10.9) : 12.1 - (t - 10) * 0.0178 + 0.02 * Math.Sin(t * 1.7);
            var bootMs = ("time_boot_ms", 30_000 + tick * 250);
            var turn = Math.Clamp(t - 28, 0, 96) * Math.Tau / 48;
            if (tick % 4 == 0)
            {
                log.Heartbeat(t, armed)
                    .Add(t + 0.002, "GPS_RAW_INT", ("fix_type", 3), ("satellites_visible", 14), ("eph", 90), ("epv", 130));
            }

            if (tick % 2 == 0)
            {
                var left = (int)Math.Clamp(96 - (t - 10) * 0.66, 9, 96);
                log.Add(
                    t + 0.004,
                    "SYS_STATUS",
                    ("voltage_battery", volts * 1000),
                    ("current_battery", armed ? 1850 : 40),
                    ("battery_remaining", left)
                );
                log.Add(
                    t + 0.006,
                    "GLOBAL_POSITION_INT",
                    bootMs,
                    ("lat", 473_977_000 + 3600 * Math.Sin(turn)),
                    ("lon", 85_456_000 + 5300 * (1 - Math.Cos(turn))),
                    ("alt", 488_000 + height * 1000),
                    ("relative_alt", height * 1000)
                );
            }

            var roll = Math.Round(t is > 28 and < 124 ? 0.12 + 0.02 * Math.Sin(t * 2.3) : 0, 4);
            log.Add(t + 0.008, "ATTITUDE", bootMs, ("roll", roll), ("yaw", Math.Round(Math.IEEERemainder(turn, Math.Tau), 4)));
            if (
                t switch
                {
                    0 => "Synthetic flight: no real vehicle flew this",
                    10 => "Armed",
                    112 => "Battery low",
                    142 => "Disarmed",
                    _ => null,
                } is
                { } text
            )
            {
                log.Add(t + 0.010, "STATUSTEXT", ("severity", t == 112 ? 4 : 6), ("text", text));
            }
        }

        return log.ToArray();
    }
}
