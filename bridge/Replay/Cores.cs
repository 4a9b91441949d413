using System.Runtime.ExceptionServices;

namespace FlightMonitor.Bridge.Replay;

internal static class Cores
{
    /// <summary>Does each numbered job once, on as many threads as there are cores. One job needs no further thread.</summary>
    public static void Share(int count, Action<int> work)
    {
        var next = -1;
        ExceptionDispatchInfo? bug = null;
        var helpers = new Thread[Math.Clamp(count - 1, 0, Environment.ProcessorCount - 1)];
        for (var i = 0; i < helpers.Length; i++)
        {
            (helpers[i] = new(Work)).Start();
        }

        Work();
        Array.ForEach(helpers, helper => helper.Join());
        bug?.Throw();

        void Work()
        {
            try
            {
                for (int i; (i = Interlocked.Increment(ref next)) < count;)
                {
                    work(i);
                }
            }
            catch (Exception e)
            {
                bug = ExceptionDispatchInfo.Capture(e);
            }
        }
    }
}
