namespace FlightMonitor.Dsl.Files;

/// <summary>Tells a failed write from a bug, and says why it failed.</summary>
internal static class WriteFailure
{
    // .NET reports a file that passes its file system's size limit, such as FAT's 4 GB, as an argument out of range.
    public static bool Is(Exception e) =>
        e is IOException or UnauthorizedAccessException
        || e is ArgumentOutOfRangeException && e.StackTrace?.Contains(nameof(RandomAccess), StringComparison.Ordinal) == true;

    /// <summary>The system's message, without the file's name: that may be a draft's, which would only confuse.</summary>
    public static string Cause(Exception e) =>
        e switch
        {
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file is too large for this file system",
            _ => e.Message.Split(" : '")[0],
        };

    public static UserErrorException Of(string path, Exception e) => new($"{path}: cannot be written: {Cause(e)}", e);
}
