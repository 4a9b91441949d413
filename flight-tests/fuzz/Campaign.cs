using System.Security.Cryptography;
using FlightMonitor.Fuzz.Targets;

namespace FlightMonitor.Fuzz;

/// <summary>Feeds one target mutated inputs, keeping those that reach new code and those that break it.</summary>
internal sealed class Campaign(FuzzTarget target, string folder)
{
    private const int ReportEvery = 20_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly HashSet<string> findings = [];
    private volatile byte[] current = [];

    public int Run(long inputs)
    {
        var (kept, tally) = (Directory.CreateDirectory(Path.Combine(folder, "corpus")), Path.Combine(folder, "count"));
        var before = File.Exists(tally) ? long.Parse(File.ReadAllText(tally)) : 0;
        new Thread(WatchForHangs) { IsBackground = true }.Start();
        var corpus = target.Seeds().ToList();
        corpus.ForEach(seed => Try(seed));
        corpus.AddRange(kept.GetFiles().OrderBy(file => file.Length).Select(file => File.ReadAllBytes(file.FullName)).Where(Try));
        var mutator = new Mutator((int)(before % int.MaxValue), target.Words);
        for (var done = 1L; done <= inputs; done++)
        {
            var input = mutator.Next(corpus);
            if (Try(input))
            {
                corpus.Add(input);
                File.WriteAllBytes(Path.Combine(kept.FullName, NameOf(input)), input);
            }

            if (done % ReportEvery == 0 || done == inputs)
            {
                File.WriteAllText(tally, $"{before + done}");
            }
        }

        Console.WriteLine(
            $"{target.Name}: {inputs} inputs ({before + inputs} in all) in {Environment.CpuUsage.TotalTime.TotalSeconds:0} s of CPU time, "
                + $"{Instrumentation.Edges} edges, {corpus.Count} kept, {findings.Count} findings"
        );
        return findings.Count > 0 ? 1 : 0;
    }

    private static string NameOf(byte[] input) => Convert.ToHexStringLower(SHA256.HashData(input))[..12];

    private bool Try(byte[] input)
    {
        current = input;
        var failure = target.Failure(input);
        var isNew = Instrumentation.TakeNews();
        var place = failure?.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("FlightMonitor", StringComparison.Ordinal));
        if (failure is not null && findings.Add($"{failure.GetType()}{place}"))
        {
            Save(input, failure.ToString());
        }

        return isNew && failure is null;
    }

    private void Save(byte[] input, string report)
    {
        var path = Path.Combine(folder, $"finding-{NameOf(input)}");
        File.WriteAllBytes(path, input);
        Console.WriteLine($"{path}\n{string.Join('\n', report.Split('\n').Take(8))}");
    }

    // In CPU time, so that a busy machine is not taken for a hang.
    private void WatchForHangs()
    {
        var (watched, since) = (current, Environment.CpuUsage.TotalTime);
        while (Environment.CpuUsage.TotalTime - since < Patience)
        {
            Thread.Sleep(500);
            (watched, since) = watched == current ? (watched, since) : (current, Environment.CpuUsage.TotalTime);
        }

        Save(watched, $"This input ran for over {Patience.TotalSeconds} s.");
        Environment.Exit(1);
    }
}
