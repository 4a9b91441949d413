using FlightMonitor.Bridge.Logs;

namespace FlightMonitor.Bridge.Replay;

/// <summary>Which MAVLink sender fills each slot of a monitor: of each system, the component that is its vehicle.</summary>
internal sealed class Slots
{
    private const short Anyone = -1;
    private const short Autopilot = 1;

    private readonly short[] slotOfSystem = new short[256];
    private readonly short[] componentOfSystem = new short[256];
    private readonly bool[] isSettled = new bool[256];

    /// <param name="systems">The system of each slot; -1 for a slot that is not in this log.</param>
    /// <param name="vehicles">Those that the log has. On a live link, null: an autopilot's usual component is presumed until its
    /// heartbeat.</param>
    public Slots(IReadOnlyList<int> systems, IEnumerable<Origin>? vehicles)
    {
        Array.Fill(slotOfSystem, (short)-1);
        Array.Fill(componentOfSystem, vehicles is null ? Autopilot : Anyone);
        for (var slot = 0; slot < systems.Count; slot++)
        {
            if (systems[slot] >= 0)
            {
                slotOfSystem[systems[slot]] = (short)slot;
            }
        }

        foreach (var vehicle in vehicles ?? [])
        {
            Heard(vehicle);
        }
    }

    /// <summary>One slot, for this vehicle or for nobody.</summary>
    public static Slots Only(Origin? vehicle) => vehicle is { } one ? new([one.System], [one]) : new([], []);

    /// <summary>A sender's slot, or -1.</summary>
    public int Of(Origin sender) =>
        componentOfSystem[sender.System] is var component && (component == Anyone || component == sender.Component)
            ? slotOfSystem[sender.System]
            : -1;

    public void Heard(Origin vehicle)
    {
        if (!isSettled[vehicle.System])
        {
            (componentOfSystem[vehicle.System], isSettled[vehicle.System]) = (vehicle.Component, true);
        }
    }
}
