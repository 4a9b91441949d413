using System.Diagnostics;
using System.Globalization;
using CliWrap;
using CliWrap.Buffered;

namespace FlightMonitor.Benchmarks.Harness;

/// <summary>What one run of a program cost. CPU time is that of all its threads and children.</summary>
internal sealed record Cost(double WallSeconds, double CpuSeconds, double PeakMegabytes, string Out);

/// <summary>A benchmark's scratch folder, and the ways to measure and print.</summary>
internal sealed class Bench : IDisposable
{
    private static bool isInstalled;

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The <c>monitor</c> command, with no script in front of it.</summary>
    public static string[] Monitor => ["dotnet", Path.Combine(Root, "artifacts", "bin", "FlightMonitor.Cli", "release", "monitor.dll")];

    public static string Machine
    {
        get
        {
            var model = File.Exists("/proc/cpuinfo")
                ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                : null;
            return $"{model?.Split(": ")[^1] ?? "Unknown processor"}, {Environment.ProcessorCount} cores, .NET {Environment.Version}";
        }
    }

    /// <summary>The tool as a user would install it, compiled ahead of time. That takes a minute, so it is done once in a run.</summary>
    public string InstalledTool
    {
        get
        {
            var folder = Path.Combine(Root, "artifacts", "benchmark-tool");
            if (!isInstalled)
            {
                Run(Path.Combine(Root, "package"), "--install", folder);
                isInstalled = true;
            }

            return Path.Combine(folder, "monitor");
        }
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("monitor-benchmark-").FullName;

    /// <summary>A path in the reference material beside the checkout, or null if it is not there.</summary>
    public static string? Shared(string relative) =>
        Path.GetFullPath(Path.Combine(Root, "..", "shared", relative)) is var path && Path.Exists(path) ? path : null;

    /// <summary>An installed program's path. A missing one skips the benchmark.</summary>
    public static string Tool(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
        ?? throw new NotInstalledException(name);

    /// <summary>Prints one figure, with its ratio to a peer or its target in <paramref name="note"/>.</summary>
    public static void Row(string what, double figure, string unit, string note = "") =>
        Console.WriteLine(
            $"  {what,-58} {figure.ToString(figure < 100 ? "0.00" : "0", CultureInfo.InvariantCulture),9} {unit,-6} {note}".TrimEnd()
        );

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Runs a command in the scratch folder. It must exit with 0.</summary>
    public Cost Run(params string[] command)
    {
        var usage = PathOf("usage.txt");
        var program = Path.IsPathRooted(command[0]) ? command[0] : Tool(command[0]);
        var timed = CliWrap.Cli.Wrap(Tool("time")).WithArguments(["-o", usage, "-f", "%U %S %M", program, .. command[1..]]);
        var started = Stopwatch.GetTimestamp();
        var result = timed
            .WithWorkingDirectory(Folder)
            .WithValidation(CommandResultValidation.None)
            .ExecuteBufferedAsync()
            .GetAwaiter()
            .GetResult();
        var wall = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Require(result.ExitCode == 0, $"{string.Join(' ', command)}: {result.StandardError}");
        var figures = File.ReadLines(usage)
            .Last()
            .Split(' ')
            .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))
            .ToArray();
        return new(wall, figures[0] + figures[1], figures[2] * 1024 / 1e6, result.StandardOutput);
    }

    /// <summary>Each command's least times over some rounds. The commands take turns, so that a busy spell costs them alike.</summary>
    public Cost[] Best(int rounds, params string[][] commands)
    {
        var costs = Enumerable.Range(0, rounds).Select(_ => commands.Select(Run).ToArray()).ToList();
        return
        [
            .. costs[0]
                .Select(
                    (first, i) =>
                        first with
                        {
                            WallSeconds = costs.Min(round => round[i].WallSeconds),
                            CpuSeconds = costs.Min(round => round[i].CpuSeconds),
                            PeakMegabytes = costs.Max(round => round[i].PeakMegabytes),
                        }
                ),
        ];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Monitor.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
