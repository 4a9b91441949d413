using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen.HeaderImport;

internal sealed class ImportCTests
{
    private static readonly string Awkward = Project.File("flight-tests/CfsAppGen/HeaderImport/awkward.h");

    [TestCase("gcc", "")]
    [TestCase("gcc", "-fshort-enums -fpack-struct=2")]
    [TestCase("arm-none-eabi-gcc", "-mbig-endian")]
    [TestCase("clang", "")]
    [TestCase("arm-none-eabi-gcc", "")]
    [TestCase("powerpc-linux-gnu-gcc", "")]
    public void Sizes_offsets_and_ids_agree_with_the_compiler(string compiler, string flags)
    {
        var fragment = Fragment.Import(Awkward, "--cc", $"{Project.Tool(compiler)} {flags}");

        var confirmed = fragment.ConfirmWith(compiler, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), [Awkward], "WRAPPED_MID");

        Assert.That(confirmed, Is.GreaterThan(45));
    }

    [TestCase("gcc", "{ { type, int32 }, { offset, 12 }, { bit, 19 }, { bits, 12 } }", 3)]
    [TestCase("clang", "{ { type, int32 }, { offset, 12 }, { bit, 19 }, { bits, 12 } }", 3)]
    [TestCase("powerpc-linux-gnu-gcc", "{ { type, int32 }, { offset, 12 }, { bit, 1 }, { bits, 12 } }", 8)]
    public void Bit_fields_are_placed_as_the_target_places_them(string compiler, string straddling, int level)
    {
        var types = Fragment.Import(Awkward, "--cc", Project.Tool(compiler)).Types;

        Assert.That($"{types["Packed_t"]["struct"]["Straddling"]}", Is.EqualTo(straddling));
        Assert.That(Fragment.Number(types["Power_t_Status"]["struct"]["Level"], "bit"), Is.EqualTo(level));
    }

    [Test]
    public void Macros_that_are_numbers_are_kept_and_the_rest_are_left()
    {
        var fragment = Fragment.Import(
            Awkward,
            "--cc",
            Project.Tool("gcc"),
            "-DCELLS=4",
            "--only",
            "*_MID,*GAIN,COLDEST,ALL_ONES,LETTER,CELLS,SHED_CC"
        );

        Assert.That(
            fragment.Constants.Select(constant => $"{constant.Key}={constant.Value}"),
            Is.EqualTo(
                new[]
                {
                    "CELLS=4",
                    "POWER_HK_MID=0x0891",
                    "WRAPPED_MID=0x0892",
                    "COLDEST=-40",
                    "ALL_ONES=0xFFFFFFFFFFFFFFFF",
                    "GAIN=2.5",
                    "WHOLE_GAIN=2.0",
                    "LETTER=65",
                    "SHED_CC=4",
                }
            )
        );
        Assert.That(fragment.Outcome.Error, Does.Contain("LATE_MID looks like a message id"));
    }

    [Test]
    public void The_c_library_stays_out_and_unreadable_members_are_named()
    {
        var fragment = Fragment.Import(Awkward, "--cc", Project.Tool("gcc"));

        Assert.That(
            fragment.Types.Keys,
            Is.EquivalentTo("CFE_SB_MsgId_t Cells_t Mode_t Pack Packed_t Either_t Power_t Power_t_Status PowerAlias_t".Split(' '))
        );
        Assert.That(fragment.Constants.Keys, Has.None.AnyOf("EOF", "INT8_MAX", "VERSION", "NOWHERE", "A_TYPE"));
        Assert.That(
            fragment.Outcome.Out,
            Does.Contain("# Left out: Pointer").And.Contain("# Left out: Rest").And.Contain("MODE_UNKNOWN: -1")
        );
    }

    [Test]
    public void Names_and_sizes_that_a_spec_cannot_have_do_not_spoil_the_rest()
    {
        using var scratch = new Scratch();
        var header = scratch.Write(
            "odd.h",
            """
            #define TRUE 1
            #define BIG 1e300
            #define SMALL 1e-5f
            #define LEAST (-9223372036854775807LL - 1)
            #define FLEET 3
            typedef struct { int s; } duration;
            typedef struct { int in, release, time, type, size, $q; duration d; } Words;
            typedef struct { char buffer[5000000], a[900000], b[900000]; int after; } Huge;
            typedef enum { until, null, True, WIDEST = 0xFFFFFFFFFFFFFFFFull } Wide;
            typedef struct { struct Node *next; } OnlyPointers;
            typedef struct { OnlyPointers p; int x; long double y; float _Complex z; int none[0]; } Odd;
            struct Odd { int other; };
            typedef struct { int q; } *Pointer, Three[3];
            typedef struct __attribute__((packed)) { unsigned uncovered : 24; } Narrow;
            struct Same { _Atomic int i; enum { FIRST } e; };
            enum { Same = 2 };
            """
        );
        var fragment = Fragment.Import(header, "--cc", Project.Tool("gcc"));
        scratch.Write("odd.yaml", fragment.Outcome.Out);

        Run.Monitor(
                "check",
                scratch.Write(
                    "spec.yaml",
                    """
                    monitor: m
                    import: [odd.yaml]
                    inputs: {w: Words, o: Odd_, e: Wide}
                    triggers: {t: w.d.s + w.release + o.other > Same and e == Wide.WIDEST and BIG > SMALL and LEAST < 0}
                    """
                )
            )
            .Expect();
        Assert.That(fragment.ConfirmWith("gcc", [], [header], "BIG"), Is.GreaterThan(25));
    }

    [Test]
    public void A_compilation_database_gives_the_flags_of_the_nearest_source()
    {
        using var scratch = new Scratch();
        scratch.Write("my apps/power/inc/power_msg.h", "#include \"sizes.h\"\ntypedef struct { char Name[LENGTH * FACTOR]; } Power_t;");
        scratch.Write("shared/sizes.h", "#define FACTOR 2");
        var gcc = Project.Tool("gcc");
        scratch.Write(
            "build/compile_commands.json",
            JsonSerializer.Serialize(
                new object[]
                {
                    new
                    {
                        directory = scratch.PathOf("build"),
                        file = "../other/other.c",
                        arguments = new[] { gcc, "-DLENGTH=1", "-c", "../other/other.c" },
                    },
                    new
                    {
                        directory = scratch.PathOf("build"),
                        file = "../my apps/power/power.c",
                        command = $"ccache {gcc} -D LENGTH=5 -I\"../my apps/power/inc\" -isystem ../shared -Werror -MD -MF x.d -flto -o x.o -c \"../my apps/power/power.c\"",
                    },
                }
            )
        );

        var fragment = Fragment.Import("power_msg.h", "--compile-commands", scratch.PathOf("build"));

        Assert.That(Fragment.Number(fragment.Types["Power_t"], "size"), Is.EqualTo(10));
    }

    [Test]
    public void An_edited_file_is_replaced_only_by_force()
    {
        using var scratch = new Scratch();
        string[] command =
        [
            "import-c",
            scratch.Write("ids.h", "#define A_MID 0x0801"),
            "--cc",
            Project.Tool("gcc"),
            "-o",
            scratch.PathOf("ids.yaml"),
        ];
        Run.Monitor(command).Expect();
        Run.Monitor(command).Expect();
        File.AppendAllText(scratch.PathOf("ids.yaml"), "  MINE: 1\n");

        Assert.That(Run.Monitor(command).Expect(2).Error, Does.Contain("edited"));
        Assert.That(File.ReadAllText(scratch.PathOf("ids.yaml")), Does.Contain("MINE"));
        Run.Monitor([.. command, "--force"]).Expect();
        Assert.That(File.ReadAllText(scratch.PathOf("ids.yaml")), Does.Not.Contain("MINE"));
    }

    [TestCase("#include \"absent.h\"", "", "Add the missing header's folder with -I")]
    [TestCase("typedef struct { uint8 x; } T;", "", "bad.h:1:18: error")]
    [TestCase("int f(void);", "", "no struct, enum or constant number")]
    [TestCase("#define POWER_MID 1", "--only POWR_MID", "Did you mean 'POWER_MID'?")]
    [TestCase("", "--cc no-such-compiler", "could not be started")]
    [TestCase("", "-I no-such-folder", "no such folder")]
    [TestCase("", "-m32", "goes in its command")]
    [TestCase("", "--compile-commands HEADER", "is not valid JSON")]
    [TestCase("[1]", "--compile-commands HEADER", "is not a compilation database")]
    public void Bad_input_is_refused_with_its_cause(string header, string options, string cause)
    {
        Project.Tool("cc");
        using var scratch = new Scratch();
        var path = scratch.Write("bad.h", header);
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "HEADER" ? path : word);

        var outcome = Run.Monitor(["import-c", path, "-o", scratch.PathOf("out.yaml"), .. words]).Expect(2);

        Assert.That(outcome.Error, Does.Contain(cause));
        Assert.That(File.Exists(scratch.PathOf("out.yaml")), Is.False);
    }
}
