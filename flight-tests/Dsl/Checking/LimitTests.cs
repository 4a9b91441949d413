using FlightMonitor.Dsl;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

internal sealed class LimitTests
{
    [TestCaseSource(typeof(OversizedSpecs), nameof(OversizedSpecs.Names))]
    public void A_spec_past_a_limit_is_refused_at_its_line(string name)
    {
        using var scratch = new Scratch();
        var (body, said) = OversizedSpecs.All[name];
        Assert.That(
            Run.Monitor("check", scratch.Write("m.yaml", Specs.Whole(body()))).Expect(2).Error,
            Does.Contain(said).And.Match(@"m\.yaml(:\d+:\d+)?: ")
        );
    }

    [Test]
    public void Files_that_import_one_another_are_named()
    {
        using var scratch = new Scratch();
        scratch.Write("b.yaml", "import: [a.yaml]\n");
        Assert.That(
            Run.Monitor("check", scratch.Write("a.yaml", Specs.Whole("import: [b.yaml]"))).Expect(2).Error,
            Does.Contain("a.yaml -> b.yaml -> a.yaml")
        );
    }

    [Test]
    public void A_spec_just_inside_the_limits_runs()
    {
        var chain = string.Concat(Enumerable.Range(0, Limits.DefinitionChain - 10).Select(i => $"  s{i}: s{i + 1} + 1\n"));
        var nested = new string('(', Limits.Nesting - 5) + "x" + new string(')', Limits.Nesting - 5);
        var spec =
            $"inputs: {{x: int32}}\nstreams:\n{chain}  s{Limits.DefinitionChain - 10}: {nested}{string.Concat(Enumerable.Repeat(" + x", 700))}\ntriggers: {{t: s0 < 0}}";
        Assert.That(
            Specs.Column(Specs.Replay(spec, "time,x\n0,1\n", "--trace", "-").Expect().Out, "s0"),
            Is.EqualTo($"{Limits.DefinitionChain - 10 + 701}")
        );
    }
}
