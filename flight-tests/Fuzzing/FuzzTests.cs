using FlightMonitor.Fuzz;
using FlightMonitor.Fuzz.Targets;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Fuzzing;

/// <summary>Short seeded runs of the fuzzer's targets, and every input that it ever broke one with, under findings/TARGET.</summary>
internal sealed class FuzzTests
{
    private static IEnumerable<string> Targets => FuzzTarget.All.Select(target => target.Name);

    [TestCaseSource(nameof(Targets))]
    public void A_mutated_input_is_read_or_refused_with_a_message(string name)
    {
        _ = name == "debug-info" ? Project.Tool("gcc") : null;
        var target = FuzzTarget.All.First(known => known.Name == name);
        var seeds = target.Seeds().ToList();
        seeds.ForEach(seed => Assert.That(() => target.Parse(seed), Throws.Nothing));
        var mutator = new Mutator(1, target.Words);
        for (var i = 0; i < (LogTargets.All.Any(log => log.Name == name) ? 2000 : 300); i++)
        {
            var input = mutator.Next(seeds);
            Assert.That(target.Failure(input), Is.Null, () => Convert.ToBase64String(input));
        }
    }

    [TestCaseSource(nameof(Findings))]
    public void An_input_that_once_broke_a_parser_no_longer_does(string name, string file)
    {
        var input = File.ReadAllBytes(Project.File($"flight-tests/Fuzzing/findings/{name}/{file}"));

        Assert.That(FuzzTarget.All.First(known => known.Name == name).Failure(input), Is.Null);
    }

    private static IEnumerable<string[]> Findings() =>
        Directory
            .GetFiles(Project.File("flight-tests/Fuzzing/findings"), "*", SearchOption.AllDirectories)
            .Order()
            .Select(path => new[] { Path.GetFileName(Path.GetDirectoryName(path))!, Path.GetFileName(path) });
}
