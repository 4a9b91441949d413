using System.Buffers.Binary;
using FlightMonitor.Tests.Differential;
using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CodegenC.Targets;

internal sealed class OtherTargetTests
{
    private static readonly string[] Strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];

    [TestCaseSource(typeof(Exercise), nameof(Exercise.ShippedSpecs))]
    [TestCase("../flight-tests/CodegenC/Targets/hazards.yaml")]
    public void Big_endian_32_bit_PowerPC_gives_this_machines_verdicts(string spec)
    {
        using var scratch = new Scratch();
        Exercise.Write(scratch, Project.File($"specs/{spec}"));
        string[] build = [.. Strict, "-I", Exercise.Sources, "m.c", "exercise.c", $"{Exercise.Sources}/seeded.c", "-lm"];
        Run.ToolIn(scratch.Folder, "gcc", [.. build, "-o", "here"]).Expect();
        Run.ToolIn(scratch.Folder, "powerpc-linux-gnu-gcc", [.. build, "-O2", "-static", "-o", "there"]).Expect();
        MendForEmulator(scratch.PathOf("there"));
        var here = Run.Tool(scratch.PathOf("here")).Expect().Out;
        Assert.That(here, Does.Contain("verdict 2").Or.Contain("verdict 1"));
        Assert.That(Run.Tool("qemu-ppc", scratch.PathOf("there")).Expect().Out, Is.EqualTo(here));
    }

    [Test]
    public void Random_specs_on_PowerPC_give_the_verdicts_arguments_and_faults_of_the_definitions() =>
        Assert.That(
            Campaign
                .Compile(Campaign.Seeds(0, 30), new Toolchain("powerpc-linux-gnu-gcc", ["-O1", "-static"], "qemu-ppc"))
                .FirstOrDefault(),
            Is.Null
        );

    [TestCaseSource(typeof(Exercise), nameof(Exercise.ShippedSpecs))]
    public void It_builds_freestanding_for_a_Cortex_M4(string spec) =>
        BuildsFreestanding(Project.File($"specs/{spec}"), "-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16", "-Os");

    [TestCase("-mcpu=cortex-m0")]
    [TestCase("-mcpu=cortex-m7+nofp.dp", "-mfloat-abi=hard")]
    public void Every_operation_builds_for_other_Cortex_Ms_with_none_fused(params string[] flags) =>
        BuildsFreestanding($"{Exercise.Sources}/hazards.yaml", [.. flags, "-O2"]);

    [TestCase("-ffast-math")]
    [TestCase("-Ofast")]
    [TestCase("-ffinite-math-only")]
    [TestCase("-funsafe-math-optimizations")]
    public void It_refuses_arithmetic_that_may_miss_a_NaN(string flag)
    {
        using var scratch = new Scratch();
        Run.Monitor("gen", "c", Project.File("specs/examples/battery.yaml"), "-o", scratch.Folder).Expect();
        Run.ToolIn(scratch.Folder, "gcc", "-fsyntax-only", "battery_watch.c").Expect();
        Assert.That(
            Run.ToolIn(scratch.Folder, "gcc", flag, "-fsyntax-only", "battery_watch.c").Expect(1).Error,
            Does.Contain("without -ffast-math")
        );
    }

    // The C library's math uses newer forms of `mffs`, counting on older processors to ignore their extra bits. QEMU 7.2 traps instead.
    private static void MendForEmulator(string program)
    {
        var bytes = File.ReadAllBytes(program);
        for (var at = 0; at + 4 <= bytes.Length; at += 4)
        {
            if (BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at)) is var word && (word & 0xFC1007FF) == 0xFC10048E)
            {
                BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(at), word & 0xFFE007FF);
            }
        }

        File.WriteAllBytes(program, bytes);
    }

    // With no start-up code and no system calls, the link fails if anything needs a heap, a file or an operating system.
    private static void BuildsFreestanding(string spec, params string[] flags)
    {
        using var scratch = new Scratch();
        Exercise.Write(scratch, spec);
        Run.ToolIn(scratch.Folder, "arm-none-eabi-gcc", [.. Strict, "-std=gnu99", "-mthumb", "-ffreestanding", .. flags, "-c", "m.c"])
            .Expect();
        Run.ToolIn(
                scratch.Folder,
                "arm-none-eabi-gcc",
                ["-mthumb", .. flags, "-nostdlib", "-Wl,-e,m_advance", "m.o", "-lm", "-lc", "-lgcc", "-o", "m.elf"]
            )
            .Expect();
        Assert.That(
            Run.ToolIn(scratch.Folder, "arm-none-eabi-objdump", "-d", "m.o").Expect().Out,
            Does.Contain("<m_advance>").And.Not.Match(@"\bvfn?m[as]\.")
        );
    }
}
