using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace FlightMonitor.Bridge.Logs;

/// <summary>Counts and hashes the bytes that are read through it, and can look at the first few of a pipe without losing them.</summary>
internal sealed class CountingStream : Stream
{
    // Hashing costs about as much as replaying, so a file of this size is hashed on another core, if there is one.
    private const long LargeFile = 16 << 20;

    private readonly Stream inner;
    private readonly bool leaveOpen;
    private readonly long limit;
    private readonly IncrementalHash? hash;
    private readonly Task<string>? hashing;
    private ReadOnlyMemory<byte> ahead;

    /// <param name="limit">The most to read.</param>
    public CountingStream(Stream inner, bool hashes, bool leaveOpen, long limit)
    {
        (this.inner, this.leaveOpen, this.limit) = (inner, leaveOpen, limit);
        if (hashes && inner is FileStream { CanSeek: true, Length: >= LargeFile } file && Environment.ProcessorCount > 1)
        {
            var (handle, length) = (file.SafeFileHandle, this.limit = Math.Min(limit, file.Length));
            hashing = Task.Factory.StartNew(() => HashOf(handle, length), TaskCreationOptions.LongRunning);
        }
        else if (hashes)
        {
            hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        }
    }

    public long Count { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Count;
        set => throw new NotSupportedException();
    }

    /// <summary>To be called once, before any read.</summary>
    public bool StartsWith(ReadOnlySpan<byte> mark)
    {
        var first = new byte[mark.Length];
        ahead = first.AsMemory(0, inner.ReadAtLeast(first, first.Length, throwOnEndOfStream: false));
        return ahead.Span.SequenceEqual(mark);
    }

    public string? FinishHash()
    {
        if (hash is null)
        {
            return hashing?.GetAwaiter().GetResult();
        }

        CopyTo(Null);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(ahead.Length, buffer.Length);
        if (count > 0)
        {
            ahead.Span[..count].CopyTo(buffer);
            ahead = ahead[count..];
        }
        else
        {
            count = inner.Read(buffer[..(int)Math.Clamp(limit - Count, 0, buffer.Length)]);
        }

        hash?.AppendData(buffer[..count]);
        Count += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        hash?.Dispose();
        if (!leaveOpen)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private static string HashOf(SafeFileHandle file, long length)
    {
        using var sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (block, at) = (new byte[1 << 16], 0L);
        while (length > at && RandomAccess.Read(file, block.AsSpan(0, (int)Math.Min(block.Length, length - at)), at) is > 0 and var count)
        {
            sha256.AppendData(block, 0, count);
            at += count;
        }

        return Convert.ToHexStringLower(sha256.GetCurrentHash());
    }
}
