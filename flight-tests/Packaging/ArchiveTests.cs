using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Packaging;

/// <summary>Runs the recipes of docs/archives.md as they stand.</summary>
internal sealed class ArchiveTests
{
    private const string Odd = "logs/2024/it's $(a) \"flight\" {}.TLOG";

    [TestCase("parallel")]
    [TestCase("slurm")]
    public void An_archive_gets_a_result_for_each_log_resumes_and_merges_into_one_replays_result(string form)
    {
        Project.Tool("parallel");
        using var scratch = new Scratch();
        var quiet = new TlogBuilder().Heartbeat(0).Heartbeat(1).ToArray();
        scratch.Write("logs/a.tlog", SyntheticFlight.Tlog());
        scratch.Write(Odd, quiet);
        scratch.Write("logs/broken.bin", "not a log");
        Run.Tool(
                "chmod",
                "+x",
                scratch.Write("bin/monitor", $"#!/bin/sh\nprintf '%s\\n' \"$3\" >>calls\nexec dotnet '{Project.Program}' \"$@\"\n")
            )
            .Expect();
        var parallel = Manual.Block("archives.md", "bash parallel");
        scratch.Write("replay.sbatch", Manual.Block("archives.md", "bash slurm"));
        var recipe =
            form == "parallel"
                ? parallel
                : parallel[..parallel.IndexOf("parallel", StringComparison.Ordinal)]
                    + "for task in 0 1; do SLURM_ARRAY_TASK_COUNT=2 SLURM_ARRAY_TASK_ID=$task bash replay.sbatch || failed=1; done; exit ${failed:-0}";

        Assert.That(Replayed(1), Is.EquivalentTo(["logs/a.tlog", Odd, "logs/broken.bin"]));
        Assert.That(Shell(Manual.Block("archives.md", "bash merge")).Expect(1).Out, Does.StartWith("no result: logs/broken.bin\n"));
        Assert.That(File.ReadAllText(scratch.PathOf("archive.html")), Does.Contain("a.tlog").And.Contain(".TLOG"));

        // One job was killed while it wrote, and the broken log has been fetched again.
        File.Move(scratch.PathOf("results/logs/a.tlog.json"), scratch.PathOf("results/logs/.draft.part"));
        scratch.Write("logs/broken.bin", quiet);
        Assert.That(Replayed(0), Is.EquivalentTo(["logs/a.tlog", "logs/broken.bin"]));
        Assert.That(
            Runs("monitor report results --fail-on warning --json -"),
            Has.Count.EqualTo(3).And.EquivalentTo(Runs("xargs -0 -a logs.list monitor replay copter --json - || exit 1"))
        );

        Outcome Shell(string script) =>
            Run.ToolIn(scratch.Folder, "bash", "-c", $"export PATH=\"$PWD/bin:$PATH\" PARALLEL_HOME=\"$PWD/bin\"\n{script}");

        string[] Replayed(int status)
        {
            scratch.Write("calls", "");
            Shell(recipe).Expect(status);
            return File.ReadAllLines(scratch.PathOf("calls"));
        }

        List<string> Runs(string command) =>
            [.. Shell(command).Expect(1).Json.GetProperty("runs").EnumerateArray().Select(run => run.GetRawText())];
    }
}
