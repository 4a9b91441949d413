using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>Follows a vehicle's time since boot beside the log's stamps, to notice reboots and a simulator that was sped up.</summary>
internal sealed class BootClock(Origin vehicle, Timeline timeline, LogWarnings warnings)
{
    private const long LongestStepMs = Timeline.LongestStepBackUs / 1000;

    private long lastMs = -1;
    private long lastStampUs;
    private bool fellBack;
    private long vehicleMs;
    private long logUs;

    public Origin Vehicle => vehicle;

    /// <summary>
    /// Where a message keeps the time at which it was sent, or -1. Many others have a field of that name, but fill it with
    /// the time of some event, or with another device's.
    /// </summary>
    public static int OffsetIn(MessageDefinition message) =>
        (
            message.Name
            is "SYSTEM_TIME"
                or "ATTITUDE"
                or "ATTITUDE_QUATERNION"
                or "GLOBAL_POSITION_INT"
                or "LOCAL_POSITION_NED"
                or "SCALED_IMU"
                or "SCALED_PRESSURE"
                or "RC_CHANNELS"
                or "RC_CHANNELS_RAW"
                or "NAMED_VALUE_FLOAT"
                or "NAMED_VALUE_INT"
        ) && message.Wire.Find("time_boot_ms") is { Type.WireSize: sizeof(uint) } field
            ? field.Offset
            : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(long bootMs, long stampUs)
    {
        var (stepMs, stepUs) = (bootMs - lastMs, stampUs - lastStampUs);
        if (stepMs < -LongestStepMs && !fellBack)
        {
            // One stale value is no reboot, so the next one decides.
            fellBack = true;
            return;
        }

        if (stepMs < -LongestStepMs)
        {
            WarnOfReboot(stepUs);
        }
        else if (lastMs >= 0 && stepMs <= LongestStepMs && (ulong)stepUs <= Timeline.LongestStepBackUs)
        {
            vehicleMs += stepMs;
            logUs += stepUs;
        }

        (lastMs, lastStampUs, fellBack) = (bootMs, stampUs, false);
    }

    public void WarnIfClocksDisagree()
    {
        var (own, logged) = (vehicleMs / 1e3, logUs / 1e6);
        if (Math.Abs(own - logged) > Math.Max(5, 0.1 * logged))
        {
            warnings.Add(
                "clocks-disagree",
                $"The clock of system {vehicle.System} ran {own:0} s while the log's stamps ran {logged:0} s, as in a simulator that is "
                    + "not in real time. Durations follow the stamps; use --clock vehicle to follow the vehicle."
            );
        }
    }

    private void WarnOfReboot(long stepUs)
    {
        var when = stepUs is < -Timeline.LongestStepBackUs or > Timeline.LongestGapUs
            ? "where the log's time jumps"
            : $"at {timeline.NowUs / 1e6:0.0} s";
        warnings.Add("reboot", $"System {vehicle.System} rebooted {when}: its clock started again.");
    }
}
