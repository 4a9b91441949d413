using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>
/// A copy of a built cFS, run by an ordinary user. It has a network of its own with only loopback, since <c>ci_lab</c> listens on every
/// interface, and shared memory of its own, which is where its Critical Data Store lasts through a reset.
/// </summary>
internal sealed partial class RealCfs : Cfs
{
    private const int Batch = 9;

    private static readonly string Sources = Project.File("flight-tests/CfsAppGen/real-cfs");

    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> console = [];
    private readonly Queue<long> sentAt = [];
    private readonly BuiltApp[] apps;
    private readonly Process uplink;
    private Process? core;

    public RealCfs(BuiltApp[] apps)
    {
        this.apps = apps;
        Install(RealBuild.Of(apps[0].Host));
        string[] asRoot = Environment.IsPrivilegedProcess ? [] : ["--map-root-user"];
        uplink = Launch(["unshare", .. asRoot, "--net", "--ipc", "sh", "-c", $"{Project.Tool("ip")} link set lo up && exec ./uplink"]);
        Await(() => console.Contains("ready"), "network namespace");
        Boot(powerOn: true);
    }

    private string[] Inside =>
        [
            "nsenter",
            "--target",
            $"{uplink.Id}",
            "--net",
            "--ipc",
            .. Environment.IsPrivilegedProcess ? [] : new[] { "--user", "--preserve-credentials" },
        ];

    public override void Send(params IEnumerable<byte[]> packets)
    {
        foreach (var packet in packets)
        {
            Wait(sentAt.Count < Batch ? 0 : 0.55 - Stopwatch.GetElapsedTime(sentAt.Dequeue()).TotalSeconds);
            sentAt.Enqueue(Stopwatch.GetTimestamp());
            uplink.StandardInput.WriteLine(Convert.ToHexString(packet));
        }
    }

    // Each command to ci_lab makes it read on at once.
    public override void Burst(IEnumerable<byte[]> packets)
    {
        foreach (var packet in packets.Chunk(Batch).SelectMany(batch => batch.Append(Packets.Command(0x1885, 0))))
        {
            uplink.StandardInput.WriteLine(Convert.ToHexString(packet));
        }

        Wait(1.2);
    }

    public override void Wait(double seconds) => Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, seconds)));

    public override void Restart(BuiltApp app)
    {
        var starts = Said(app, 1).Count;
        Send(Packets.Command(0x1806, 6, Packets.Text(app.Prefix, 20)));
        Await(() => Said(app, 1).Count > starts, "restart");
    }

    public override void Reset(bool powerOn)
    {
        Send(Packets.Command(0x1806, 2, (ushort)(powerOn ? 2 : 1)));
        Await(() => core!.HasExited, "reset");
        core!.Dispose();
        Boot(powerOn);
    }

    public override void LoadTable(BuiltApp app, byte[] image)
    {
        var name = Packets.Text($"{app.Prefix}.Tunables", 40);
        byte[] header = [.. "cFE1"u8, .. Word(8), .. Word(64), .. new byte[52], .. Word(0), .. Word(0), .. Word(image.Length), .. name];
        scratch.Write("cf/offered.tbl", [.. header, .. image]);
        Send(Packets.Command(0x1804, 2, Packets.Text("/cf/offered.tbl", 64)), Packets.Command(0x1804, 4, [0, 0, .. name]));
        Wait(1.2);
        Send(Packets.Command(0x1804, 5, name));
        Wait(1.2);

        static byte[] Word(int value) => BitConverter.GetBytes(System.Net.IPAddress.HostToNetworkOrder(value));
    }

    public override Outcome Bridge(params string[] arguments) =>
        Run.Tool(
            Inside[0],
            [.. Inside[1..], Project.Tool("dotnet"), Project.Program, "bridge", .. arguments, "--to", "udp:127.0.0.1:1234"]
        );

    public override void Dispose()
    {
        foreach (var process in new[] { core, uplink }.OfType<Process>())
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        scratch.Dispose();
    }

    protected override void Await(Func<bool> happened, string what)
    {
        Assert.That(
            SpinWait.SpinUntil(() => happened() || Thread.CurrentThread.Join(20), TimeSpan.FromSeconds(30)),
            () => $"No {what} came.\n{string.Join('\n', console)}"
        );

        // Events reach the console by a task of their own.
        Wait(0.15);
    }

    [GeneratedRegex(@"EVS Port1 .*?\d+/\d+/(?<app>\w+) (?<id>\d+): (?<text>.*)")]
    private static partial Regex ConsoleEvent();

    private void Install(RealBuild build)
    {
        var old = IsOld(apps[0].Host);
        Run.Tool("cp", "-r", $"{build.Programs}/.", scratch.Folder).Expect();
        Run.Tool(
                "gcc",
                "-std=c99",
                "-D_XOPEN_SOURCE=600",
                "-Wall",
                "-Wextra",
                "-Werror",
                $"{Sources}/uplink.c",
                "-o",
                scratch.PathOf("uplink")
            )
            .Expect();
        Run.Tool(
                "gcc",
                [.. build.AppFlags, old ? "-DOLD_API" : "-UOLD_API", "-shared", $"{Sources}/tap.c", "-o", scratch.PathOf("cf/tap.so")]
            )
            .Expect();
        var script = File.ReadAllLines(scratch.PathOf("cf/cfe_es_startup.scr"))
            .TakeWhile(line => !line.StartsWith('!'))
            .Where(line => !apps.Any(app => line.Contains(app.Entry, StringComparison.Ordinal)));
        File.WriteAllLines(
            scratch.PathOf("cf/cfe_es_startup.scr"),
            [.. script, "CFE_APP, /cf/tap.so, TAP_Main, TAP, 40, 65536, 0x0, 0;", .. apps.Select(app => app.Startup), "!"]
        );
        foreach (var app in apps)
        {
            File.Copy(app.Module, scratch.PathOf($"cf/{Path.GetFileName(app.Module)}"), overwrite: true);
        }

        Run.Tool("chmod", "-R", "a+rwX", scratch.Folder).Expect();
    }

    private void Boot(bool powerOn)
    {
        var starts = apps.Select(app => Said(app, 1).Count).ToList();
        var ready = console.Count(IsOperational);
        string[] asUser = Environment.IsPrivilegedProcess
            ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
            : ["unshare", "--map-user=65534", "--map-group=65534"];
        core = Launch([.. Inside, .. asUser, "stdbuf", "-oL", "./core-cpu1", "-R", powerOn ? "PO" : "PR"]);
        Await(
            () => console.Count(IsOperational) > ready && apps.Zip(starts).All(app => Said(app.First, 1).Count > app.Second),
            "start of the apps"
        );

        static bool IsOperational(string line) => line.Contains("entering OPERATIONAL state", StringComparison.Ordinal);
    }

    private Process Launch(string[] command)
    {
        var start = new ProcessStartInfo(Project.Tool(command[0]), command[1..])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Read(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => Read(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    private void Read(string line)
    {
        if (line.Split("packet\t") is [_, var hex])
        {
            Heard(Convert.FromHexString(hex));
            return;
        }

        console.Enqueue(line);
        if (ConsoleEvent().Match(line) is { Success: true } found)
        {
            Heard(new CfsEvent(found.Groups["app"].Value, int.Parse(found.Groups["id"].Value), null, found.Groups["text"].Value));
        }
    }
}
