using System.Text;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Mavlink;

/// <summary>Joins the chunks of each sender's STATUSTEXT into one message, whose text field is wider than a frame's.</summary>
internal sealed class StatusTextJoiner(Timeline timeline, bool passesChunks)
{
    public const uint Id = 253;

    private const int ChunkSize = 50;
    private const int JoinedSize = 250;
    private const int TextOffset = 1;
    private const int TailSize = 3;
    private const long PatienceUs = 1_000_000;

    private readonly List<Unfinished> unfinished = [];

    public IRecordReceiver? Receiver { get; set; }

    /// <summary>A STATUSTEXT's payload with room for the joined text. Any other is left as it is.</summary>
    public static StructType Widen(uint id, StructType wire)
    {
        if (
            id != Id
            || wire.WireSize > TextOffset + ChunkSize + TailSize
            || wire.Find("text") is not { Offset: TextOffset, Type.WireSize: ChunkSize }
        )
        {
            return wire;
        }

        const int Extra = JoinedSize - ChunkSize;
        var fields = wire.Fields.Select(field =>
            field.Offset switch
            {
                < TextOffset => field,
                TextOffset => field with { Type = new TextType(JoinedSize) },
                _ => field with { Offset = field.Offset + Extra },
            }
        );
        return new(wire.Name, [.. fields], wire.WireSize + Extra);
    }

    /// <param name="payload">A frame's payload, with its zeros restored.</param>
    public void Add(long stampUs, ReadOnlySpan<byte> payload, Origin origin)
    {
        var text = payload.Slice(TextOffset, ChunkSize);
        text = text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;
        var tail = payload.Slice(TextOffset + ChunkSize, TailSize);
        var (id, chunk) = (BitConverter.ToUInt16(tail), tail[2]);
        timeline.Pass(stampUs);
        if (passesChunks)
        {
            Deliver(payload[0], text, tail, origin);
        }

        var open = unfinished.Find(other => other.Origin == origin);
        if (open is not null && (open.Id != id || chunk == 0 || open.Text.Count + text.Length > JoinedSize))
        {
            Close(open);
            open = null;
        }

        if (open is null)
        {
            unfinished.Add(open = new(origin, id, payload[0], timeline.NowUs));
        }

        open.Text.AddRange(text);
        if (id == 0 || text.Length < ChunkSize)
        {
            Close(open);
        }
    }

    /// <summary>Gives up waiting for chunks that are overdue, or for all, and passes on the text that came.</summary>
    public void Flush(bool all)
    {
        while (unfinished.Count > 0 && (all || Math.Abs(timeline.NowUs - unfinished[0].SinceUs) > PatienceUs))
        {
            Close(unfinished[0]);
        }
    }

    private void Close(Unfinished message)
    {
        unfinished.Remove(message);
        byte[] text = [.. message.Text];
        if (!passesChunks)
        {
            Deliver(message.Severity, text, [(byte)message.Id, (byte)(message.Id >> 8), 0], message.Origin);
        }

        timeline.Text(message.Severity, Encoding.UTF8.GetString(text), message.Origin);
    }

    private void Deliver(byte severity, ReadOnlySpan<byte> text, ReadOnlySpan<byte> tail, Origin origin)
    {
        if (Receiver is not null)
        {
            Span<byte> joined = stackalloc byte[TextOffset + JoinedSize + TailSize];
            joined[0] = severity;
            text.CopyTo(joined[TextOffset..]);
            tail.CopyTo(joined[^TailSize..]);
            timeline.Record(Timeline.NoStamp, Receiver, joined, origin);
        }
    }

    private sealed record Unfinished(Origin Origin, ushort Id, byte Severity, long SinceUs)
    {
        public List<byte> Text { get; } = [];
    }
}
