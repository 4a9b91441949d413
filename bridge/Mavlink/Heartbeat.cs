namespace FlightMonitor.Bridge.Mavlink;

/// <summary>The message that says what its sender is.</summary>
internal static class Heartbeat
{
    public const uint Id = 0;
    public const byte GroundStation = 6;
    public const byte OnboardComputer = 18;
    public const byte NoAutopilot = 8;

    private const int TypeOffset = 4;
    private const int AutopilotOffset = 5;

    /// <summary>Whether the sender is a vehicle, and no ground station, gimbal or radio. Trailing zeros may have been cut.</summary>
    public static bool IsFromVehicle(ReadOnlySpan<byte> payload) =>
        (payload.Length <= TypeOffset || payload[TypeOffset] != GroundStation)
        && (payload.Length <= AutopilotOffset || payload[AutopilotOffset] != NoAutopilot);
}
