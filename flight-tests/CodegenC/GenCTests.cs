using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CodegenC;

internal sealed class GenCTests
{
    private static readonly string[] Strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror", "-O2"];

    [Test]
    public void Two_monitors_link_into_one_program_and_call_their_handlers()
    {
        const string Body = """
            types: {Pack: {struct: {temp: int16, volts: "uint16[2]"}}, Limit: {refine: int16, where: it > 0}}
            constants: {HOT: {type: Limit, is: 40, tunable: true}}
            inputs: {pack: Pack, spare: {type: int32, default: 7}}
            triggers:
              hot: {when: pack.temp > HOT, args: {pack: pack, volts: pack.volts, spare: spare}}
              stays_hot: {when: "always[0, 1s](pack.temp > HOT)", args: {at: step}}
            """;
        using var scratch = new Scratch();
        Generate(scratch, "left", Body);
        Generate(scratch, "right", Body);
        Assert.That(
            BuildAndRun(
                scratch,
                """
                #include "left.h"
                #include "right.h"
                left_Pack_t left_in_pack;
                int32_t left_in_spare;
                void left_on_hot(left_Pack_t *pack, uint16_t volts[2], int32_t spare) { printf("hot %d %d %d\n", pack->temp, volts[1], spare); }
                void left_on_stays_hot(int64_t at) { printf("stays %d\n", (int)at); }
                int main(void)
                {
                    static right_state_t state;
                    static right_inputs_t inputs;
                    left_tunables_t tunables = {0};
                    left_in_pack.temp = 50;
                    left_in_pack.volts[1] = 9;
                    left_step(0);
                    left_updated_pack(1);
                    left_step(1);
                    printf("%d", left_tune(&tunables));
                    tunables.HOT = 60;
                    printf("%d\n", left_tune(&tunables));
                    left_step(2000000);
                    right_reset(&state, &inputs);
                    inputs.value.pack.temp = 1;
                    right_mark_pack(&inputs, 0);
                    (void)right_advance(&state, &inputs, 0);
                    printf("%d", right_take_hot(&state)->verdict == RIGHT_VERDICT_CLEAR);
                    printf("%d\n", right_take_hot(&state) == NULL);
                    return 0;
                }
                """,
                "-DRIGHT_CORE_ONLY",
                "left.c",
                "right.c"
            ),
            Is.EqualTo("hot 50 9 7\n01\nstays 1\n11\n")
        );
    }

    [Test]
    public void A_host_in_Copilots_style_needs_no_header_of_ours()
    {
        using var scratch = new Scratch();
        Generate(
            scratch,
            "heater",
            "inputs: {temperature: float}\ntriggers:\n  heaton:\n    when: fresh(temperature) and held(temperature < 18, 2s)\n    args: [temperature]",
            "--copilot"
        );
        Assert.That(
            BuildAndRun(
                scratch,
                """
                #include <stdint.h>
                float temperature;
                int64_t time_us;
                void step(void);
                void heaton(float t) { printf("%d:%g ", (int)(time_us / 1000000), (double)t); }
                int main(void)
                {
                    for (temperature = 19; temperature > 13; temperature--, time_us += 1000000) step();
                    return 0;
                }
                """,
                "heater.c"
            ),
            Is.EqualTo("4:15 5:14 ")
        );
    }

    [Test]
    public void Names_that_C_has_taken_and_text_that_looks_like_code_do_no_harm()
    {
        using var scratch = new Scratch();
        Generate(
            scratch,
            "int",
            """
            description: "*/ int main(void) { /* ??/\n#error broken \\"
            types: {state: {struct: {default: int8, NULL: int8, _Bool: int8, INT8_MAX: int8}}}
            inputs: {switch: {type: state, unit: "*/ \u202e"}, errno: int32, errno_: int32, inputs: bool}
            streams:
              memcpy: sum(errno + state for state in 0..3) + errno_ + switch.NULL
            triggers:
              reset: {when: inputs and once(memcpy > 0), args: [switch, errno, memcpy], text: "*/ */ \\"}
            """
        );
        Assert.That(
            BuildAndRun(
                scratch,
                "#include <errno.h>\n#include \"int.h\"\nint main(void) { return puts(\"alone\") < 0; }",
                "-DINT_CORE_ONLY",
                "int.c"
            ),
            Is.EqualTo("alone\n")
        );
    }

