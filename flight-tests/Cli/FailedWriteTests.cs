using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Cli;

/// <summary>A full disk, an unwritable folder, a closed pipe and a signal each leave no half-written output and no stack trace.</summary>
internal sealed class FailedWriteTests : IDisposable
{
    // OUT is the output, and IN is the folder of the inputs.
    private static readonly string[] Writers =
    [
        "replay IN/spec.yaml IN/flight.tlog --json OUT",
        "replay IN/spec.yaml IN/flight.tlog --trace OUT",
        "replay IN/spec.yaml IN/flight.tlog --html OUT",
        "replay IN/spec.yaml IN/flight.tlog --junit OUT",
        "replay IN/spec.yaml IN/flight.tlog --csv OUT",
        "simulate IN/model.yaml --steps 9 --trace OUT",
        "inspect IN/flight.tlog --json OUT",
        "init IN/flight.tlog -o OUT",
        "packs copter -o OUT",
        "schema -o OUT",
        "gen c copter -o OUT",
        "gen cfs copter -o OUT",
        "import-c IN/packet.h -o OUT",
        "report IN/result.json --html OUT",
        "prove IN/model.yaml --counterexamples OUT",
        "prove IN/model.yaml --counterexamples IN/found --json OUT",
        "prove IN/model.yaml --counterexamples IN/found --smt OUT",
    ];

    private readonly Scratch inputs = new();

    [OneTimeSetUp]
    public void WriteInputs()
    {
        var spec = inputs.Write("spec.yaml", File.ReadAllText(Project.File("specs/examples/battery.yaml")));
        Run.Monitor("replay", spec, inputs.Write("flight.tlog", SyntheticFlight.Tlog()), "--json", inputs.PathOf("result.json")).Expect(1);
        inputs.Write("model.yaml", "monitor: m\ninputs: {x: {type: int32, default: 0}}\nprove: {small: x < 5, either: x < 5 or x > 0}\n");
        inputs.Write("packet.h", "typedef struct { int a; } packet_t;\n");
    }

    [TestCaseSource(nameof(Writers))]
    public void A_full_disk_leaves_nothing_behind(string command)
    {
        using var disk = new SmallDisk(4, "rw");
        File.WriteAllBytes($"{disk.Folder}/filler", new byte[4096]);
        Assert.That(
            Monitor(command, $"{disk.Folder}/out").Expect(2).Error,
            Does.Contain($"{disk.Folder}/out").And.Contain("No space left on device")
        );
        Assert.That(disk.Files, Is.EqualTo(["filler"]));
    }

    [TestCaseSource(nameof(Writers))]
    public void A_folder_that_cannot_be_written_is_named(string command)
    {
        using var disk = new SmallDisk(4, "ro");
        Assert.That(
            Monitor(command, $"{disk.Folder}/out").Expect(2).Error,
            Does.Contain($"{disk.Folder}/out").And.Contain("Read-only file system")
        );
    }

    [TestCase("replay IN/spec.yaml IN/flight.tlog --trace OUT", "")]
    [TestCase("gen c IN/spec.yaml -o OUT", " --set RESERVE=9")]
    [TestCase("gen cfs IN/spec.yaml -o OUT", " --set RESERVE=9")]
    public void A_disk_that_fills_part_way_keeps_every_earlier_file_as_it_was(string command, string change)
    {
        using var disk = new SmallDisk(1024, "rw");
        Monitor(command, $"{disk.Folder}/out").Expect(0, 1);
        var before = disk.Files.ToDictionary(name => name, name => File.ReadAllText($"{disk.Folder}/{name}"));
        var used = before.Keys.Sum(name => (new FileInfo($"{disk.Folder}/{name}").Length + 4095) / 4096 * 4096);
        File.WriteAllBytes($"{disk.Folder}/filler", new byte[(1024 * 1024) - used - 8192]);
        Assert.That(Monitor(command + change, $"{disk.Folder}/out").Expect(2).Error, Does.Contain("No space left on device"));
        Assert.That(
            disk.Files.Except(["filler"]).ToDictionary(name => name, name => File.ReadAllText($"{disk.Folder}/{name}")),
            Is.EquivalentTo(before)
        );
    }

