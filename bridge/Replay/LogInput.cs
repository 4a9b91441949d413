using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Replay;

/// <summary>A log to be replayed, perhaps more than once. A pipe can be read only once, so it is then kept in a temporary file.</summary>
internal sealed class LogInput(string path, bool wasInFolder = false) : IDisposable
{
    private Stream? spool;
    private long? length;

    public string Path => path;

    /// <summary>It only lay in a folder, and has no log's name, so it may well be something else.</summary>
    public bool IsDoubtful => wasInFolder && !LogNames.IsOfLog(path) && !LogNames.IsOfTable(path);

    /// <summary>Its size as stored, or 0 where that is not known.</summary>
    public long Size =>
        File.Exists(path) && (File.ResolveLinkTarget(path, true) ?? new FileInfo(path)) is FileInfo { Exists: true } file ? file.Length : 0;

    /// <summary>
    /// The logs that some arguments name. A folder gives the files at any depth in it, in order of name, but no hidden ones.
    /// </summary>
    public static List<LogInput> Expand(IReadOnlyList<string> paths) =>
        paths.Count(path => path == "-") > 1
            ? throw new UserErrorException("standard input (-) can be read only once.")
            : [.. paths.SelectMany(path => Directory.Exists(path) ? InFolder(path) : [new LogInput(path)])];

    /// <summary>A temporary file that is gone once it is closed, however the process ends.</summary>
    public static FileStream TemporaryFile()
    {
        var name = System.IO.Path.GetTempFileName();
        var file = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
        File.Delete(name);
        return file;
    }

    /// <summary>A log whose bytes are at hand. It takes the stream over.</summary>
    public static LogInput Of(string name, Stream content) => new(name) { spool = content };

    /// <param name="willReopen">Whether a later pass will open it again.</param>
    public ByteSource Open(LogOptions options, bool willReopen)
    {
        if (spool is null)
        {
            var content = ByteSource.OpenStream(path, options);
            var isFile = path != "-" && content.CanSeek;
            if (isFile || !willReopen)
            {
                // A log that is still being written must look the same to each pass.
                length ??= isFile && willReopen ? content.Length : null;
                return new(path, content, options.Hash, leaveOpen: path == "-", length);
            }

            using var pipe = path == "-" ? null : content;
            content.CopyTo(spool = TemporaryFile());
        }

        spool.Position = 0;
        return new(path, spool, options.Hash, leaveOpen: true);
    }

    public void Dispose() => spool?.Dispose();

    // A link to a folder is not followed, since it may lead back up.
    private static IEnumerable<LogInput> InFolder(string folder)
    {
        string[] entries;
        try
        {
            entries = Directory.GetFileSystemEntries(folder, "*", new EnumerationOptions { IgnoreInaccessible = false });
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Opening it fails in turn, which puts it among the failures.
            return [new(folder)];
        }

        return entries
            .Order(StringComparer.Ordinal)
            .SelectMany(entry =>
                !Directory.Exists(entry) ? [new LogInput(entry, wasInFolder: true)]
                : new DirectoryInfo(entry).LinkTarget is null ? InFolder(entry)
                : []
            );
    }
}
