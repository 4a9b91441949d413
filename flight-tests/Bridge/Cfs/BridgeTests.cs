using System.Net;
using System.Net.Sockets;
using FlightMonitor.Bridge.Cfs;
using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Bridge.Cfs;

internal sealed class BridgeTests : IDisposable
{
    private const string Roll = "monitor: m\ninputs: {roll: {mavlink: ATTITUDE.roll}}\ntriggers: {banked: roll > 1}\n";

    private readonly Scratch scratch = new();

    private string Spec => scratch.Write("roll.yaml", Roll);

    private string Log =>
        scratch.Write(
            "a.tlog",
            new TlogBuilder()
                .Heartbeat(0)
                .Add(0.125, "ATTITUDE", ("roll", 1.5))
                .From(255, 190)
                .Add(0.2, "ATTITUDE")
                .From(1)
                .Add(0.25, "VFR_HUD")
                .ToArray()
        );

    public void Dispose() => scratch.Dispose();

    [Test]
    public void Only_what_the_spec_reads_is_sent_between_the_marks_of_a_run()
    {
        var (outcome, sent) = DoubleCfs.Capture(Spec, Log);

        Assert.That(outcome.Expect().Out, Does.Match(@"^Sent 3 packets in [\d.]+ s: 1 MAVLink messages and 2 marks\.\n$"));
        Assert.That(
            sent.Select(packet => Convert.ToHexString(packet, 0, 40)),
            Is.EqualTo(
                new[]
                {
                    "08E2C000011900000000000000000000" + "01000000" + "00000000" + "0000000000000000" + "0000000000000000",
                    "08E2C001011900000000000000000000" + "00010101" + "1E000000" + "48E8010000000000" + "000000000000C03F",
                    "08E2C002011900000000000000000000" + "02000000" + "00000000" + "90D0030000000000" + "0000000000000000",
                }
            )
        );
        Assert.That(sent, Is.All.Length.EqualTo(288));
    }

    [Test]
    public void Above_the_safe_rate_it_warns_and_keeps_ci_lab_awake()
    {
        var log = Enumerable
            .Range(0, 30)
            .Aggregate(new TlogBuilder().From(7).Heartbeat(0), (builder, i) => builder.Add(i * 0.01, "ATTITUDE"));
        var path = scratch.Write("b.tlog", log.ToArray());

        var (outcome, sent) = DoubleCfs.Capture(Spec, path, "--rate", "5000");

        Assert.That(
            sent.Index().Where(packet => Packets.IdOf(packet.Item) == 0x1885).Select(packet => packet.Index),
            Is.EqualTo([9, 19, 29])
        );
        Assert.That(outcome.Expect().Error, Does.Contain("can overflow the app's pipe").And.Contain("generated with --system 7"));
        Assert.That(DoubleCfs.Capture(Spec, path, "--rate", "5000", "--wake", "none").Datagrams, Has.Count.EqualTo(32));
    }

    [Test]
    public void A_log_keeps_its_pace_except_where_that_is_more_than_ci_lab_reads()
    {
        var (pacer, now, sent) = (new Pacer(null, Pacer.DefaultWakeMid), TimeSpan.Zero, new List<double>());
        foreach (var timeUs in Enumerable.Repeat(1_000_000, 35).Prepend(0).Append(9_000_000))
        {
            now = new[] { now, pacer.DueAt(now, timeUs) }.Max();
            Assert.That(pacer.Sent(now), Is.Null);
            sent.Add(now.TotalSeconds);
        }

        Assert.That(sent.Zip(sent.Skip(8), (first, ninth) => ninth - first), Is.All.GreaterThan(0.5));
        Assert.That(new[] { sent[1], sent[8], sent[^1] }, Is.EqualTo([1, 1, 9]));
    }

    [Test]
    public void A_link_is_forwarded_until_the_user_interrupts()
    {
        using var cfs = Listener();
        using var vehicle = Listener();
        using var stop = new CancellationTokenSource();
        using var output = new MemoryStream();
        var terminal = new FlightMonitor.Cli.Terminal(Stream.Null, output, TextWriter.Null, stop.Token);
        string[] command = ["bridge", Spec, $"udpout:{vehicle.LocalEndPoint}", "--to", $"udp:{cfs.LocalEndPoint}"];
        var bridge = Task.Run(() => FlightMonitor.Cli.CommandLine.Run(command, terminal));
        var (buffer, peer) = (new byte[1000], (EndPoint)new IPEndPoint(IPAddress.Loopback, 0));
        List<int> kinds = [];

        try
        {
            vehicle.ReceiveFrom(buffer, ref peer);
            vehicle.SendTo(new TlogBuilder().Frame("ATTITUDE", ("roll", 1.5)), peer);
            while (kinds is not [.., 2])
            {
                cfs.Receive(buffer);
                kinds.Add(buffer[16]);
                stop.CancelAfter(kinds is [.., 3] ? 0 : Timeout.Infinite);
            }
        }
        finally
        {
            stop.Cancel();
        }

        Assert.That(bridge.Result, Is.Zero);
        Assert.That(kinds.Distinct(), Is.EqualTo([1, 0, 3, 2]));
    }

    [Test]
    public void A_port_with_no_listener_is_an_error()
    {
        // A socket that is connected elsewhere keeps the port, and takes nothing from the bridge.
        using var closed = Listener();
        closed.Connect(closed.LocalEndPoint!);

        Assert.That(
            Run.Monitor("bridge", Spec, Log, "--to", $"udp:{closed.LocalEndPoint}").Expect(2).Error,
            Does.Contain("nothing listens there")
        );
    }

    [TestCase("SPEC LOG --rate 0", "--rate 0: give packets a second")]
    [TestCase("SPEC LOG --wake 0x0885", "give a command's message id")]
    [TestCase("SPEC LOG --system 9", "nothing that the spec reads from system 9")]
    [TestCase("SPEC absent.tlog", "absent.tlog")]
    [TestCase("SPEC CSV", "only MAVLink and space packets")]
    [TestCase("SPEC PACKETS", "has no topics")]
    [TestCase("TOPICS LOG", "the app reads no MAVLink")]
    [TestCase("TOPICS PACKETS", "ci_lab takes packets of 8 to 768")]
    public void What_cannot_be_bridged_is_refused_with_its_cause(string arguments, string cause)
    {
        var files = new Dictionary<string, string>
        {
            ["SPEC"] = Spec,
            ["LOG"] = Log,
            ["CSV"] = scratch.Write("a.csv", "time,roll\n0,1\n"),
            ["PACKETS"] = scratch.Write(
                "a.ccsds",
                [.. Enumerable.Range(0, 5).SelectMany(i => Packets.Telemetry(false, 0x0890, i, i, new byte[784]))]
            ),
            ["TOPICS"] = scratch.Write(
                "topics.yaml",
                "monitor: m\ntypes: {P: {size: 800, struct: {x: uint8}}}\ncfs: {topics: {p: {mid: 0x0890, type: P}}}"
            ),
        };

        var (outcome, _) = DoubleCfs.Capture([.. arguments.Split(' ').Select(word => files.GetValueOrDefault(word, word))]);

        Assert.That(outcome.Expect(2).Error, Does.Contain(cause));
    }

    private static Socket Listener()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = 60_000 };
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }
}
