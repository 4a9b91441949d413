using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

/// <summary>Where a name gets its meaning: <c>--set</c>, imports and the library.</summary>
internal sealed class NameTests
{
    [Test]
    public void A_setting_keeps_a_decimal_constant_decimal() =>
        Assert.That(
            Specs.Column(
                Specs
                    .Replay(
                        "constants: {K: 0.5}\ninputs: {x: int32}\nstreams: {y: x / K}\ntriggers: {t: y < 0}",
                        "time,x\n0,3\n",
                        "--set",
                        "K=2",
                        "--trace",
                        "-"
                    )
                    .Out,
                "y"
            ),
            Is.EqualTo("1.5")
        );

    [TestCase("RESERV=1", "Did you mean 'RESERVE'?")]
    [TestCase("RESERVE=true", "this is bool")]
    [TestCase("RESERVE", "write NAME=VALUE")]
    public void A_bad_setting_is_refused(string setting, string said) =>
        Assert.That(
            Run.Monitor("check", Project.File("specs/examples/battery.yaml"), "--set", setting).Expect(2).Error,
            Does.Contain(said)
        );

    [Test]
    public void An_import_brings_types_constants_and_nodes_once_however_often_it_is_named()
    {
        using var scratch = new Scratch();
        scratch.Write("lib/base.yaml", "constants: {N: 2}\ntypes: {Pair: 'int8[N]'}\n");
        scratch.Write("lib/sums.yaml", "import: [base.yaml]\nnodes:\n  total:\n    params: {v: Pair}\n    returns: v[0] + v[1]\n");
        var spec = scratch.Write(
            "m.yaml",
            Specs.Whole("import: [lib/sums.yaml, lib/base.yaml]\ninputs: {v: Pair}\nstreams: {s: total(v) * N}\ntriggers: {t: s < 0}")
        );
        Assert.That(
            Specs.Column(Run.Monitor("replay", spec, scratch.Write("in.csv", "time,v[0],v[1]\n0,3,4\n"), "--trace", "-").Expect().Out, "s"),
            Is.EqualTo("14")
        );
    }

    [Test]
    public void A_users_name_hides_a_library_node_but_not_from_the_library() =>
        Assert.That(
            Specs.Column(
                Specs
                    .Replay(
                        """
                        nodes:
                          radians: {params: {x: double}, returns: 0.0}
                        inputs: {rate: double}
                        streams:
                          km: round(distance_m(0, 0, rate, 0) / 1000) + radians(rate)
                        triggers: {t: km < 0}
                        """,
                        "time,rate\n0,1\n",
                        "--trace",
                        "-"
                    )
                    .Expect()
                    .Out,
                "km"
            ),
            Is.EqualTo("111")
        );
}
