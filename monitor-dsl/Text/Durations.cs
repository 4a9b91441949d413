using System.Globalization;

namespace FlightMonitor.Dsl.Text;

internal static class Durations
{
    /// <summary>Microseconds as a spec would write them, exactly.</summary>
    public static string Format(Int128 microseconds)
    {
        var (unit, scale) =
            microseconds == 0 || Int128.Abs(microseconds) >= 1_000_000 ? ("s", 1e6m)
            : Int128.Abs(microseconds) >= 1000 ? ("ms", 1e3m)
            : ("us", 1m);
        return ((decimal)microseconds / scale).ToString("0.######", CultureInfo.InvariantCulture) + unit;
    }
}
