using System.Text;
using System.Text.Unicode;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Logs;

/// <summary>The text of a log, in whichever encoding it was saved.</summary>
internal sealed class DecodedText : TextReader
{
    private const int LongestLine = 4 << 20;

    private readonly ByteSource source;
    private readonly Decoder decoder;
    private int lineLength;

    public DecodedText(ByteSource source)
    {
        this.source = source;
        var (encoding, mark) = Detect(source.Peek(LogFormats.HeadSize));
        decoder = encoding.GetDecoder();
        source.Advance(mark);
    }

    /// <summary>The encoding, and the length of its byte-order mark. Bytes that are not UTF-8 are taken as Windows-1252.</summary>
    public static (Encoding Encoding, int Mark) Detect(ReadOnlySpan<byte> head) =>
        Encodings.ShownBy(head)
        ?? (Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) ? Encoding.UTF8 : Encodings.Legacy, 0);

    public static string Decode(ReadOnlySpan<byte> head)
    {
        var (encoding, mark) = Detect(head);
        return encoding.GetString(head[mark..]);
    }

    /// <exception cref="NotSupportedException">A line is over 4 million characters long.</exception>
    public override int Read(Span<char> buffer)
    {
        // One character may need two places.
        while (buffer.Length >= 2 && source.Peek(1) is { IsEmpty: false } bytes)
        {
            decoder.Convert(bytes, buffer, flush: false, out var used, out var made, out _);
            source.Advance(used);
            if (made > 0)
            {
                var end = buffer[..made].LastIndexOfAny('\n', '\r');
                lineLength = end < 0 ? lineLength + made : made - end;
                return lineLength <= LongestLine ? made : throw new NotSupportedException("The line is too long.");
            }
        }

        return buffer.Length == 1 ? ReadOne(buffer) : 0;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    private int ReadOne(Span<char> buffer)
    {
        Span<char> made = stackalloc char[8];
        while (source.Peek(1) is { IsEmpty: false } bytes)
        {
            var count = decoder.GetChars(bytes[..1], made, flush: false);
            source.Advance(1);
            if (count > 0)
            {
                buffer[0] =
                    count == 1 ? made[0]
                    : made[count - 1] < 128 ? made[count - 1]
                    : '\uFFFD';
                return 1;
            }
        }

        return 0;
    }
}
