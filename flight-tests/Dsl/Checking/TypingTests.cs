using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

internal sealed class TypingTests
{
    [TestCase("2147483648", "int64")]
    [TestCase("9223372036854775808", "uint64")]
    [TestCase("u8 & 1", "uint8")]
    [TestCase("u8 & 256", "int32")]
    [TestCase("u8 + u8", "int32")]
    [TestCase("u32 + 1", "uint32")]
    [TestCase("u32 + -1", "int64")]
    [TestCase("u32 + i32", "int64")]
    [TestCase("i32 + f", "double")]
    [TestCase("u8 + f", "float")]
    [TestCase("f * 0.1", "float")]
    [TestCase("f * (1 / 3.0)", "float")]
    [TestCase("f + 1e300", "double")]
    [TestCase("u64 / 2.0", "double")]
    [TestCase("sqrt(f)", "float")]
    [TestCase("i32 ** 2", "double")]
    [TestCase("f + (if p then 1 else 2.5)", "float")]
    [TestCase("sum(u64 + i for i in 0..3)", "uint64")]
    [TestCase("'[u8, 300]'", "int32[2]")]
    [TestCase("(0 fby s) + u8", "int32")]
    [TestCase("(0 fby s) + u32", "uint32")]
    [TestCase("(0.0 fby s) * 0.9 + f", "float")]
    [TestCase("max(0 fby s, u8)", "uint8")]
    [TestCase("u8 fby s + 1", "int32")]
    [TestCase("0s fby s + 1s", "duration")]
    [TestCase("p or previous(s)", "bool")]
    [TestCase("0 fby t\n  t: s + f", "float")]
    [TestCase("t + f\n  t: 0 fby s", "float")]
    [TestCase("array(0 fby s[i] + u32 for i in 0..2)", "uint32[2]")]
    public void An_expression_has_the_type_that_the_manual_gives_it(string expression, string type)
    {
        var loaded = Specs.Load(
            $"inputs: {{p: bool, u8: uint8, i32: int32, u32: uint32, u64: uint64, f: float}}\nstreams:\n  s: {expression}"
        );
        Assert.That(loaded.Diagnostics, Is.Empty);
        Assert.That(loaded.Spec!.Body.Streams[0].Type.Name, Is.EqualTo(type));
    }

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
