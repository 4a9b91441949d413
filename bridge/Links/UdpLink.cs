using System.Net;
using System.Net.Sockets;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Links;

/// <summary>Listens on a UDP port, or for <c>udpout</c> calls a peer that listens.</summary>
internal sealed class UdpLink : Link
{
    private readonly Socket socket;
    private readonly IPEndPoint place;
    private readonly bool callsOut;
    private long nextCallMs;

    public UdpLink(LinkAddress address, Action<LinkState> changed)
        : base(changed)
    {
        (place, callsOut) = (address.Resolve(), address.Scheme == "udpout");
        try
        {
            socket = new(place.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 21 };
            if (callsOut)
            {
                socket.Connect(place);
            }
            else
            {
                socket.Bind(place);
            }
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            throw new UserErrorException(
                $"{address}: cannot be opened: "
                    + e.SocketErrorCode switch
                    {
                        SocketError.AddressAlreadyInUse =>
                            "another program listens there, perhaps a ground station. Have it forward to a free port.",
                        SocketError.AddressNotAvailable => "that is no address of this machine. udp: listens; to call a peer, use udpout:.",
                        _ => e.Message,
                    },
                e
            );
        }

        Report(true, callsOut ? "calling" : "listening");
    }

    public override int Receive(byte[] buffer, TimeSpan patience)
    {
        // A peer that listens learns where to send only from a datagram. An empty one holds nothing that a vehicle could act on.
        if (callsOut && Environment.TickCount64 >= nextCallMs)
        {
            nextCallMs = Environment.TickCount64 + 2 * RetryMs;
            Send([]);
        }

        try
        {
            if (!socket.Poll(patience, SelectMode.SelectRead))
            {
                // On Linux, a refusal of the last call wakes the poll until it is collected.
                socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error);
                return 0;
            }

            EndPoint sender = place;
            var count = socket.ReceiveFrom(buffer, ref sender);
            (Peer, nextCallMs) = (sender, Environment.TickCount64 + 4 * RetryMs);
            return count;
        }
        catch (SocketException)
        {
            Thread.Sleep(patience);
            return 0;
        }
    }

    public override void Send(byte[] frame)
    {
        try
        {
            _ =
                callsOut ? socket.Send(frame)
                : Peer is EndPoint peer ? socket.SendTo(frame, peer)
                : 0;
        }
        catch (SocketException)
        {
            // Nobody listens yet, and a datagram may be lost in any case.
        }
    }

    public override void Dispose() => socket.Dispose();
}
