using System.Diagnostics;
using System.Net.Sockets;
using FlightMonitor.Bridge.Links;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>Sends space packets to cFS's <c>ci_lab</c>, one in each datagram, no faster than it takes them.</summary>
internal sealed class Uplink : IDisposable
{
    public const int LongestPacket = 768;
    public const int ShortestPacket = 8;

    private readonly LinkAddress address;
    private readonly Socket socket;
    private readonly CancellationToken interrupted;
    private readonly long startedAt = Stopwatch.GetTimestamp();

    public Uplink(LinkAddress address, Pacer pacer, CancellationToken interrupted)
    {
        (this.address, Pacer, this.interrupted) = (address, pacer, interrupted);
        var target = address.Resolve();
        socket = new(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        Try(() => socket.Connect(target));
    }

    public long Sent { get; private set; }

    public Pacer Pacer { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(startedAt);

    /// <summary>Waits until the packet is due, and sends it. False if the user interrupted the wait.</summary>
    /// <param name="logTimeUs">Its time since the start of the log, or null to send it as soon as it can be taken.</param>
    public bool Send(byte[] packet, long? logTimeUs, bool evenIfInterrupted = false)
    {
        if (!Wait(Pacer.DueAt(Elapsed, logTimeUs), evenIfInterrupted ? CancellationToken.None : interrupted))
        {
            return false;
        }

        Try(() => socket.Send(packet));
        Sent++;
        if (Pacer.Sent(Elapsed) is { } wake)
        {
            Try(() => socket.Send(wake));
        }

        return true;
    }

    /// <summary>A refusal comes back after the datagram has gone, so the last one's has to be asked for.</summary>
    public void Finish() =>
        Try(() =>
        {
            if (socket.Poll(TimeSpan.FromMilliseconds(20), SelectMode.SelectRead))
            {
                socket.Receive(new byte[LongestPacket]);
            }
        });

    public void Dispose() => socket.Dispose();

    private bool Wait(TimeSpan due, CancellationToken stop)
    {
        while (due - Elapsed is { Ticks: > 0 } left && !stop.IsCancellationRequested)
        {
            stop.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left.TotalMilliseconds, 1000)));
        }

        return !stop.IsCancellationRequested;
    }

    private void Try(Action use)
    {
        try
        {
            use();
        }
        catch (SocketException e)
        {
            var cause =
                e.SocketErrorCode == SocketError.ConnectionRefused
                    ? "nothing listens there. Is cFS running, with ci_lab on this port?"
                    : e.Message;
            throw new UserErrorException($"{address}: stopped after {Sent} packets: {cause}", e);
        }
    }
}
