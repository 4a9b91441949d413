using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Cli;

/// <summary>Standard output or error, on a disk that may be full. .NET itself drops what is written to a closed pipe.</summary>
internal sealed class StandardStream(Stream inner, Action<Exception> failed) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static Stream Output() =>
        new StandardStream(Console.OpenStandardOutput(), cause => throw WriteFailure.Of("standard output", cause.GetBaseException()));

    /// <summary>A message that cannot be shown is dropped: the results and the exit status matter more.</summary>
    public static Stream Error() => new StandardStream(Console.OpenStandardError(), _ => { });

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            failed(e);
        }
    }

    public override void Flush() => inner.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
