using System.Globalization;

namespace FlightMonitor.Api;

/// <summary>The inner assemblies count on the invariant culture, which the command has always and a host program may not.</summary>
internal readonly struct InvariantCulture(CultureInfo before) : IDisposable
{
    public static InvariantCulture Enter()
    {
        var scope = new InvariantCulture(CultureInfo.CurrentCulture);
        Use(CultureInfo.InvariantCulture);
        return scope;
    }

    public void Dispose() => Use(before);

    private static void Use(CultureInfo culture)
    {
        if (!ReferenceEquals(CultureInfo.CurrentCulture, culture))
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
