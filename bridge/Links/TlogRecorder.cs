using FlightMonitor.Bridge.Mavlink.Frames;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Links;

/// <summary>Records a link to a tlog. An earlier recording is never overwritten.</summary>
internal sealed class TlogRecorder : IDisposable
{
    private readonly GrowingFile file;
    private readonly MemoryStream waiting = new();

    public TlogRecorder(FileStream file, Action<string> failed) => this.file = new(file, Stopped(file.Name, failed));

    public TlogRecorder(string path, Action<string> failed) =>
        file =
            File.Exists(path) && new FileInfo(path).Length > 0
                ? throw new UserErrorException(
                    $"{path}: cannot be written: it exists, and a recording is never overwritten. Choose another name."
                )
                : GrowingFile.Open(path, Stopped(path, failed));

    public bool HasFailed => file.HasFailed;

    public void Write(long stampUs, ReadOnlySpan<byte> frame) => FrameWriter.WriteRecord(waiting, stampUs, frame);

    public void Flush()
    {
        file.Append(waiting.GetBuffer().AsSpan(0, (int)waiting.Length));
        waiting.SetLength(0);
    }

    public void Dispose()
    {
        file.Dispose();
        waiting.Dispose();
    }

    private static Action<string> Stopped(string path, Action<string> failed) =>
        cause => failed($"{path}: the recording has stopped: {cause}");
}
