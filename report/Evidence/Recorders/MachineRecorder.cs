using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence.Recorders;

/// <summary>Notes which states a machine was in, for how long, and how it went between them.</summary>
internal sealed class MachineRecorder
{
    private readonly Machine machine;
    private readonly LaneRecorder lane;
    private readonly (long Entries, long DurationUs)[] states;
    private readonly SortedDictionary<(int From, int To), long> moves = [];
    private (int? State, long SinceUs) current;

    public MachineRecorder(Machine machine, TrackSet tracks, long endUs)
    {
        this.machine = machine;
        states = new (long, long)[machine.States.Count];
        lane = new LaneRecorder(machine.Path, 0, endUs).Following(tracks[machine], isNamed: true);
        tracks[machine].Changed += (timeUs, state) => Enter((int?)state?.Bits, timeUs);
    }

    public MachineOutcome Finish(long endUs)
    {
        Enter(null, endUs);
        return new(
            machine.Path,
            lane.Finish(),
            [.. machine.States.Zip(states, (state, visits) => new StateOutcome(state.Name, visits.Entries, visits.DurationUs))],
            [.. moves.Select(move => new MoveOutcome(machine.States[move.Key.From].Name, machine.States[move.Key.To].Name, move.Value))]
        );
    }

    private void Enter(int? state, long timeUs)
    {
        if (current.State is { } left)
        {
            states[left].DurationUs += timeUs - current.SinceUs;
        }

        if (state is { } entered)
        {
            states[entered].Entries++;
            if (current.State is { } from)
            {
                moves[(from, entered)] = moves.GetValueOrDefault((from, entered)) + 1;
            }
        }

        current = (state, timeUs);
    }
}
