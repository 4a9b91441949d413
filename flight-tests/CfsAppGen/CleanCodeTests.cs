using System.Text.RegularExpressions;
using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>What a reviewer's tools say of an app that has every part, and every kind of argument and constant.</summary>
internal sealed class CleanCodeTests : IDisposable
{
    private const string Spec = """
        monitor: everything
        description: "*/ #error a description is only text"
        step: {inputs: all, every: 250ms}
        types:
          Gear: {enum: {up: -1, down: 1, also_down: 1}}
          Part: {struct: {is: bool, wide: uint64, gears: "Gear[2]"}}
          Whole_t: {struct: {Header: "uint8[16]", parts: "Part[2][2]", level: float, flags: {type: uint8, bit: 1, bits: 2}}}
        constants:
          WAIT: {is: 1500ms, tunable: true}
          TRUSTED: {type: "bool[2]", is: "[true, false]", tunable: true}
          GEAR: {is: Gear.up, tunable: true}
          FLOOR: {type: float, is: -0.25, tunable: true}
        cfs:
          clock: packet
          includes: [whole.h]
          topics: {whole: {mid: 0x0890, type: Whole_t}, Whole: {mid: 0x0891, type: Whole_t}}
          actions:
            bare: {on: any_part, mid: 0x18A9, code: 0}
            full: {on: any_part, mid: 0x18A9, code: 1, payload: [true, Gear.down, "[int64(-9), int64(9)]", 1.5s, double(0.1)]}
        inputs:
          parts: {cfs: whole.parts}
          level: {cfs: whole.level where flags != 0}
          roll: {mavlink: ATTITUDE.roll}
          level_flight: {mavlink: "ATTITUDE.pitch in [0, 1]"}
          north: {mavlink: "ATTITUDE.yaw in [0, 1]"}
          unfed: int8
        triggers:
          any_part: {when: "parts[1][0].gears[1] == GEAR and TRUSTED[0]", args: {parts: parts, lasted: time, roll: roll}}
          Any_Part: {when: "sin(level) < FLOOR and time > WAIT", args: {at: step, sure: true}}
          ends: {require: "at_end implies eventually[0, 1s](roll < 1)"}
          blind: {when: unfed > 0, args: [unfed]}
        """;

    private const string Header = """
        typedef struct { _Bool is; unsigned long long wide; int gears[2]; } Part;
        typedef struct { unsigned char Header[16]; Part parts[2][2]; float level; unsigned : 1, flags : 2; } Whole_t;
        """;

    private readonly Scratch scratch = new();

    private string App => scratch.PathOf("app");

    private string[] Includes => ["-I", Path.Combine(App, "fsw", "inc"), "-I", scratch.Folder];

    [OneTimeSetUp]
    public void Generate()
    {
        scratch.Write("whole.h", Header);
        Run.Monitor("gen", "cfs", scratch.Write("spec.yaml", Spec), "-o", App).Expect();
    }

    public void Dispose() => scratch.Dispose();

    [Test]
    public void Each_file_builds_alone_without_a_warning_a_heap_or_recursion_and_within_its_stack()
    {
        var objects = Directory.CreateDirectory(scratch.PathOf("objects")).FullName;
        string[] sources = [.. BuiltApp.Sources(App), .. Directory.GetFiles(Path.Combine(App, "fsw", "tables"))];

        Run.ToolIn(
                objects,
                "gcc",
                [
                    .. BuiltApp.Warnings,
                    "-Wconversion",
                    .. DoubleCfs.Flags(Host.Double7),
                    .. Includes,
                    "-O2",
                    "-fcallgraph-info=su",
                    "-c",
                    .. sources,
                ]
            )
            .Expect();

        var graph = string.Concat(Directory.GetFiles(objects, "*.ci").Select(File.ReadAllText));
        var calls = Regex
            .Matches(graph, "sourcename: \"(.*?)\" targetname: \"(.*?)\"")
            .ToLookup(call => call.Groups[1].Value, call => call.Groups[2].Value);
        var frames = Regex.Matches(graph, @"(\d+) bytes").Select(frame => int.Parse(frame.Groups[1].Value)).ToList();
        var stated = int.Parse(File.ReadAllText(Path.Combine(App, "startup.scr")).Split(',')[5]);
        Assert.That(calls["EVERYTHING_Main"], Is.Not.Empty);
        Assert.That(calls.SelectMany(callees => callees), Has.None.Match("alloc|^free$"));
        Assert.That(calls.Select(caller => caller.Key).Where(function => Reaches(calls, function, function, [])), Is.Empty);
        Assert.That(graph, Does.Not.Contain("(dynamic)"));

        // Were every function live at once, three quarters of the stack would still be left for the C library and cFE.
        Assert.That(frames.Sum(), Is.InRange(1, stated / 4));
    }

