using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Links;

/// <summary>
/// Records a link to a tlog. A flight cannot be flown again, so the file grows in place, where a crash leaves it readable, and an
/// earlier recording is never overwritten. A full disk stops the recording but not the watching.
/// </summary>
internal sealed class TlogRecorder : IDisposable
{
    private readonly string path;
    private readonly Action<string> failed;
    private readonly FileStream file;
    private readonly MemoryStream waiting = new();

    public TlogRecorder(FileStream file, Action<string> failed) => (path, this.file, this.failed) = (file.Name, file, failed);

    public TlogRecorder(string path, Action<string> failed)
    {
        (this.path, this.failed) = (path, failed);
        try
        {
            if (File.Exists(path) && new FileInfo(path).Length > 0)
            {
                throw new IOException("it exists, and a recording is never overwritten. Choose another name.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
            file = new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UserErrorException($"{path}: cannot be written: {e.Message}", e);
        }
    }

    public bool HasFailed { get; private set; }

    public void Write(long stampUs, ReadOnlySpan<byte> frame) => FrameWriter.WriteRecord(waiting, stampUs, frame);

    public void Flush()
    {
        try
        {
            if (!HasFailed && waiting.Length > 0)
            {
                waiting.WriteTo(file);
            }
        }
        catch (IOException e)
        {
            HasFailed = true;
            failed($"{path}: the recording has stopped: {e.Message.Split(" : '")[0]}");
        }

        waiting.SetLength(0);
    }

    public void Dispose()
    {
        file.Dispose();
        waiting.Dispose();
    }
}
