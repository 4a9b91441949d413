namespace FlightMonitor.Report.Evidence.Tracks;

/// <summary>The latest entries of a sequence, by their place in all of it. It grows as needed, up to <paramref name="most"/>.</summary>
internal sealed class Ring<T>(int most)
{
    private T[] entries = new T[16];

    public long Start => Math.Max(0, End - entries.Length);

    public long End { get; private set; }

    public ref T this[long index] => ref entries[index & (entries.Length - 1)];

    public void Add(in T entry)
    {
        if (End == entries.Length && entries.Length < most)
        {
            Array.Resize(ref entries, entries.Length * 2);
        }

        this[End++] = entry;
    }

    /// <summary>The place of the first entry that passes a test which, once passed, stays so; or <see cref="End"/>.</summary>
    public long First(Func<T, bool> passes)
    {
        var (low, high) = (Start, End);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = passes(this[middle]) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
