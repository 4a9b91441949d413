using System.Buffers.Binary;
using System.Text;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Mavlink.Frames;

/// <summary>Makes frames, and the records of a tlog.</summary>
internal static class FrameWriter
{
    /// <summary>A payload with these fields set, and the rest zero. A value is a number, a text, or an array of doubles.</summary>
    public static byte[] Payload(MessageDefinition message, params ReadOnlySpan<(string Field, object Value)> values)
    {
        var payload = new byte[message.Wire.WireSize];
        foreach (var (name, value) in values)
        {
            var field = message.Wire.Find(name) ?? throw new ArgumentException($"{message.Name} has no field {name}.", nameof(values));
            Put(field.Type, value, payload.AsSpan(field.Offset, field.Type.WireSize));
        }

        return payload;
    }

    /// <summary>A MAVLink 2 frame. The payload is sent as given, with any trailing zeros.</summary>
    public static byte[] Version2(
        MessageDefinition message,
        Origin origin,
        byte sequence,
        ReadOnlySpan<byte> payload,
        bool flaggedSigned = false
    ) =>
        Sum(
            [
                Frame.Mark2,
                (byte)payload.Length,
                flaggedSigned ? (byte)1 : (byte)0,
                0,
                sequence,
                origin.System,
                origin.Component,
                (byte)message.Id,
                (byte)(message.Id >> 8),
                (byte)(message.Id >> 16),
                .. payload,
                0,
                0,
            ],
            message
        );

    public static byte[] Version1(MessageDefinition message, Origin origin, byte sequence, ReadOnlySpan<byte> payload) =>
        Sum(
            [
                Frame.Mark1,
                (byte)message.BaseLength,
                sequence,
                origin.System,
                origin.Component,
                (byte)message.Id,
                .. payload[..message.BaseLength],
                0,
                0,
            ],
            message
        );

    public static void WriteRecord(Stream tlog, long stampUs, ReadOnlySpan<byte> frame)
    {
        Span<byte> stamp = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(stamp, stampUs);
        tlog.Write(stamp);
        tlog.Write(frame);
    }

    private static byte[] Sum(byte[] frame, MessageDefinition message)
    {
        var sum = Checksum.Add(Checksum.Add(Checksum.Start, frame.AsSpan(1..^2)), [message.ChecksumSeed]);
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^2), sum);
        return frame;
    }

    private static void Put(DataType type, object value, Span<byte> bytes)
    {
        switch (type, value)
        {
            case (TextType, string text):
                Encoding.UTF8.GetBytes(text, bytes);
                break;
            case (ArrayType array, double[] parts):
                for (var i = 0; i < parts.Length; i++)
                {
                    Put(array.Element, parts[i], bytes[(i * array.Element.WireSize)..]);
                }

                break;
            case (ScalarType { IsFloating: true } real, _):
                Scalar.OfReal(real, Convert.ToDouble(value)).Write(bytes);
                break;
            default:
                Scalar.OfInteger((ScalarType)type, Convert.ToInt64(value)).Write(bytes);
                break;
        }
    }
}
