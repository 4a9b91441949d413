using System.Diagnostics;
using System.Text;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.CfsAppGen.HeaderImport;
using FlightMonitor.Cli;
using FlightMonitor.Report.Html;
using FlightMonitor.Report.Json;
using FlightMonitor.Report.Tables;
using FlightMonitor.Report.Text;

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

    private const string Rules = """
        monitor: m
        inputs: {v: double}
        machines:
          mode: {initial: a, states: {a: {unless: [{if: v < 2, then: b}]}, b: {}}}
        triggers:
          low: {when: "mode.b and held(v < 2, 1s)", args: [v]}
          back: {require: "eventually[0, 9s](v > 5)"}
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
            new(
                "dialect",
                () => [Encoding.UTF8.GetBytes(DialectXml)],
                ReadDialect,
                "uint64_t",
                "double",
                "char",
                "2**70",
                "0b1",
                "[0]",
                "[255]",
                "input",
                "E_A",
                "HEARTBEAT"
            ),
            new(
                "results",
                () => [Replayed()],
                ReadResults,
                "null",
                "true",
                "[]",
                "{}",
                "\"\"",
                "1e308",
                "0.5",
                "NaN",
                "fired",
                "clear",
                "undecided"
            ),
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

    private static void ReadResults(byte[] input)
    {
        var dossier = SavedResults.Read("fuzz.json", input);
        TextSummary.Write(dossier, new(TextWriter.Null));
        JUnit.Write(dossier, Stream.Null);
        HtmlReport.Write(dossier, Stream.Null);
    }

    // Without its indentation, in which a mutation would change nothing.
    private static byte[] Replayed()
    {
        using var output = new MemoryStream();
        var terminal = new Terminal(
            new MemoryStream("time,v\n0,3\n1,1\n3,1\n"u8.ToArray()),
            output,
            TextWriter.Null,
            CancellationToken.None
        );
        CommandLine.Run(["replay", Saved("m.yaml", Encoding.UTF8.GetBytes(Rules)), "-", "--json", "-"], terminal);
        return Encoding.UTF8.GetBytes(string.Concat(Encoding.UTF8.GetString(output.ToArray()).Split('\n').Select(line => line.Trim())));
    }

    private static byte[] Compiled()
    {
        var source = Saved("input.c", Encoding.UTF8.GetBytes(Header));
        using var compiler = Process.Start(
            "gcc",
            ["-c", "-gdwarf-4", "-fno-eliminate-unused-debug-types", $"-fdebug-prefix-map={Folder.Value}=.", source, "-o", source + ".o"]
        );
        compiler.WaitForExit();
        return File.ReadAllBytes(source + ".o");
    }
}
