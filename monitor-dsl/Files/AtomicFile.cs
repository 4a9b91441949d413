using System.Text;

namespace FlightMonitor.Dsl.Files;

/// <summary>An output that appears whole or not at all: it is written beside its place and moved there by <see cref="Commit"/>.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly string? draft;

    public AtomicFile(string path)
    {
        this.path = path;
        try
        {
            var file = new FileInfo(path);
            if (Directory.Exists(path))
            {
                throw new IOException("it is a folder");
            }

            // A device or a pipe cannot be replaced, and has no earlier content to lose.
            if (
                file.FullName.StartsWith("/dev/", StringComparison.Ordinal)
                && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal)
            )
            {
                target = file.FullName;
                Stream = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                return;
            }

            target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
            draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.part");
            Stream = Leftovers.Create(draft, () => new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw WriteFailure.Of(path, e);
        }
    }

    public Stream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Fill(write);
        file.Commit();
    }

    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes the draft out, so that a full disk shows before any file is replaced.</summary>
    public void Fill(Action<Stream> write)
    {
        try
        {
            write(Stream);
            if (Stream.CanWrite)
            {
                // A network disk may report that it is full only now, and a crash must not leave an empty file under the name.
                ((FileStream)Stream).Flush(flushToDisk: draft is not null);
            }
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            throw WriteFailure.Of(path, e);
        }
    }

    public void Commit()
    {
        try
        {
            Stream.Dispose();
            if (draft is not null)
            {
                Leftovers.Uninterrupted(() => File.Move(draft, target, overwrite: true));
            }
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            throw WriteFailure.Of(path, e);
        }
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            // The draft is being thrown away, so its last bytes do not matter.
        }

        if (draft is not null)
        {
            Leftovers.Remove(draft);
        }
    }
}