    [Test]
    public void Cppcheck_finds_nothing_in_the_app()
    {
        string[] options = ["--quiet", "--error-exitcode=1", "--std=c99", "--enable=warning,style,performance,portability", "-D__GNUC__"];

        var outcome = Run.Tool("cppcheck", [.. options, .. DoubleCfs.Flags(Host.Double7), .. Includes, Path.Combine(App, "fsw")]);

        Assert.That(outcome.Expect().Error, Is.Empty);
    }

    [Test]
    public void Cppcheck_finds_nothing_in_the_test_hosts()
    {
        string[] options = ["--quiet", "--error-exitcode=1", "--std=c99", "--enable=warning,performance,portability"];

        var outcome = Run.Tool(
            "cppcheck",
            [.. options, .. DoubleCfs.Flags(Host.Double7), DoubleCfs.Folder, Project.File("flight-tests/CfsAppGen/real-cfs")]
        );

        Assert.That(outcome.Expect().Error, Is.Empty);
    }

    [Test]
    public void Long_arguments_are_cut_to_fit_an_event_and_a_table_with_a_bad_boolean_or_enum_is_rejected()
    {
        var module = scratch.PathOf("everything.so");
        Run.Tool(
                "gcc",
                [
                    .. DoubleCfs.Flags(Host.Double7),
                    .. DoubleCfs.Sanitizers(Host.Double7),
                    .. Includes,
                    BuiltApp.Together(App),
                    "-fPIC",
                    "-shared",
                    "-lm",
                    "-o",
                    module,
                ]
            )
            .Expect();
        using var cfs = new DoubleCfs(Host.Double7, [("EVERYTHING", module, "EVERYTHING_Main")]);
        var table = TableFromItsSource();

        foreach (var (at, value) in new[] { (8, 2), (12, 7), (8, 1) })
        {
            cfs.OfferTable("EVERYTHING", [.. table[..at], (byte)value, .. table[(at + 1)..]]);
        }

        cfs.Send(Packets.Telemetry(oldApi: false, 0x0890, 0, 0, [.. Enumerable.Repeat((byte)0xFF, 96), .. new byte[8]]));

        Assert.That(
            cfs.Events.Where(heard => heard.Id is 8 or 30).Select(heard => heard.Text).Skip(1),
            Is.EqualTo(
                [
                    "Table rejected: TRUSTED is neither true nor false",
                    "Table rejected: GEAR has a value that its enum does not",
                    "Tunable constants are now those of the table just activated",
                ]
            )
        );
        Assert.That(
            cfs.Events.Single(heard => heard.Id >= 100).Text,
            Does.StartWith("any_part: parts=[[{is=true,wide=18446744073709551615,gears=[up,up]},")
                .And.EndWith("...")
                .And.Length.EqualTo(121)
        );
        Assert.That(
            cfs.Published(0x18A9).Select(command => Convert.ToHexString(command[8..])),
            Is.EqualTo(["", "01000000" + "01000000" + "F7FFFFFFFFFFFFFF" + "0900000000000000" + "60E3160000000000" + "9A9999999999B93F"])
        );
    }

    private static bool Reaches(ILookup<string, string> calls, string from, string to, HashSet<string> met) =>
        calls[from].Any(callee => callee == to || met.Add(callee) && Reaches(calls, callee, to, met));

    private byte[] TableFromItsSource()
    {
        var main = scratch.Write(
            "table.c",
            """
            #include <stdio.h>
            #include "app/fsw/tables/everything_tbl.c"
            int main(void) { for (size_t i = 0; i < sizeof EVERYTHING_Tunables; i++) printf("%02X", ((unsigned char *)&EVERYTHING_Tunables)[i]); }
            """
        );
        Run.Tool("gcc", [.. DoubleCfs.Flags(Host.Double7), .. Includes, main, "-o", scratch.PathOf("table")]).Expect();
        return Convert.FromHexString(Run.Tool(scratch.PathOf("table")).Expect().Out);
    }
}
