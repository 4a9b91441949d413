using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Differential;

/// <summary>Each folder of Cases/ has a spec.yaml, an input.csv, and in expected.csv some columns of the trace that they must give.</summary>
internal sealed class CaseTests
{
    private static string Folder => Project.File("flight-tests/Differential/Cases");

    private static IEnumerable<string> Names => Directory.GetDirectories(Folder).Select(path => Path.GetFileName(path)).Order();

    [Test]
    public void The_C_of_a_case_earns_no_warning([ValueSource(nameof(Names))] string name)
    {
        using var scratch = new Scratch();
        Run.Monitor("gen", "c", $"{Folder}/{name}/spec.yaml", "-o", scratch.Folder).Expect();
        foreach (var toolchain in new[] { Toolchain.Sanitized, Toolchain.Plain })
        {
            Run.Tool("gcc", [.. CHost.Strict, .. toolchain.Flags, "-fsyntax-only", .. Directory.GetFiles(scratch.Folder, "*.c")]).Expect();
        }
    }

    [Test]
    public void A_case_gives_its_expected_trace([ValueSource(nameof(Names))] string name, [Values("interpreter", "c")] string engine)
    {
        if (engine == "c")
        {
            Project.Tool("cc");
        }

        using var scratch = new Scratch();
        Run.Monitor(
                "replay",
                $"{Folder}/{name}/spec.yaml",
                $"{Folder}/{name}/input.csv",
                "--engine",
                engine,
                "--trace",
                scratch.PathOf("trace.csv")
            )
            .Expect(0, 1);

        var (trace, expected) = (File.ReadAllLines(scratch.PathOf("trace.csv")), File.ReadAllLines($"{Folder}/{name}/expected.csv"));
        var columns = Array.ConvertAll(expected[0].Split(','), heading => Array.IndexOf(trace[0].Split(','), heading));
        Assert.That(columns, Has.None.Negative, trace[0]);
        Assert.That(trace.Select(row => string.Join(',', columns.Select(column => row.Split(',')[column]))), Is.EqualTo(expected));
    }
}
