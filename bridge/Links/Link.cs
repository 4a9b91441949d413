namespace FlightMonitor.Bridge.Links;

/// <summary>Whether a link is open, and a phrase that says how, or why not.</summary>
internal sealed record LinkState(bool IsUp, string Detail);

/// <summary>A live connection that mends itself: once it has been opened, no failure is an exception.</summary>
internal abstract class Link(Action<LinkState> changed) : IDisposable
{
    protected const int RetryMs = 500;

    public LinkState State { get; private set; } = new(false, "opening");

    /// <summary>Who sent the latest bytes. A frame never continues from one peer's bytes into another's.</summary>
    public object Peer { get; protected set; } = new();

    /// <summary>Waits for bytes, for about <paramref name="patience"/> at most, and says how many came.</summary>
    public abstract int Receive(byte[] buffer, TimeSpan patience);

    /// <summary>Sends to the peer, if there is one just now.</summary>
    public abstract void Send(byte[] frame);

    public abstract void Dispose();

    protected void Report(bool isUp, string detail)
    {
        if (State != new LinkState(isUp, detail))
        {
            changed(State = new(isUp, detail));
        }
    }
}
