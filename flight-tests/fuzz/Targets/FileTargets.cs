using System.Diagnostics;
using System.Text;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.CfsAppGen.HeaderImport;

namespace FlightMonitor.Fuzz.Targets;

/// <summary>The parsers of everything but logs.</summary>
internal static class FileTargets
{
    private const string DialectXml = """
        <mavlink><include>minimal.xml</include><enums><enum name="E"><entry value="0x2" name="E_A"/><entry name="E_B"/></enum></enums>
        <messages><message id="50000" name="M"><field type="uint16_t[3]" name="a" units="V" invalid="[UINT16_MAX]"/>
        <field type="char[4]" name="t"/><extensions/><field type="float" name="f" invalid="NaN"/></message></messages></mavlink>
        """;

    private const string Header = """
        typedef enum { A, B = -2 } Mode;
        typedef struct __attribute__((packed)) { unsigned char id; unsigned on : 1; const short v[2][3]; } Inner;
        struct Outer { Inner in; union { float f; Mode m; }; void *p; char rest[]; };
        int probe = 1;
        """;

    // Dialects are read by path, since they include one another.
    private static readonly Lazy<string> Folder = new(() =>
    {
        var folder = Directory.CreateTempSubdirectory("monitor-fuzz-input-");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        return folder.FullName;
    });

    public static IEnumerable<FuzzTarget> All =>
    [
        new("dialect", () => [Encoding.UTF8.GetBytes(DialectXml)], ReadDialect, "uint64_t", "double", "char", "2**70", "0b1", "[0]", "[255]", "input", "E_A", "HEARTBEAT"),
        new("debug-info", () => [Compiled()], input => DwarfTypes.Read(input)),
    ];

    private static string Saved(string name, byte[] input)
    {
        var path = Path.Combine(Folder.Value, name);
        using var file = new FileStream(path, FileMode.OpenOrCreate);
        file.Write(input);
        file.SetLength(input.Length);
        return path;
    }

    private static void ReadDialect(byte[] input) => Dialect.Load(Saved("input.xml", input)).FindMessage("M");

    private static byte[] Compiled()
    {
        var source = Saved("input.c", Encoding.UTF8.GetBytes(Header));
        using var compiler = Process.Start(
            "gcc", ["-c", "-gdwarf-4", "-fno-eliminate-unused-debug-types", $"-fdebug-prefix-map={Folder.Value}=.", source, "-o", source + ".o"]);
        compiler.WaitForExit();
        return File.ReadAllBytes(source + ".o");
    }
}
