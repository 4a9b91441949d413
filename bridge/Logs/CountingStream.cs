using System.Security.Cryptography;

namespace FlightMonitor.Bridge.Logs;

/// <summary>Counts and hashes the bytes that are read through it, and can look at the first few of a pipe without losing them.</summary>
internal sealed class CountingStream(Stream inner, bool hashing, bool leaveOpen, long limit) : Stream
{
    private readonly IncrementalHash? hash = hashing ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    private ReadOnlyMemory<byte> ahead;

    public long Count { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => Count; set => throw new NotSupportedException(); }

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
            return null;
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

    public override void Flush()
    {
    }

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
}
