using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

internal sealed class BindingDoubtTests
{
    [TestCase("type: uint8, mavlink: SYS_STATUS.load", "SYS_STATUS.load is uint16, and uint8 cannot hold all its values")]
    [TestCase("type: uint32, mavlink: GLOBAL_POSITION_INT.alt", "is int32, and uint32 cannot hold")]
    [TestCase("type: int32, mavlink: ATTITUDE.roll", "is float, and int32 cannot hold")]
    [TestCase("type: uint8, mavlink: 'ESC_TELEMETRY_1_TO_4.rpm[2]'", "rpm is uint16, and uint8 cannot hold")]
    [TestCase("unit: m, mavlink: GLOBAL_POSITION_INT.relative_alt", "relative_alt is in mm, and the input is in m")]
    [TestCase("type: double, unit: degrees, mavlink: ATTITUDE.roll", "is in rad, and the input is in degrees")]
    [TestCase("type: double, unit: deg, mavlink: GLOBAL_POSITION_INT.lat", "is in degE7")]
    [TestCase("mavlink: SYS_STATUS.voltage_battery", "is 65535 when it is unknown")]
    public void A_field_that_would_be_misread_earns_a_warning(string input, string said) =>
        Assert.That(Warnings(input), Has.Length.EqualTo(1).And.All.Contains(said));

    [TestCase("type: int32, mavlink: SYS_STATUS.load")]
    [TestCase("type: uint8, mavlink: uint8(SYS_STATUS.load)")]
    [TestCase("type: uint8, mavlink: SYS_STATUS.load / 10")]
    [TestCase("type: bool, mavlink: SYS_STATUS.load")]
    [TestCase("type: double, unit: m, mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0")]
    [TestCase("unit: radians, mavlink: ATTITUDE.roll")]
    [TestCase("unit: turns, mavlink: ATTITUDE.roll")]
    public void One_that_is_widened_cast_or_scaled_does_not(string input) => Assert.That(Warnings(input), Is.Empty);

    private static string[] Warnings(string input)
    {
        var loaded = Specs.Load($"inputs:\n  v: {{{input}}}");
        Assert.That(loaded.Flight, Is.Not.Null, string.Join('\n', loaded.Diagnostics));
        return [.. loaded.Diagnostics.Select(warning => warning.Message)];
    }
}
