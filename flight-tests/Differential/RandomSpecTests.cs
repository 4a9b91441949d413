using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Differential.Generation;
using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential;

/// <summary>
/// Random specs and logs, judged by an evaluator of the language's definitions. DIFFERENTIAL_SEED and DIFFERENTIAL_SPECS set the first
/// seed and the count. A failure prints the files of a small case, to keep in a folder of Cases/.
/// </summary>
internal sealed class RandomSpecTests
{
    [Test]
    public void The_interpreter_follows_the_definitions() => AssertNone(Campaign.Interpret(Campaign.Seeds(0, 500)));

    [Test]
    public void The_C_follows_the_definitions_under_the_sanitizers() =>
        AssertNone(Campaign.Compile(Campaign.Seeds(0, 50), Toolchain.Sanitized));

    [Test]
    public void The_optimized_C_follows_the_definitions() => AssertNone(Campaign.Compile(Campaign.Seeds(50, 30), Toolchain.Optimized));

    [Test]
    public void The_plain_C_follows_the_definitions() => AssertNone(Campaign.Compile(Campaign.Seeds(80, 50), Toolchain.Plain));

    [TestCase(" fby ", " fby 0 * ", "value")]
    [TestCase(" and ", " or ", "verdict")]
    [TestCase("resume:", "then:", "value")]
    [TestCase("always[0, ", "always[1, ", "verdict")]
    public void A_monitor_of_a_slightly_different_spec_is_caught(string right, string wrong, string kind)
    {
        var caught =
            from sample in Enumerable.Range(0, 2000).Select(SampleMaker.Make)
            let yaml = SamplePrinter.Yaml(sample)
            where yaml.Contains(right, StringComparison.Ordinal)
            let program = Interpreted.Load(yaml.Replace(right, wrong, StringComparison.Ordinal)).Flight
            where program is not null
            from departure in new Referee(sample).Judge(Interpreted.Run(sample, new(program)), hasFlightRooms: false)
            select departure.Kind;
        Assert.That(caught.Contains(kind));
    }

    private static void AssertNone(IEnumerable<string> failures)
    {
        var kinds = failures.ToList();
        Assert.That(kinds.Count == 0, string.Join("\n\n", kinds));
    }
}
