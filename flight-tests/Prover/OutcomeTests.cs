using System.Text.Json;
using System.Text.RegularExpressions;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Prover;

/// <summary>Each file in <c>cases/</c> is a test. An entry named <c>x_at_N</c> must be refuted first at step N, and every other proved.</summary>
internal sealed partial class OutcomeTests
{
    private static IEnumerable<string> Cases =>
        Directory.GetFiles(Project.File("flight-tests/Prover/cases")).Select(path => Path.GetFileName(path)).Order();

    [TestCaseSource(nameof(Cases))]
    public void Each_entry_has_the_outcome_that_its_name_says(string file)
    {
        using var proof = new Proof(Project.File($"flight-tests/Prover/cases/{file}"));
        var names = proof.Obligations.Select(obligation => obligation.GetProperty("name").GetString()!).ToList();
        Assert.That(
            names.Select(name => $"{name} {proof.Of(name, "status")}"),
            Is.EqualTo(names.Select(name => $"{name} {(FailingStep().IsMatch(name) ? "refuted" : "proved")}"))
        );
        foreach (var name in names.Where(name => FailingStep().IsMatch(name)))
        {
            Assert.That(proof.ExpectReplay(name), Is.EqualTo(long.Parse(FailingStep().Match(name).Groups[1].Value)), name);
        }
    }

    [TestCase("tank")]
    [TestCase("tank", "--reals")]
    [TestCase("follower", "--reals")]
    [TestCase("bus-schedule", "--set", "ENTRIES=16")]
    [TestCase("line-formation")]
    [TestCase("delivery", "--reals")]
    public void A_case_study_is_proved_and_its_examples_pass(string study, params string[] options)
    {
        var spec = Project.File($"specs/proofs/{study}.yaml");
        using var proof = new Proof(spec, options);
        proof.Outcome.Expect(0);
        Assert.That(proof.With("proved"), Is.Not.Empty);
        Run.Monitor("test", spec).Expect(0);
    }

    [Test]
    public void Delivery_is_refuted_with_a_clearance_under_two_betas_and_an_epsilon()
    {
        using var proof = new Proof(Project.File("specs/proofs/delivery.yaml"), "--reals", "--set", "CLEARANCE=2.9");
        Assert.That(proof.With("proved"), Is.EqualTo(["prove claims_are_clear"]));
        Assert.That(proof.ExpectReplay("robots_are_apart"), Is.EqualTo(1));
    }

    [Test]
    public void The_reference_cases_have_their_expected_status()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(Project.Shared("proofs/cases.json")));
        foreach (var one in cases.RootElement.EnumerateArray())
        {
            var settings = one.TryGetProperty("set", out var set)
                ? set.EnumerateArray().SelectMany(setting => new[] { "--set", setting.GetString()! })
                : [];
            string[] options = [.. settings, .. one.TryGetProperty("reals", out _) ? ["--reals"] : Array.Empty<string>()];

            // An entry that may stay open would take all the time that it is given.
            string[] limit = one.TryGetProperty("open", out _) ? ["--depth", "3"] : [];
            using var proof = new Proof(Project.Shared($"proofs/{one.GetProperty("spec")}"), [.. options, .. limit]);
            proof.Outcome.Expect(one.GetProperty("exit").GetInt32());
            if (one.TryGetProperty("refuted", out var refuted))
            {
                Assert.That(
                    proof.With("refuted"),
                    Is.EquivalentTo(refuted.EnumerateArray().Select(name => $"prove {name}")),
                    one.ToString()
                );
                refuted.EnumerateArray().ToList().ForEach(name => proof.ExpectReplay(name.GetString()!));
            }
        }
    }

    [GeneratedRegex("_at_([0-9]+)$")]
    private static partial Regex FailingStep();
}
