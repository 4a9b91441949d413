using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

/// <summary>The real program, on loopback and pseudo-terminals, with a vehicle built on node-mavlink.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class WatchTests : IDisposable
{
    private const string Spec = """
        monitor: live
        step: {inputs: all, every: 50ms}
        inputs:
          millivolts: {mavlink: SYS_STATUS.voltage_battery where voltage_battery != 65535}
        triggers:
          low: {when: millivolts < 10500, args: [millivolts]}
          silent: millivolts == 1 and age(millivolts) > 300ms
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void Over_udp_silence_is_noticed_and_the_recording_replays_to_the_same_results()
    {
        var port = FreePort();
        using var vehicle = Vehicle("udp", port);
        using var watch = Watch(
            $"udp:127.0.0.1:{port}",
            "--record",
            scratch.PathOf("r.tlog"),
            "--events",
            scratch.PathOf("e.json"),
            "--trace",
            scratch.PathOf("t.csv")
        );
        watch.Await("listening");
        vehicle.Tell("battery 12000", "noise", "heartbeat", "battery 1");
        Assert.That(watch.Await("low"), Does.Contain("millivolts=1"));
        watch.Await("silent");
        Assert.That(watch.Stop("INT"), Is.EqualTo(1), watch.Printed);

        var replayed = Run.Monitor("replay", scratch.PathOf("s.yaml"), scratch.PathOf("r.tlog"), "--json", "-")
            .Expect(1)
            .Json.GetProperty("runs")[0];
        foreach (var field in new[] { "system", "steps", "duration_us", "triggers" })
        {
            Assert.That(JsonElement.DeepEquals(Result.GetProperty(field), replayed.GetProperty(field)), field);
        }

        var events = File.ReadLines(scratch.PathOf("e.json")).Select(line => JsonElement.Parse(line)).ToList();
        Assert.That(
            events
                .Where(entry => entry.GetProperty("event").GetString() == "episode-started")
                .Select(entry => entry.GetProperty("trigger").GetString()),
            Is.EqualTo(new[] { "low", "silent" })
        );
        Assert.That(events[^2].GetProperty("cut_short").GetBoolean());
        Assert.That(File.ReadLines(scratch.PathOf("t.csv")).Count(), Is.EqualTo(Result.GetProperty("steps").GetInt32() + 1));
        Assert.That(vehicle.Printed, Does.Not.Contain("heard"));
    }

    [Test]
    public void Over_tcp_it_connects_again_and_sends_nothing()
    {
        using var vehicle = Vehicle("tcp-server");
        using var watch = Watch($"tcp:127.0.0.1:{vehicle.Await("ready")[6..]}");
        vehicle.Await("peer");
        vehicle.Tell("heartbeat", "battery 12000", "hang-up");
        watch.Await("trying again");
        vehicle.Await("peer");
        vehicle.Tell("battery 9000");
        watch.Await("millivolts=9000");
        Assert.That(watch.Stop("TERM"), Is.EqualTo(1), watch.Printed);
        Assert.That(Result.GetProperty("inputs")[0].GetProperty("updates").GetInt32(), Is.EqualTo(2));
        Assert.That(vehicle.Printed, Does.Not.Contain("heard"));
    }

    [Test]
    public void Udpout_calls_a_peer_and_speaks_when_asked_to()
    {
        using var vehicle = Vehicle("udp-server");
        using var watch = Watch($"udpout:127.0.0.1:{vehicle.Await("ready")[6..]}", "--heartbeat", "--request-streams", "4");
        vehicle.Await("heard HEARTBEAT");
        vehicle.Tell("heartbeat", "battery 12000");
        vehicle.Await("heard REQUEST_DATA_STREAM");
        vehicle.Tell("battery 9000");
        watch.Await("millivolts=9000");
    }

    [Test]
    public void A_serial_port_is_read_and_opened_again_after_it_was_unplugged()
    {
        Child? watch = null;
        try
        {
            foreach (var millivolts in new[] { 9000, 8000 })
            {
                using var cable = new Child(
                    "socat",
                    "-d",
                    "-d",
                    $"pty,raw,echo=0,link={scratch.PathOf("a")}",
                    $"pty,raw,echo=0,link={scratch.PathOf("b")}"
                );
                cable.Await("starting data transfer");
                using var vehicle = Vehicle("device", scratch.PathOf("a"));
                watch ??= Watch($"serial:{scratch.PathOf("b")}:57600");
                watch.Await(": open");
                vehicle.Tell("heartbeat", "battery 12000", $"battery {millivolts}");
                watch.Await($"millivolts={millivolts}");
                cable.Stop("TERM");
                watch.Await("the device is gone");
            }

            Assert.That(watch!.Stop("INT"), Is.EqualTo(1), watch.Printed);
            Assert.That(Result.GetProperty("triggers")[0].GetProperty("episode_count").GetInt32(), Is.EqualTo(2));
        }
        finally
        {
            watch?.Dispose();
        }
    }

    [TestCase("flight.tlog", "not a link")]
    [TestCase("udp:14550", "not a link")]
    [TestCase("tcp:127.0.0.1:99999", "a port from 1 to 65535")]
    [TestCase("serial:no-such-device:57600", "no such device")]
    public void A_bad_link_exits_2_with_the_cause(string link, string cause) =>
        Assert.That(Run.Monitor("watch", scratch.Write("s.yaml", Spec), link).Expect(2).Error, Does.Contain(cause));

    [Test]
    public void A_link_that_stays_silent_is_no_pass() =>
        Assert.That(
            Run.Monitor("watch", scratch.Write("s.yaml", Spec), $"udp:127.0.0.1:{FreePort()}", "--duration", "50ms").Expect(2).Error,
            Does.Contain("no MAVLink")
        );

    [Test]
    public void A_recording_is_never_overwritten()
    {
        var earlier = scratch.Write("r.tlog", "an earlier flight");
        Run.Monitor("watch", scratch.Write("s.yaml", Spec), $"udp:127.0.0.1:{FreePort()}", "--record", earlier, "--duration", "50ms")
            .Expect(2);
        Assert.That(File.ReadAllText(earlier), Is.EqualTo("an earlier flight"));
    }

    [TestCase("--record", "the recording has stopped: No space left on device")]
    [TestCase("--events", "the event log has stopped: No space left on device")]
    public void A_disk_that_fills_leaves_whole_entries_and_the_watch_goes_on(string option, string said)
    {
        using var disk = new SmallDisk(4, "rw");
        var (port, path) = (FreePort(), $"{disk.Folder}/grows");
        using var watch = Watch($"udp:127.0.0.1:{port}", option, path);
        using var vehicle = VehicleFor(watch, port);

        vehicle.Tell("heartbeat", "battery 8000");
        watch.Await("millivolts=8000");
        vehicle.Tell([.. Enumerable.Range(0, 200).Select(i => $"battery {(i % 2 == 0 ? 12000 : 9000)}")]);
        watch.Await(said);
        vehicle.Tell("battery 12000", "battery 7000");
        watch.Await("millivolts=7000");

        Assert.That(watch.Stop("INT"), Is.EqualTo(1), watch.Printed);
        Assert.That(Result.GetProperty("triggers")[0].GetProperty("episode_count").GetInt32(), Is.EqualTo(102));
        if (option == "--record")
        {
            Assert.That(Run.Monitor("inspect", path).Expect().Out, Does.Contain("SYS_STATUS").And.Contain("No damage was found"));
        }
        else
        {
            Assert.That(
                File.ReadLines(path).Select(line => JsonElement.Parse(line).GetProperty("event").GetString()),
                Does.Contain("episode-started")
            );
        }
    }

    [TestCase(">/dev/full", 2)]
    [TestCase("> >(true)", 1)]
    public void A_standard_output_that_takes_nothing_does_not_end_the_watch_or_lose_its_results(string redirection, int status)
    {
        var port = FreePort();
        using var watch = new Child(
            "bash",
            ["-c", $"exec env \"$@\" {redirection}", "bash", .. Watching($"udp:127.0.0.1:{port}", "--events", scratch.PathOf("e.json"))]
        );
        using var vehicle = VehicleFor(watch, port);

        vehicle.Tell("heartbeat", "battery 8000", "battery 12000", "battery 7000");
        Assert.That(
            () => File.Exists(scratch.PathOf("e.json")) && File.ReadAllText(scratch.PathOf("e.json")).Contains(":7000"),
            Is.True.After(120_000, 10),
            watch.Printed
        );

        Assert.That(watch.Stop("INT"), Is.EqualTo(status), watch.Printed);
        Assert.That(watch.Printed, Does.Not.Contain("Exception"));
        Assert.That(Result.GetProperty("triggers")[0].GetProperty("episode_count").GetInt32(), Is.EqualTo(2));
    }

    [TestCase("--record")]
    [TestCase("--events")]
    [TestCase("--html")]
    public void A_folder_that_cannot_be_written_is_refused_before_the_watch_starts(string option)
    {
        using var disk = new SmallDisk(4, "ro");

        var refused = Run.Monitor(
            "watch",
            scratch.Write("s.yaml", Spec),
            $"udp:127.0.0.1:{FreePort()}",
            option,
            $"{disk.Folder}/out",
            "--duration",
            "50ms"
        );

        Assert.That(refused.Expect(2).Error, Does.Contain("Read-only file system").And.Not.Contain("listening"));
    }

    private JsonElement Result => JsonElement.Parse(File.ReadAllText(scratch.PathOf("r.json"))).GetProperty("runs")[0];

    private static string FreePort()
    {
        using var socket = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return $"{((IPEndPoint)socket.Client.LocalEndPoint!).Port}";
    }

    private static Child Vehicle(params string[] arguments)
    {
        Project.Need(Directory.Exists(Project.File("flight-tests/peers/node_modules/node-mavlink")), "node-mavlink");
        return new("node", [Project.File("flight-tests/peers/vehicle.mjs"), .. arguments]);
    }

    private static Child VehicleFor(Child watch, string port)
    {
        watch.Await("listening");
        return Vehicle("udp", port);
    }

    private Child Watch(params string[] arguments) => new("env", Watching(arguments));

    // For env. A shell's background job inherits an ignored Ctrl-C, so the default is put back.
    private string[] Watching(params string[] arguments) =>
        [
            "--default-signal=INT",
            "dotnet",
            Project.Program,
            "watch",
            scratch.Write("s.yaml", Spec),
            .. arguments,
            "--json",
            scratch.PathOf("r.json"),
        ];
}