    [Test]
    public void A_bare_name_that_C_has_taken_is_refused()
    {
        using var scratch = new Scratch();
        var spec = scratch.Write("m.yaml", Specs.Whole("inputs: {y0: int32}"));
        Assert.That(
            Run.Monitor("gen", "c", spec, "-o", scratch.Folder, "--copilot").Expect(2).Error,
            Does.Contain("m.yaml:2:10").And.Contain("'y0'")
        );
    }

    [Test]
    public void The_code_does_not_grow_with_a_window_or_a_range()
    {
        Assert.That(Semicolons(100_000), Is.EqualTo(Semicolons(100)));

        static int Semicolons(int n)
        {
            using var scratch = new Scratch();
            Generate(
                scratch,
                "m",
                $"""
                inputs:
                  a: bool[{n}]
                triggers:
                  t: historically[0, {n}](a[0] since[{n / 2}, {n}] a[1]) until[1, {n}] max_over[0, {n}](count(held(a[i], 1s) for i in 0..{n})) > 3
                """
            );
            return File.ReadAllText(scratch.PathOf("m.c")).Count(c => c == ';');
        }
    }

    [Test]
    public void Check_reports_the_size_that_the_compiler_gives_the_state()
    {
        using var scratch = new Scratch();
        var spec = Project.File("specs/examples/battery.yaml");
        Run.Monitor("gen", "c", spec, "-o", scratch.Folder).Expect();
        var size = BuildAndRun(
            scratch,
            "#include \"battery_watch.h\"\nint main(void) { return printf(\"%zu\", sizeof(battery_watch_state_t)) < 0; }"
        );
        Assert.That(
            Run.Monitor("check", spec).Expect().Out,
            Does.Contain($"state size: {int.Parse(size):N0} bytes").And.Contain("worst delay: 60s")
        );
    }

    [Test]
    public void An_edited_file_stops_every_file_from_being_written_until_that_is_forced()
    {
        using var scratch = new Scratch();
        Generate(scratch, "m", "triggers: {t: step > 1}");
        Generate(scratch, "m", "triggers: {t: step > 2}");
        File.AppendAllText(scratch.PathOf("m.c"), "/* mine */\n");
        var header = File.ReadAllText(scratch.PathOf("m.h"));
        string[] again = ["gen", "c", scratch.Write("m.yaml", Specs.Whole("triggers: {u: step > 3}")), "-o", scratch.Folder];
        Assert.That(Run.Monitor(again).Expect(2).Error, Does.Contain("m.c: edited"));
        Assert.That(
            (
                File.ReadAllText(scratch.PathOf("m.h")),
                File.ReadAllText(scratch.PathOf("m.c")).EndsWith("/* mine */\n", StringComparison.Ordinal)
            ),
            Is.EqualTo((header, true))
        );
        Run.Monitor([.. again, "--force"]).Expect();
        Assert.That(File.ReadAllText(scratch.PathOf("m.c")), Does.Contain("m_take_u").And.Not.Contain("mine"));
    }

    private static void Generate(Scratch scratch, string name, string body, params string[] options) =>
        Run.Monitor(["gen", "c", scratch.Write($"{name}.yaml", $"monitor: {name}\n{body}\n"), "-o", scratch.Folder, .. options]).Expect();

    private static string BuildAndRun(Scratch scratch, string host, params string[] more)
    {
        scratch.Write("host.c", $"#include <stdio.h>\n{host}\n");
        Run.ToolIn(scratch.Folder, "gcc", [.. Strict, "host.c", .. more, "-o", "host", "-lm"]).Expect();
        return Run.Tool(scratch.PathOf("host")).Expect().Out;
    }
}
