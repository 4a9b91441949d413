using System.Text;
using FlightMonitor.Tests.Differential;
using FlightMonitor.Tests.Differential.Generation;
using FlightMonitor.Tests.Differential.Terms;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Report;

/// <summary>Specs from the whole language: nodes, machines, loops and restarts.</summary>
internal sealed class AnySpecTests
{
    [Test]
    public void A_random_spec_gets_its_evidence_and_renders_from_saved_results()
    {
        foreach (var seed in Campaign.Seeds(0, 15))
        {
            var sample = SampleMaker.Make(seed);
            using var bench = new Bench(SamplePrinter.Yaml(sample), SamplePrinter.Csv(sample));
            var saved = Run.Monitor("replay", bench.Spec, bench.Log, "--json", "-").Expect(0, 1, 2);
            var triggers = saved
                .Json.GetProperty("runs")[0]
                .GetProperty("triggers")
                .EnumerateArray()
                .Where(trigger => trigger.GetProperty("verdict").GetString() != "no-data");
            Assert.That(triggers.Select(trigger => trigger.TryGetProperty("evidence", out _)), Is.All.True, $"seed {seed}: {saved.Error}");
            Assert.That(
                Run.Monitor(Encoding.UTF8.GetBytes(saved.Out), "report", "-", "--html", "-").Expect(saved.Status).Out,
                Does.EndWith("</html>\n"),
                $"seed {seed}"
            );
        }
    }
}
