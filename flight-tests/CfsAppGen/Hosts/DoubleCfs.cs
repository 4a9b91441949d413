using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>The cFE test double. It ends with a message when an app breaks a rule of cFE, or a sanitizer objects.</summary>
internal sealed class DoubleCfs : Cfs
{
    private static readonly Dictionary<Host, Lazy<string>> Programs = Enum.GetValues<Host>()
        .ToDictionary(host => host, host => new Lazy<string>(() => Build(host)));

    private readonly Process process;
    private readonly Task<string> complaints;

    public DoubleCfs(Host host, IEnumerable<(string Name, string Module, string Entry)> apps)
    {
        Project.Tool(Compiler(host));
        string[] command =
        [
            .. host == Host.BigEndian ? [Project.Tool("qemu-ppc"), "-L", "/usr/powerpc-linux-gnu"] : Array.Empty<string>(),
            Programs[host].Value,
        ];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The leak checker needs ptrace, which containers often refuse, and the apps have no heap.
        start.Environment["ASAN_OPTIONS"] = "detect_leaks=0";
        process = Process.Start(start)!;
        complaints = process.StandardError.ReadToEndAsync();
        foreach (var app in apps)
        {
            Order("start", app.Name, app.Module, app.Entry);
        }
    }

    public static string Folder => Project.File("flight-tests/CfsAppGen/cfe-double");

    public static string Compiler(Host host) => host == Host.BigEndian ? "powerpc-linux-gnu-gcc" : "gcc";

    public static string[] Sanitizers(Host host) =>
        host == Host.BigEndian ? [] : ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

    /// <summary>What finds the double's headers, and selects its version.</summary>
    public static string[] Flags(Host host) =>
        ["-I", Path.Combine(Folder, "inc"), "-D_XOPEN_SOURCE=600", .. IsOld(host) ? new[] { "-DCFE_DOUBLE_67" } : []];

    /// <summary>What <c>monitor bridge</c> sends to a socket on loopback.</summary>
    public static (Outcome Outcome, List<byte[]> Datagrams) Capture(params string[] arguments)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 24 };
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var bridge = Task.Factory.StartNew(
            () => Run.Monitor(["bridge", .. arguments, "--to", $"udp:{socket.LocalEndPoint}"]),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var (datagrams, buffer) = (new List<byte[]>(), new byte[1 << 16]);
        while (!bridge.IsCompleted || socket.Available > 0)
        {
            if (socket.Poll(TimeSpan.FromMilliseconds(10), SelectMode.SelectRead))
            {
                datagrams.Add(buffer[..socket.Receive(buffer)]);
            }
        }

        return (bridge.Result, datagrams);
    }

    public override void Send(params IEnumerable<byte[]> packets) =>
        packets.ToList().ForEach(packet => Order("send", Convert.ToHexString(packet)));

    public override void Burst(IEnumerable<byte[]> packets)
    {
        packets.ToList().ForEach(packet => Order("queue", Convert.ToHexString(packet)));
        Wait(0);
    }

    /// <summary>Puts a packet in the first app's pipe, as a wrong route in the bus would.</summary>
    public void Misroute(byte[] packet) => Order("force", Convert.ToHexString(packet));

    /// <summary>From now, and for this long, the pipes that take this packet are never empty.</summary>
    public void Flood(double seconds, byte[] packet) => Order("flood", $"{(long)(seconds * 1000)}", Convert.ToHexString(packet));

    public void StoreTableFile(string path, byte[] image) => Order("file", path, Convert.ToHexString(image));

    public override void Wait(double seconds) => Order("wait", $"{(long)Math.Round(seconds * 1000)}");

    public override void Restart(BuiltApp app) => Order("restart", app.Prefix);

    public override void Reset(bool powerOn) => Order("reset", powerOn ? "power" : "processor");

    public override void LoadTable(BuiltApp app, byte[] image) => OfferTable(app.Prefix, image);

    public void OfferTable(string app, byte[] image)
    {
        Order("table", $"{app}.Tunables", Convert.ToHexString(image));
        Wait(0.2);
    }

    public override Outcome Bridge(params string[] arguments)
    {
        var (outcome, datagrams) = Capture(arguments);
        Send(datagrams);
        return outcome;
    }

    public override void Dispose()
    {
        using (process)
        {
            if (!process.HasExited)
            {
                process.StandardInput.Close();
                process.StandardOutput.ReadToEnd();
                process.WaitForExit();
                Assert.That(process.ExitCode, Is.Zero, () => complaints.Result);
            }
        }
    }

    protected override void Await(Func<bool> happened, string what) =>
        Assert.That(happened(), $"No {what} came. {string.Join('\n', Events)}");

    private static string Build(Host host)
    {
        var program = Path.Combine(BuiltApp.Workshop, $"{host}");
        var sources = Directory.GetFiles(Path.Combine(Folder, "src"), "*.c");
        Run.Tool(
                Compiler(host),
                [
                    "-std=c99",
                    "-Wall",
                    "-Wextra",
                    "-pedantic",
                    "-Werror",
                    .. Sanitizers(host),
                    .. Flags(host),
                    .. sources,
                    "-rdynamic",
                    "-pthread",
                    "-ldl",
                    "-o",
                    program,
                ]
            )
            .Expect();
        return program;
    }

    private void Order(params string[] words)
    {
        process.StandardInput.WriteLine(string.Join('\t', words));
        while (true)
        {
            switch (process.StandardOutput.ReadLine()?.Split('\t', 5))
            {
                case ["ok"]:
                    return;
                case ["packet", var hex]:
                    Heard(Convert.FromHexString(hex));
                    break;
                case ["event", var app, var id, var type, var text]:
                    Heard(new CfsEvent(app, int.Parse(id), int.Parse(type), text));
                    break;
                default:
                    process.Kill();
                    process.WaitForExit();
                    Assert.Fail($"The double stopped at '{words[0]}': {complaints.Result}");
                    break;
            }
        }
    }
}
