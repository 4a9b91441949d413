using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Evidence.Recorders;

/// <summary>Notes when an input is updated, to find where a monitor was holding an old value.</summary>
/// <param name="canGoStale">Whether a trigger reads its value, and not only whether it came.</param>
internal sealed class ArrivalRecorder(Input input, MonitorRun run, bool canGoStale)
{
    private const int MostSilences = 10;
    private const int FewestUpdates = 5;
    private const int StaleFactor = 5;
    private const long LeastStaleUs = 2_000_000;

    private readonly Slot[] slots =
    [
        .. Readers(run, "updates", input).Zip(Readers(run, "updated_us", input), (count, time) => new Slot(count, time)),
    ];

    public void OnStep(long timeUs)
    {
        foreach (var slot in slots)
        {
            slot.OnStep(timeUs);
        }
    }

    /// <summary>Null if it never came. A fleet's input is stale wherever any vehicle's is.</summary>
    public Arrival? Finish(long endUs)
    {
        OnStep(endUs);
        var all = slots.Select(slot => slot.Finish(endUs)).OfType<Arrival>().ToList();
        return all.Count == 0
            ? null
            : new(
                all.Min(slot => slot.FirstUs),
                all.Max(slot => slot.LastUs),
                all.Max(slot => slot.LongestGapUs),
                [
                    .. all.SelectMany(slot => slot.Stale)
                        .OrderByDescending(LengthOf)
                        .Take(canGoStale ? MostSilences : 0)
                        .OrderBy(silence => silence.StartUs),
                ],
                all.Max(slot => slot.UsualGapUs)
            );
    }

    private static long LengthOf(Silence silence) => silence.EndUs - silence.StartUs;

    private static IEnumerable<Func<Scalar>> Readers(MonitorRun run, string fact, Input input)
    {
        var (layout, place) = (run.Monitor.Layout, run.Monitor.Program.Storage.Inputs[fact][input.Name]);
        return layout.Leaves(place.Type, layout.OffsetOf(place)).Select(leaf => run.Reader(leaf.Type, RootKind.Inputs, leaf.Offset));
    }

    private sealed class Slot(Func<Scalar> count, Func<Scalar> time)
    {
        private readonly List<Silence> longest = [];
        private long updates;
        private long firstUs;
        private long lastUs;
        private long stepUs;
        private long updatesBefore;

        public void OnStep(long timeUs)
        {
            if (count().Bits is var now && now != updates)
            {
                var updatedUs = time().Bits;
                if (updates == 0)
                {
                    (firstUs, updatesBefore) = (updatedUs, now - 1);
                }
                else
                {
                    // Of several updates between two steps only the last has a known time.
                    Note(lastUs, now == updates + 1 ? updatedUs : Math.Max(stepUs, lastUs));
                }

                (updates, lastUs) = (now, updatedUs);
            }

            stepUs = timeUs;
        }

        public Arrival? Finish(long endUs)
        {
            if (updates == 0)
            {
                return null;
            }

            // A few long silences must not make the usual gap look long.
            var gaps = updates - updatesBefore - 1;
            var outliers = longest.Take((int)Math.Min(MostSilences, gaps / 4)).ToList();
            long? usualUs = gaps + 1 < FewestUpdates ? null : (lastUs - firstUs - outliers.Sum(LengthOf)) / (gaps - outliers.Count);
            Note(lastUs, endUs);
            var stale = longest.FindAll(silence =>
                usualUs > 0 && LengthOf(silence) > Math.Max(LeastStaleUs, StaleFactor * (double)usualUs)
            );
            return new(firstUs, lastUs, LengthOf(longest[0]), stale, usualUs);
        }

        private void Note(long startUs, long endUs)
        {
            if (longest.Count < MostSilences || endUs - startUs > LengthOf(longest[^1]))
            {
                longest.Insert(longest.Count(other => LengthOf(other) >= endUs - startUs), new(startUs, endUs));
                longest.RemoveRange(Math.Min(MostSilences, longest.Count), Math.Max(0, longest.Count - MostSilences));
            }
        }
    }
}
