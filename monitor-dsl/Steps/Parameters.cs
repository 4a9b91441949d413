using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Steps;

/// <summary>The parameters of the procedures that a host calls.</summary>
internal static class Parameters
{
    public static readonly Local TimeUs = new("time_us", ScalarType.Duration);
    public static readonly Local System = new("system_id", ScalarType.UInt8);
    public static readonly Local Component = new("component_id", ScalarType.UInt8);
    public static readonly Local Instance = new("instance", ScalarType.UInt8);

    /// <summary>The sender's slot in the fleet, 0 for the one vehicle without a fleet, or -1 for anyone else.</summary>
    public static readonly Local Slot = new("slot", ScalarType.Int32);
}
