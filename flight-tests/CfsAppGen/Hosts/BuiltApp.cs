using System.Collections.Concurrent;
using FlightMonitor.Tests.Support;
using YamlDotNet.RepresentationModel;

namespace FlightMonitor.Tests.CfsAppGen.Hosts;

/// <summary>An app that was generated from a spec and compiled for a host, once for all the tests that use it.</summary>
internal sealed class BuiltApp
{
    /// <summary>The warnings of the cFS build, and more.</summary>
    public static readonly string[] Warnings =
    [
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Wstrict-prototypes",
        "-Wwrite-strings",
        "-Wpointer-arith",
        "-Wcast-align=strict",
        "-Wshadow",
        "-fno-common",
        "-Werror",
    ];

    private static readonly ConcurrentDictionary<(Host, string, string), Lazy<BuiltApp>> Known = [];
    private static readonly Lazy<Scratch> Shared = new(() => new());

    private readonly YamlNode packets;

    private BuiltApp(Host host, string spec, string[] options)
    {
        Host = host;
        var home = Directory.CreateDirectory(Path.Combine(Workshop, Path.GetRandomFileName())).FullName;
        (Spec, Folder) = (Path.Combine(home, "spec.yaml"), Path.Combine(home, "app"));
        File.WriteAllText(Spec, Cfs.IsOld(host) ? spec.Replace("\ncfs:\n", "\ncfs:\n  api: 6.7\n", StringComparison.Ordinal) : spec);
        Run.Monitor(["gen", "cfs", Spec, "-o", Folder, .. options]).Expect();
        Startup = File.ReadAllText(Path.Combine(Folder, "startup.scr")).Trim();
        var fields = Startup.Split(',', StringSplitOptions.TrimEntries);
        (Module, Entry, Prefix) = (Path.Combine(home, $"{Path.GetFileNameWithoutExtension(fields[1])}.so"), fields[2], fields[3]);

        string[] flags = Cfs.IsReal(host)
            ? [.. RealBuild.Of(host).AppFlags, "-Werror", .. Sources(Folder)]
            : [.. Warnings, .. DoubleCfs.Flags(host), .. DoubleCfs.Sanitizers(host), Together(Folder)];
        Run.Tool(DoubleCfs.Compiler(host), [.. flags, "-I", Path.Combine(Folder, "fsw", "inc"), "-fPIC", "-shared", "-lm", "-o", Module])
            .Expect();

        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(Path.Combine(Folder, "packets.yaml"))));
        packets = stream.Documents[0].RootNode;
    }

    /// <summary>A folder that lasts until all the tests are over.</summary>
    public static string Workshop => Shared.Value.Folder;

    public Host Host { get; }

    public string Spec { get; }

    public string Folder { get; }

    public string Startup { get; }

    public string Module { get; }

    public string Entry { get; }

    public string Prefix { get; }

    public static BuiltApp From(Host host, string spec, params string[] options)
    {
        // A skip has to come from the test's own thread each time.
        Project.Tool(DoubleCfs.Compiler(host));
        _ = Cfs.IsReal(host) ? RealBuild.Of(host) : null;
        return Known.GetOrAdd((host, spec, string.Join(' ', options)), _ => new(() => new(host, spec, options))).Value;
    }

    public static string[] Sources(string folder) =>
        [.. Directory.GetFiles(Path.Combine(folder, "fsw", "src"), "*.c").Order(StringComparer.Ordinal)];

    /// <summary>A file that includes all of an app's sources, and compiles in a third of their time.</summary>
    public static string Together(string folder)
    {
        File.WriteAllLines($"{folder}.c", Sources(folder).Select(source => $"#include \"{source}\""));
        return $"{folder}.c";
    }

    public static void RemoveAll()
    {
        if (Shared.IsValueCreated)
        {
            Shared.Value.Dispose();
        }
    }

    /// <summary>A constant of <c>packets.yaml</c>, without the app's prefix.</summary>
    public int Constant(string name) =>
        $"{packets["constants"][$"{Prefix}_{name}"]}" is var text && text.StartsWith("0x", StringComparison.Ordinal)
            ? Convert.ToInt32(text, 16)
            : int.Parse(text);

    public byte[] Command(int code, params ushort[] payload) => Packets.Command(Constant("CMD_MID"), code, payload);

    public Telemetry Decode(string type, byte[] packet)
    {
        Assert.That($"{packets["types"][$"{Prefix}_{type}"]["size"]}", Is.EqualTo($"{packet.Length}"), $"The size of {type}");
        return new(packets["types"], $"{Prefix}_{type}", packet, Host == Host.BigEndian);
    }
}
