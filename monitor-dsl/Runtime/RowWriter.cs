using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Runtime;

/// <summary>Updates inputs part by part, as a CSV row does. An array or a struct arrives once each of its parts has.</summary>
internal sealed class RowWriter
{
    private readonly RunMemory memory;
    private readonly bool[] hasArrived;
    private readonly Slot[][] slots;
    private readonly List<Slot> touched = [];

    public RowWriter(CompiledMonitor monitor, RunMemory memory, RowWriter? original)
    {
        this.memory = memory;
        hasArrived = original?.hasArrived.ToArray() ?? new bool[monitor.Leaves.Count];
        slots =
        [
            .. monitor.Spec.Inputs.Select(input =>
                Enumerable
                    .Range(0, input.PerVehicle ? monitor.Spec.Fleet.Count : 1)
                    .Select(slot =>
                    {
                        return new Slot(At("updated_us"), At("updates"), At("seen"), At("fresh"), monitor.Spec.Step.Inputs.Contains(input))
                        {
                            Missing = original?.slots[input.Index][slot].Missing ?? (input.Default is null ? input.SlotType.LeafCount : 0),
                        };

                        int At(string section) =>
                            monitor.Program.Storage.Inputs[section][input.Name] is var place && input.PerVehicle
                                ? monitor.Layout.OffsetOf(place[Code.Index(slot)])
                                : monitor.Layout.OffsetOf(place);
                    })
                    .ToArray()
            ),
        ];
    }

    public void Write(InputLeaf leaf, Scalar value)
    {
        var slot = slots[leaf.Input.Index][leaf.Slot];
        value.Write(memory.InputsAt(leaf.Offset));
        slot.Missing -= hasArrived[leaf.Index] ? 0 : 1;
        hasArrived[leaf.Index] = true;
        if (!slot.IsTouched)
        {
            slot.IsTouched = true;
            touched.Add(slot);
        }
    }

    /// <summary>Ends a row, and returns whether a step is due.</summary>
    public bool Commit(long timeUs)
    {
        var isDue = false;
        foreach (var slot in touched)
        {
            slot.IsTouched = false;
            if (slot.Missing <= 0)
            {
                BitConverter.TryWriteBytes(memory.InputsAt(slot.UpdatedAt), timeUs);
                BitConverter.TryWriteBytes(memory.InputsAt(slot.UpdatesAt), BitConverter.ToInt64(memory.InputsAt(slot.UpdatesAt)) + 1);
                memory.InputsAt(slot.SeenAt)[0] = memory.InputsAt(slot.FreshAt)[0] = 1;
                isDue |= slot.MakesStep;
            }
        }

        touched.Clear();
        return isDue;
    }

    private sealed record Slot(int UpdatedAt, int UpdatesAt, int SeenAt, int FreshAt, bool MakesStep)
    {
        public long Missing { get; set; }

        public bool IsTouched { get; set; }
    }
}
