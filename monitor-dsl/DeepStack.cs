using System.Runtime.ExceptionServices;

namespace FlightMonitor.Dsl;

/// <summary>Runs a recursive pass on a stack that holds the deepest spec within <see cref="Limits"/>.</summary>
internal static class DeepStack
{
    [ThreadStatic]
    private static bool isDeep;

    public static T Run<T>(Func<T> pass)
    {
        if (isDeep)
        {
            return pass();
        }

        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                isDeep = true;
                Thread.CurrentThread.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
                try
                {
                    result = pass();
                }
                catch (Exception e)
                {
                    failure = ExceptionDispatchInfo.Capture(e);
                }
            },
            maxStackSize: 128 << 20
        );
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
