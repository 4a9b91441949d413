using System.Collections.Concurrent;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

internal enum Host
{
    Double7,
    Double67,

    /// <summary>The double for cFE 7, on an emulated 32-bit PowerPC.</summary>
    BigEndian,

    /// <summary>The cFS whose build folder <c>CFS_BUILD</c> names.</summary>
    Real7,

    /// <summary>The cFE 6.7 with <c>ci_lab</c> whose build folder <c>CFE67_BUILD</c> names.</summary>
    Real67,
}

/// <param name="Type">Null from a real cFS, whose console does not show it.</param>
internal sealed record CfsEvent(string App, int Id, int? Type, string Text);

/// <summary>A running cFS, real or not, with some generated apps in it.</summary>
internal abstract class Cfs : IDisposable
{
    private readonly ConcurrentQueue<CfsEvent> events = [];
    private readonly ConcurrentQueue<byte[]> published = [];

    public IReadOnlyList<CfsEvent> Events => [.. events];

    public static bool IsReal(Host host) => host is Host.Real7 or Host.Real67;

    public static bool IsOld(Host host) => host is Host.Double67 or Host.Real67;

    public static Cfs Start(params BuiltApp[] apps) =>
        IsReal(apps[0].Host) ? new RealCfs(apps) : new DoubleCfs(apps[0].Host, apps.Select(app => (app.Prefix, app.Module, app.Entry)));

    public IReadOnlyList<byte[]> Published(int mid) => [.. published.Where(packet => Packets.IdOf(packet) == mid)];

    /// <summary>The texts of an app's events with this id, or else those of all its triggers.</summary>
    public IReadOnlyList<string> Said(BuiltApp app, int? id = null) =>
        [.. events.Where(heard => heard.App == app.Prefix && (id is null ? heard.Id >= 100 : heard.Id == id)).Select(heard => heard.Text)];

    /// <summary>Asks for housekeeping. The answer also shows that the app has taken all that was sent before.</summary>
    public Telemetry Housekeeping(BuiltApp app)
    {
        var (mid, before) = (app.Constant("HK_TLM_MID"), Published(app.Constant("HK_TLM_MID")).Count);
        Send(Packets.Command(app.Constant("SEND_HK_MID"), 0));
        Await(() => Published(mid).Count > before, "housekeeping");
        return app.Decode("HkTlm_t", Published(mid)[^1]);
    }

    public IReadOnlyList<Telemetry> Firings(BuiltApp app) =>
        [.. Published(app.Constant("FIRING_TLM_MID")).Select(packet => app.Decode("FiringTlm_t", packet))];

    /// <summary>Sends packets no faster than an app takes them.</summary>
    public abstract void Send(params IEnumerable<byte[]> packets);

    /// <summary>Sends packets faster than an app takes them.</summary>
    public abstract void Burst(IEnumerable<byte[]> packets);

    public abstract void Wait(double seconds);

    public abstract void Restart(BuiltApp app);

    public abstract void Reset(bool powerOn);

    /// <summary>Loads, validates and activates an image of the app's table, as the ground would.</summary>
    public abstract void LoadTable(BuiltApp app, byte[] image);

    /// <summary>Runs <c>monitor bridge</c> with these arguments, aimed at this cFS.</summary>
    public abstract Outcome Bridge(params string[] arguments);

    public abstract void Dispose();

    protected abstract void Await(Func<bool> happened, string what);

    protected void Heard(CfsEvent heard) => events.Enqueue(heard);

    protected void Heard(byte[] packet) => published.Enqueue(packet);
}
