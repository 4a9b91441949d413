namespace FlightMonitor.Bridge.Logs;

/// <summary>What a file's name suggests. Its format is never judged by that.</summary>
internal static class LogNames
{
    public static bool IsOfLog(string path) =>
        EndingOf(path) is ".tlog" or ".rlog" or ".raw" or ".bin" or ".log" or ".ulg" or ".ulog" or ".ccsds" or ".ds";

    public static bool IsOfTable(string path) => EndingOf(path) is ".csv" or ".tsv";

    public static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static string EndingOf(string path) => Path.GetExtension(IsPacked(path) ? path[..^3] : path).ToLowerInvariant();
}
