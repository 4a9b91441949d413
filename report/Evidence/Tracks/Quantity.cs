using FlightMonitor.Dsl.Types;
using FlightMonitor.Report.Formulas;

namespace FlightMonitor.Report.Evidence.Tracks;

/// <summary>Follows one scalar through a run.</summary>
internal sealed class Quantity(Func<Scalar?> read)
{
    private Scalar? latest;

    /// <summary>Given the time and the new value, which is null where there is none.</summary>
    public event Action<long, Scalar?>? Changed;

    /// <summary>NaN where there is none.</summary>
    public double Value { get; private set; } = double.NaN;

    public void Sample(long timeUs)
    {
        var now = read();
        if (now?.Bits != latest?.Bits)
        {
            (latest, Value) = (now, now is { } value ? Term.ValueOf(value) : double.NaN);
            Changed?.Invoke(timeUs, now);
        }
    }
}
