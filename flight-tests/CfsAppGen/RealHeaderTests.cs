using FlightMonitor.Tests.CfsAppGen.HeaderImport;
using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>Against NASA's own headers: those of <c>CFS_BUILD</c>, of <c>CFE67_BUILD</c>, and of the ICAROUS in <c>ICAROUS_SOURCE</c>.</summary>
internal sealed class RealHeaderTests
{
    private static string[] IcarousFolders =>
        [
            .. new[] { "apps/Icarouslib/fsw/platform_inc", "apps/traffic/fsw/platform_inc", "Modules/Core/Interfaces" }.SelectMany(folder =>
                new[] { "-I", Path.Combine(RealBuild.Named("ICAROUS_SOURCE"), folder) }
            ),
        ];

    [TestCase("gcc")]
    [TestCase("powerpc-linux-gnu-gcc")]
    [TestCase("arm-none-eabi-gcc")]
    public void The_sample_app_and_the_core_agree_with_the_compiler_and_can_be_imported(string compiler)
    {
        var build = RealBuild.Of(Host.Real7);
        string[] headers =
        [
            "sample_app_msg.h",
            "sample_app_msgids.h",
            "cfe.h",
            "cfe_msgids.h",
            .. "es evs sb tbl time".Split(' ').Select(part => $"cfe_{part}_msg.h"),
        ];

        var fragment = Fragment.Import([.. headers, "--compile-commands", build.CompileCommandsFile, "--cc", Project.Tool(compiler)]);

        Assert.That(fragment.Constants["SAMPLE_APP_HK_TLM_MID"], Is.EqualTo("0x0883"));
        ConfirmAndImport(fragment, compiler, build.AppFlags, headers, 2000);
    }

    [Test]
    public void Icarous_agrees_with_the_compiler_and_can_be_imported()
    {
        var build = RealBuild.Of(Host.Real67);
        string[] headers = ["Icarous_msg.h", "Icarous_msgids.h", "traffic_msg.h", "traffic_msgids.h"];

        var fragment = Fragment.Import([.. headers, .. IcarousFolders, "--compile-commands", build.CompileCommandsFile]);

        Assert.That(fragment.Constants["ICAROUS_COMMANDS_MID"], Is.EqualTo("0x081A"));
        ConfirmAndImport(fragment, "gcc", [.. build.AppFlags, .. IcarousFolders], headers, 1000);
    }

    [Test]
    public void The_icarous_example_compiles_against_the_real_headers()
    {
        using var scratch = new Scratch();
        string[] flags = [.. RealBuild.Of(Host.Real67).AppFlags, .. IcarousFolders, "-Werror"];
        Run.Monitor("gen", "cfs", IcarousTests.Example, "-o", scratch.Folder).Expect();

        Run.Tool(
                "gcc",
                [.. flags, "-I", scratch.PathOf("fsw/inc"), .. BuiltApp.Sources(scratch.Folder), "-shared", "-o", scratch.PathOf("app.so")]
            )
            .Expect();

        Assert.That(
            File.ReadAllText(scratch.PathOf("fsw/src/takeoff_guard_layout.c")),
            Does.Contain("offsetof(bands_t, numConflictTraffic) == 8")
        );
    }

    private static void ConfirmAndImport(Fragment fragment, string compiler, string[] flags, string[] headers, int leastFacts)
    {
        using var scratch = new Scratch();
        scratch.Write("mission.yaml", fragment.Outcome.Out);
        var facts = fragment.ConfirmWith(compiler, [.. flags, "-std=gnu11"], headers, "CFE_SB_INVALID_MSG_ID");

        Assert.That(facts, Is.GreaterThan(leastFacts));
        Run.Monitor("check", scratch.Write("spec.yaml", "monitor: m\nimport: [mission.yaml]")).Expect();
        TestContext.Out.WriteLine($"{compiler} confirmed {facts} facts of {fragment.Types.Count} types.");
    }
}
