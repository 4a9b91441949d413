using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>A header that changes after the import must break the build, and not the flight.</summary>
internal sealed class LayoutCheckTests : IDisposable
{
    private const string Header = """
        #include "cfe.h"
        #define TLM(topic) (0x0800 | (topic))
        #define POWER_MID TLM(0x90)
        #define SHED_CC 4
        #define LOW_MV 3000
        #define HIGH_AMPS 3.1f
        #define DEEP_MID ((CFE_SB_MsgId_t) {0x0891})
        #define UNUSED 1
        typedef enum { COASTING, BURNING } Phase_t;
        typedef enum { SAFE, SCIENCE } Mode_t;
        typedef struct { uint16 Millivolts; int8 Heat; uint8 Spare; } Cell_t;
        struct Power { CFE_MSG_TelemetryHeader_t Header; float Amps; int32 Unread; Cell_t Cells[2]; Mode_t Mode; unsigned Armed : 1, Level : 5; Phase_t Phase : 2; };
        """;

    private const string Spec = """
        monitor: power
        import: [power.yaml]
        cfs:
          includes: [power.h]
          topics: {power: {mid: POWER_MID, type: Power}, deep: {mid: DEEP_MID, type: Power}}
          actions: {shed: {on: bad, mid: 0x18A9, code: SHED_CC}}
        inputs:
          amps: {cfs: power.Amps}
          cells: {cfs: power.Cells}
          mode: {cfs: power.Mode}
          level: {cfs: power.Level}
          phase: {cfs: deep.Phase}
        triggers:
          bad: {when: "amps > HIGH_AMPS and cells[1].Millivolts < LOW_MV + 1 and mode == Mode_t.SCIENCE", args: [level]}
          burns: phase == Phase_t.BURNING
        """;

    private readonly Scratch scratch = new();

    [OneTimeSetUp]
    public void Import_and_generate()
    {
        var header = scratch.Write("power.h", Header);
        Run.Monitor(
                "import-c",
                header,
                "--cc",
                Project.Tool("gcc"),
                "-I",
                Path.Combine(DoubleCfs.Folder, "inc"),
                "-o",
                scratch.PathOf("power.yaml")
            )
            .Expect();
        Run.Monitor("gen", "cfs", scratch.Write("spec.yaml", Spec), "-o", scratch.PathOf("app")).Expect();
    }

    public void Dispose() => scratch.Dispose();

    [TestCase("float Amps; int32 Unread;", "int32 Unread; float Amps;", "OffsetOf_struct_Power_Amps")]
    [TestCase("float Amps", "int32 Amps", "KindOf_struct_Power_Amps")]
    [TestCase("int8 Heat", "uint8 Heat", "KindOf_struct_Power_Cells_0_Heat")]
    [TestCase("Cells[2]", "Cells[3]", "SizeOf_struct_Power_Cells")]
    [TestCase("Phase : 2;", "Phase : 2; uint32 More;", "SizeOf_struct_Power")]
    [TestCase("(0x0800 |", "(0x0900 |", "ValueOf_POWER_MID")]
    [TestCase("#define POWER_MID", "#define RENAMED_MID", "POWER_MID")]
    [TestCase("SHED_CC 4", "SHED_CC 5", "ValueOf_SHED_CC")]
    [TestCase("LOW_MV 3000", "LOW_MV 3100", "ValueOf_LOW_MV")]
    [TestCase("SAFE, SCIENCE", "SAFE, IDLE, SCIENCE", "ValueOf_SCIENCE")]
    [TestCase("COASTING, BURNING", "BURNING, COASTING", "ValueOf_BURNING")]
    [TestCase("3.1f", "3.2f", "ValueOf_HIGH_AMPS")]
    public void A_change_to_what_the_app_uses_breaks_the_build(string before, string after, string named)
    {
        Assert.That(
            Compile(before, after, "-fsyntax-only", scratch.PathOf("app/fsw/src/power_layout.c")).Expect(1).Error,
            Does.Contain(named)
        );
    }

    [TestCase("int32 Unread", "float Renamed")]
    [TestCase("UNUSED 1", "UNUSED 2")]
    public void A_change_to_what_it_does_not_use_breaks_nothing(string before, string after)
    {
        Compile(before, after, "-fsyntax-only", scratch.PathOf("app/fsw/src/power_layout.c")).Expect();
    }

    [Test]
    public void A_bit_field_is_read_where_the_compiler_put_it() => Assert.That(Fly("UNUSED 1", "UNUSED 1"), Does.Contain("bad: level=21"));

    [TestCase("Armed : 1", "Armed : 2", "another place or sign for Level of struct Power")]
    [TestCase("unsigned Armed : 1,", "unsigned Armed : 1; signed", "another place or sign for Level of struct Power")]
    [TestCase("{0x0891}", "{0x0892}", "another value of DEEP_MID")]
    public void A_change_that_C_cannot_tell_at_compile_time_stops_the_app(string before, string after, string cause) =>
        Assert.That(Fly(before, after), Is.EqualTo([$"The app exits: the spec has {cause}", "POWER exited with status 3"]));

    private List<string> Fly(string before, string after)
    {
        byte[] payload = [.. BitConverter.GetBytes(4f), .. new byte[12], 1, 0, 0, 0, 21 << 1 | 1, 0, 0, 0];
        var module = scratch.PathOf("power.so");
        Compile(before, after, ["-fPIC", "-shared", "-o", module, BuiltApp.Together(scratch.PathOf("app"))]).Expect();
        using var cfs = new DoubleCfs(Host.Double7, [("POWER", module, "POWER_Main")]);
        cfs.Send(Packets.Telemetry(oldApi: false, 0x0890, 1, 0, payload));
        return [.. cfs.Events.Select(heard => heard.Text)];
    }

    private Outcome Compile(string before, string after, params string[] arguments)
    {
        Assert.That(Header.Split(before), Has.Length.EqualTo(2));
        scratch.Write("changed/power.h", Header.Replace(before, after, StringComparison.Ordinal));
        return Run.Tool(
            "gcc",
            [
                .. BuiltApp.Warnings,
                .. DoubleCfs.Flags(Host.Double7),
                "-I",
                scratch.PathOf("changed"),
                "-I",
                scratch.PathOf("app/fsw/inc"),
                .. arguments,
            ]
        );
    }
}
