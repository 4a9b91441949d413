namespace FlightMonitor.Dsl.Files;

/// <summary>
/// A record of something that cannot be done again, such as a flight. It grows in place, so a crash leaves it readable. A full disk
/// stops it after its last whole entry, and does not stop the work that it records.
/// </summary>
/// <param name="failed">Told once, with the cause.</param>
internal sealed class GrowingFile(FileStream file, Action<string> failed) : IDisposable
{
    public bool HasFailed { get; private set; }

    public static GrowingFile Open(string path, Action<string> failed)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
            return new(new(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0), failed);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw WriteFailure.Of(path, e);
        }
    }

    /// <summary>Adds whole entries: all of them, or none.</summary>
    public void Append(ReadOnlySpan<byte> entries)
    {
        if (HasFailed || entries.IsEmpty)
        {
            return;
        }

        var whole = file.CanSeek ? file.Position : -1;
        try
        {
            file.Write(entries);
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            HasFailed = true;
            CutBackTo(whole);
            failed(WriteFailure.Cause(e));
        }
    }

    public void Dispose() => file.Dispose();

    private void CutBackTo(long length)
    {
        try
        {
            if (length >= 0 && file.Length > length)
            {
                file.SetLength(length);
            }
        }
        catch (IOException)
        {
            // The disk is gone, and the first failure is the one to report.
        }
    }
}
