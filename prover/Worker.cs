using System.Globalization;

namespace FlightMonitor.Prover;

/// <summary>Starts work on a thread of its own, whose stack holds the longest chain of terms.</summary>
internal static class Worker
{
    private const int StackBytes = 1 << 30;

    public static Task<T> Start<T>(Func<T> work)
    {
        var done = new TaskCompletionSource<T>();
        var thread = new Thread(
            () =>
            {
                Thread.CurrentThread.CurrentCulture = CultureInfo.InvariantCulture;
                try
                {
                    done.SetResult(work());
                }
                catch (Exception e)
                {
                    done.SetException(e);
                }
            },
            StackBytes
        )
        {
            IsBackground = true,
        };
        thread.Start();
        return done.Task;
    }
}