    [TestCase("monitor replay spec.yaml flight.tlog --trace - | true; exit ${PIPESTATUS[0]}", 1, "")]
    [TestCase(
        "monitor replay spec.yaml flight.tlog --json - >/dev/full",
        2,
        "monitor: error: standard output: cannot be written: No space left on device\n"
    )]
    [TestCase("monitor --help >/dev/full", 2, "monitor: error: standard output: cannot be written: No space left on device\n")]
    [TestCase(
        "trap '' XFSZ; ulimit -f 4; DOTNET_EnableWriteXorExecute=0 monitor replay spec.yaml flight.tlog --trace big.csv",
        2,
        "monitor: error: big.csv: cannot be written: the file is too large for this file system\n"
    )]
    [TestCase("monitor check spec.yaml model.yaml >/dev/full 2>/dev/full", 2, "")]
    [TestCase("monitor replay spec.yaml flight.tlog --verbose 2>/dev/full", 1, "")]
    public void A_standard_stream_that_takes_nothing_gives_no_stack_trace(string line, int status, string said) =>
        Assert.That(
            Run.ToolIn(inputs.Folder, "bash", "-c", $"monitor() {{ dotnet \"$0\" \"$@\"; }}; {line}", Project.Program).Expect(status).Error,
            Is.EqualTo(said)
        );

    [TestCase("INT", 130)]
    [TestCase("TERM", 143)]
    [TestCase("HUP", 129)]
    public void A_signal_in_the_middle_of_writing_keeps_the_earlier_file_and_leaves_no_draft(string signal, int status)
    {
        using var scratch = new Scratch();
        var trace = scratch.Write("trace.csv", "earlier");
        using var child = new Child(
            "env",
            "--default-signal",
            "dotnet",
            Project.Program,
            "simulate",
            inputs.PathOf("model.yaml"),
            "--steps",
            "10000000",
            "--trace",
            trace
        );
        Assert.That(
            () => new DirectoryInfo(scratch.Folder).GetFiles().Any(file => file.Exists && file.Length > 100),
            Is.True.After(120_000, 10),
            child.Printed
        );
        Assert.That((child.Stop(signal), child.Printed.Trim()), Is.EqualTo((status, "")));
        Assert.That(Directory.GetFiles(scratch.Folder).Select(File.ReadAllText), Is.EqualTo(["earlier"]));
    }

    [TestCase("replay IN/spec.yaml IN/flight.tlog --engine c --json OUT")]
    [TestCase("import-c IN/packet.h -o OUT")]
    public void Ctrl_C_while_a_compiler_runs_leaves_no_temporary_folder(string command)
    {
        using var scratch = new Scratch();
        using var tools = new Scratch();
        var compiler = tools.Write(
            "cc",
            $"#!/bin/sh\ntouch '{tools.PathOf("started")}'\nwhile [ -e '{tools.PathOf("started")}' ]; do sleep 0.1; done\n"
        );
        Run.Tool("chmod", "+x", compiler).Expect();
        string[] environment = [$"TMPDIR={scratch.Folder}", $"CC={compiler}", "DOTNET_EnableDiagnostics=0"];
        using var child = new Child(
            "env",
            ["--default-signal", .. environment, "dotnet", Project.Program, .. Words(command, scratch.PathOf("out"))]
        );
        Assert.That(() => File.Exists(tools.PathOf("started")), Is.True.After(120_000, 10), child.Printed);
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Not.Empty);
        Assert.That((child.Stop("INT"), child.Printed.Trim()), Is.EqualTo((130, "")));
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }

    public void Dispose() => inputs.Dispose();

    private string[] Words(string command, string output) =>
        [.. command.Split(' ').Select(word => word == "OUT" ? output : word.Replace("IN/", $"{inputs.Folder}/"))];

    private Outcome Monitor(string command, string output)
    {
        if (
            command.Split(' ')[0] switch
            {
                "import-c" => "cc",
                "prove" => "z3",
                _ => null,
            } is
            { } tool
        )
        {
            Project.Tool(tool);
        }

        return Run.Monitor(Words(command, output));
    }
}
