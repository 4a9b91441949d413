using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

internal sealed class GenCfsTests
{
    private const string Small = "monitor: small\ninputs: {roll: {mavlink: ATTITUDE.roll}}\ntriggers: {banked: roll > 1}\n";

    [Test]
    public void The_folder_has_the_layout_of_a_cfs_app_and_the_same_spec_gives_the_same_bytes()
    {
        using var scratch = new Scratch();
        Generate(scratch, PowerWatch.Spec).Expect();
        var first = Contents(scratch);
        Directory.Delete(scratch.PathOf("app"), recursive: true);
        Generate(scratch, PowerWatch.Spec).Expect();

        Assert.That(Contents(scratch), Is.EqualTo(first));
        Assert.That(
            first.Keys,
            Is.All.Match(@"^(CMakeLists.txt|README.md|packets.yaml|startup.scr|fsw/(src/\w+\.[ch]|inc/\w+\.h|tables/bat_mon_tbl.c))$")
        );
        Assert.That(first["startup.scr"], Is.EqualTo("CFE_APP, bat_mon, BAT_MON_Main, BAT_MON, 55, 32768, 0x0, 0;\n"));
        Assert.That(
            first.Keys.Where(name => name.EndsWith(".c", StringComparison.Ordinal)),
            Is.All.Matches<string>(first["CMakeLists.txt"].Contains)
        );
        Assert.That(
            first["README.md"],
            Does.Contain("| 1 | `hot` | 101 | CRITICAL |").And.Contain("| 0x0890 | Topic 0, `power`, in | 40 |")
        );
    }

    [TestCase("fsw/tables/bat_mon_tbl.c", "10.5", "11.5")]
    [TestCase("startup.scr", "55", "40")]
    public void An_edit_is_never_lost_without_force(string file, string before, string after)
    {
        using var scratch = new Scratch();
        Generate(scratch, PowerWatch.Spec).Expect();
        scratch.Write($"app/{file}", Contents(scratch)[file].Replace(before, after, StringComparison.Ordinal));
        var edited = Contents(scratch);
        var changed = PowerWatch.Spec.Replace("20s", "30s", StringComparison.Ordinal);

        Assert.That(Generate(scratch, changed).Expect(2).Error, Does.Contain(file).And.Contain("--force"));
        Assert.That(Contents(scratch), Is.EqualTo(edited));
        Generate(scratch, changed, "--force").Expect();
        Assert.That(Contents(scratch)[file], Does.Contain(before));
    }

    [Test]
    public void Generating_another_app_removes_what_was_generated_and_keeps_what_is_the_users()
    {
        using var scratch = new Scratch();
        Generate(scratch, PowerWatch.Spec).Expect();
        scratch.Write("app/fsw/tables/eclipse.c", Contents(scratch)["fsw/tables/bat_mon_tbl.c"]);
        File.AppendAllText(scratch.PathOf("app/fsw/src/bat_mon_actions.c"), "/* mine */");

        Generate(scratch, Small).Expect();

        Assert.That(
            Contents(scratch)
                .Keys.Where(name =>
                    name.StartsWith("fsw/", StringComparison.Ordinal) && !name.Contains("small_", StringComparison.Ordinal)
                ),
            Is.EquivalentTo(["fsw/tables/eclipse.c", "fsw/src/bat_mon_actions.c"])
        );
    }

    [Test]
    public void A_build_file_of_the_users_own_is_left_alone()
    {
        using var scratch = new Scratch();
        scratch.Write("app/CMakeLists.txt", "add_cfe_app(a fsw/a_core.c)\n");

        Assert.That(Generate(scratch, Small).Expect(2).Error, Does.Contain("CMakeLists.txt: edited"));
    }

    [Test]
    public void A_second_spec_replays_the_apps_own_packets()
    {
        var app = BuiltApp.From(Host.Double7, PowerWatch.Spec);
        using var cfs = Cfs.Start(app);
        cfs.Send(
            Packets.Telemetry(oldApi: false, PowerWatch.PowerMid, 0, 0, [.. BitConverter.GetBytes(9.5), .. Enumerable.Repeat((byte)1, 16)])
        );
        cfs.Housekeeping(app);
        using var scratch = new Scratch();
        var spec = scratch.Write(
            "ground.yaml",
            $$"""
            monitor: ground
            import: ["{{Path.Combine(app.Folder, "packets.yaml")}}"]
            cfs:
              topics:
                firing: {mid: BAT_MON_FIRING_TLM_MID, type: BAT_MON_FiringTlm_t}
                hk: {mid: BAT_MON_HK_TLM_MID, type: BAT_MON_HkTlm_t}
            inputs:
              volts: {cfs: firing.Payload.Args.low.volts where Payload.Trigger == BAT_MON_LOW_TRIGGER}
              actions:
                cfs: hk.Payload.Triggers[BAT_MON_LOW_TRIGGER].ActionsSent
            triggers: {both: volts == 9.5 and actions == 1}
            """
        );
        var recording = scratch.Write("own.ccsds", [.. cfs.Published(0x08E1).Single(), .. cfs.Published(0x08E0).Single()]);

        Assert.That(Episodes.InReplay(spec, recording), Is.EqualTo([(0, 1L, 0L)]));
        Assert.That(Run.Monitor("gen", "cfs", spec, "-o", scratch.PathOf("app")).Expect(2).Error, Does.Contain("Give the app other ids"));
    }

    [Test]
    public void An_input_that_nothing_feeds_earns_a_warning_that_names_its_triggers()
    {
        using var scratch = new Scratch();
        var spec = Small.Replace("}}\ntriggers: {", "}, x: int8}\ntriggers: {stale: not seen(x), ", StringComparison.Ordinal);

        Assert.That(Generate(scratch, spec).Expect().Error, Does.Contain("spec.yaml:2:").And.Contain("so in cFS stale can never fire"));
    }

    [TestCase("triggers: {banked: roll > 1}", "", "", "has no trigger")]
    [TestCase("{mavlink: ATTITUDE.roll}", "float", "", "would read nothing")]
    [TestCase("small", "seventeen_letters", "", "spec.yaml:1:10: error: the cFS app's name")]
    [TestCase("small", "test", "", "already uses the name")]
    [TestCase("small", "small", "--system=256", "from 0 to 255")]
    [TestCase("small", "small\nfleet: {size: 2}", "--system=2", "fleet names its own")]
    public void A_spec_that_cannot_fly_is_refused_and_nothing_is_written(string before, string after, string option, string cause)
    {
        using var scratch = new Scratch();

        var outcome = Generate(
            scratch,
            Small.Replace(before, after, StringComparison.Ordinal),
            option.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );

        Assert.That(outcome.Expect(2).Error, Does.Contain(cause));
        Assert.That(Directory.Exists(scratch.PathOf("app")), Is.False);
    }

    private static Outcome Generate(Scratch scratch, string spec, params string[] options) =>
        Run.Monitor(["gen", "cfs", scratch.Write("spec.yaml", spec), "-o", scratch.PathOf("app"), .. options]);

    private static Dictionary<string, string> Contents(Scratch scratch) =>
        Directory
            .GetFiles(scratch.PathOf("app"), "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(scratch.PathOf("app"), path), File.ReadAllText);
}
