namespace FlightMonitor.Bridge.DataFlash;

/// <summary>The numbers of ArduPilot's flight modes, which a text log gives by name.</summary>
internal static class FlightModes
{
    public const byte Unknown = 255;

    // Each name stands at its number, and a dash marks a number that is not used.
    private static readonly Dictionary<string, string[]> Names = new()
    {
        ["Copter"] = (
            "STABILIZE ACRO ALTHOLD AUTO GUIDED LOITER RTL CIRCLE POSITION LAND OFLOITER DRIFT - SPORT FLIP AUTOTUNE POSHOLD BRAKE THROW "
            + "AVOIDADSB GUIDEDNOGPS SMARTRTL FLOWHOLD FOLLOW ZIGZAG SYSTEMID AUTOROTATE AUTORTL TURTLE"
        ).Split(' '),
        ["Plane"] = (
            "MANUAL CIRCLE STABILIZE TRAINING ACRO FBWA FBWB CRUISE AUTOTUNE - AUTO RTL LOITER TAKEOFF AVOIDADSB GUIDED INITIALISING "
            + "QSTABILIZE QHOVER QLOITER QLAND QRTL QAUTOTUNE QACRO THERMAL"
        ).Split(' '),
        ["Rover"] = "MANUAL ACRO LEARNING STEERING HOLD LOITER FOLLOW SIMPLE DOCK CIRCLE AUTO RTL SMARTRTL - - GUIDED INITIALISING".Split(
            ' '
        ),
    };

    /// <summary>The kind of vehicle that a banner such as "ArduCopter V3.1" names.</summary>
    public static string? VehicleIn(string banner) =>
        banner.StartsWith("Ardu", StringComparison.Ordinal) || banner.StartsWith("APM:", StringComparison.Ordinal)
            ? Names.Keys.FirstOrDefault(vehicle => banner.Contains(vehicle, StringComparison.Ordinal))
            : null;

    public static byte NumberOf(string name, string vehicle) =>
        Array.IndexOf(Names[vehicle], string.Concat(name.Where(char.IsAsciiLetter)).ToUpperInvariant()) is >= 0 and var number
            ? (byte)number
            : Unknown;
}
