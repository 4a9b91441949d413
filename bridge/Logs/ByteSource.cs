using System.IO.Compression;
using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Logs;

/// <summary>A window that slides over a log's bytes, unpacking gzip on the way. Its memory does not grow with the log.</summary>
internal sealed class ByteSource : IDisposable
{
    private const int WindowSize = 1 << 17;

    private readonly CountingStream stored;
    private readonly Stream stream;
    private byte[] buffer;
    private int start;
    private int end;
    private long passed;
    private bool ended;

    // Without this, a cut gzip file ends as though it were whole.
    static ByteSource() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <param name="limit">How much to read of a file that may have grown.</param>
    public ByteSource(string path, Stream content, bool hash = false, bool leaveOpen = false, long? limit = null)
    {
        Path = path;
        Length = content.CanSeek ? content.Length : null;
        buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(Length + 1 ?? WindowSize, WindowSize));
        stored = new(content, hash, leaveOpen, limit ?? long.MaxValue);
        stream = stored.StartsWith([0x1F, 0x8B, 0x08]) ? new GZipStream(stored, CompressionMode.Decompress, leaveOpen: true) : stored;
    }

    /// <summary>The log's name as the user gave it.</summary>
    public string Path { get; }

    /// <summary>The size as stored, where it is known.</summary>
    public long? Length { get; }

    /// <summary>How much of <see cref="Length"/> has been read.</summary>
    public long Progress => stored.Count;

    /// <summary>The offset of the next byte, in the unpacked log.</summary>
    public long Position => passed + start;

    /// <summary>The gzip data broke off, so the log ends early.</summary>
    public bool PackingIsBroken { get; private set; }

    public static ByteSource Open(string path, LogOptions options) =>
        new(path, OpenStream(path, options), options.Hash, leaveOpen: path == "-");

    public static Stream OpenStream(string path, LogOptions options)
    {
        if (path == "-")
        {
            return options.StandardInput ?? Stream.Null;
        }

        try
        {
            var share = FileShare.ReadWrite | FileShare.Delete;
            return new FileStream(path, FileMode.Open, FileAccess.Read, share, 0, FileOptions.SequentialScan);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = e switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                UnauthorizedAccessException => Directory.Exists(path)
                    ? "it is a folder, or one that you may not list"
                    : "permission denied",
                _ => e.Message,
            };
            throw new UserErrorException($"{path}: cannot be read: {reason}", e);
        }
    }

    /// <summary>
    /// Every byte in the window from <see cref="Position"/> on: at least <paramref name="count"/>, unless the log ends first.
    /// They stay valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            Fill(count);
        }

        return buffer.AsSpan(start, end - start);
    }

    /// <summary>Moves past bytes that <see cref="Peek"/> has shown.</summary>
    public void Advance(int count) => start += count;

    /// <summary>Takes bytes as <see cref="Stream.Read(Span{byte})"/> does.</summary>
    public int Read(Span<byte> into)
    {
        var bytes = Peek(1);
        var count = Math.Min(bytes.Length, into.Length);
        bytes[..count].CopyTo(into);
        start += count;
        return count;
    }

    /// <summary>The hash of the whole file as stored, or null if none was asked for. Reading is over after this.</summary>
    public string? Sha256() => stored.FinishHash();

    public void Dispose()
    {
        stream.Dispose();
        stored.Dispose();
    }

    private void Fill(int count)
    {
        if (ended)
        {
            return;
        }

        var kept = buffer.AsSpan(start, end - start);
        kept.CopyTo(buffer);
        passed += start;
        (start, end) = (0, kept.Length);
        try
        {
            while (end < count && !ended)
            {
                if (end == buffer.Length)
                {
                    Array.Resize(ref buffer, Math.Max(WindowSize, buffer.Length * 2));
                }

                var read = stream.Read(buffer, end, buffer.Length - end);
                end += read;
                ended = read == 0;
            }
        }
        catch (InvalidDataException)
        {
            ended = PackingIsBroken = true;
        }
        catch (IOException e)
        {
            throw new UserErrorException($"{Path}: cannot be read: {e.Message}", e);
        }
    }
}
