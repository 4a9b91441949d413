using System.Net;
using System.Net.Sockets;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Bridge.Links;

/// <summary>
/// A link as the user writes it. <paramref name="Place"/> is a host or a device, and <paramref name="Number"/> a port or a baud rate.
/// </summary>
internal sealed record LinkAddress(string Scheme, string Place, int Number)
{
    public const string Forms = "udp:HOST:PORT (listen), udpout:HOST:PORT, tcp:HOST:PORT or serial:DEVICE:BAUD";

    /// <summary>Whether some text is meant as a link, and not as a file.</summary>
    public static bool IsLink(string text) => text.Split(':') is ["udp" or "udpin" or "udpout" or "tcp" or "serial", _, ..];

    public static LinkAddress Parse(string text)
    {
        var (first, last) = (text.IndexOf(':'), text.LastIndexOf(':'));
        if (!IsLink(text) || last <= first + 1)
        {
            var hint =
                File.Exists(text) && !text.StartsWith("/dev/", StringComparison.Ordinal) ? " To check a log, use 'monitor replay'." : "";
            throw new UserErrorException($"{text}: not a link. Write {Forms}.{hint}");
        }

        var scheme = text[..first] == "udpin" ? "udp" : text[..first];
        if (!int.TryParse(text[(last + 1)..], out var number) || number < 1 || scheme != "serial" && number > IPEndPoint.MaxPort)
        {
            throw new UserErrorException(
                $"{text}: it must end with {(scheme == "serial" ? "a baud rate, such as 57600" : "a port from 1 to 65535")}."
            );
        }

        return new(scheme, text[(first + 1)..last], number);
    }

    public IPEndPoint Resolve()
    {
        try
        {
            var address = IPAddress.TryParse(Place, out var written)
                ? written
                : Dns.GetHostAddresses(Place).MinBy(found => found.AddressFamily) ?? throw new SocketException(
                        (int)SocketError.HostNotFound
                    );
            return new(address, Number);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            throw new UserErrorException($"{this}: the host '{Place}' cannot be found.", e);
        }
    }

    /// <param name="changed">Told whenever the link comes up or goes down.</param>
    public Link Open(Action<LinkState> changed) =>
        Scheme switch
        {
            "tcp" => new TcpLink(this, changed),
            "serial" => new SerialLink(this, changed),
            _ => new UdpLink(this, changed),
        };

    public override string ToString() => $"{Scheme}:{Place}:{Number}";
}
