using System.Net;
using System.Net.Sockets;

namespace FlightMonitor.Bridge.Links;

/// <summary>
/// A TCP client that connects again whenever it is refused or dropped. Connecting never blocks, so time goes on being watched.
/// </summary>
internal sealed class TcpLink(LinkAddress address, Action<LinkState> changed) : Link(changed)
{
    private const int ConnectMs = 5000;

    private readonly IPEndPoint server = address.Resolve();
    private Socket? socket;
    private Task? connecting;
    private long deadlineMs;

    public override int Receive(byte[] buffer, TimeSpan patience)
    {
        try
        {
            if (!Connect(patience) || !socket!.Poll(patience, SelectMode.SelectRead))
            {
                return 0;
            }

            var count = socket.Receive(buffer);
            if (count == 0)
            {
                Drop("the peer closed the connection");
            }

            return count;
        }
        catch (SocketException e)
        {
            Drop(e.Message.ToLowerInvariant());
            return 0;
        }
    }

    public override void Send(byte[] frame)
    {
        try
        {
            if (State.IsUp && socket!.Poll(0, SelectMode.SelectWrite))
            {
                socket.Send(frame);
            }
        }
        catch (SocketException)
        {
            // The next receive finds the connection gone, after it has taken what arrived before.
        }
    }

    public override void Dispose() => socket?.Dispose();

    private bool Connect(TimeSpan patience)
    {
        if (socket is null)
        {
            if (Environment.TickCount64 < deadlineMs)
            {
                Thread.Sleep(patience);
                return false;
            }

            // Without probes, a peer that lost power would seem connected for ever.
            socket = new(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 3);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
            (connecting, deadlineMs) = (socket.ConnectAsync(server), Environment.TickCount64 + ConnectMs);
        }

        if (connecting is not null && Task.WaitAny([connecting], patience) == 0)
        {
            connecting.GetAwaiter().GetResult();
            (connecting, Peer) = (null, new());
            Report(true, "connected");
        }
        else if (connecting is not null && Environment.TickCount64 > deadlineMs)
        {
            Drop("no answer");
        }

        return State.IsUp;
    }

    private void Drop(string reason)
    {
        socket?.Dispose();
        (socket, connecting, deadlineMs) = (null, null, Environment.TickCount64 + RetryMs);
        Report(false, $"{reason}; trying again");
    }
}
