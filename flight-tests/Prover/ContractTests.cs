namespace FlightMonitor.Tests.Prover;

internal sealed class ContractTests
{
    private const string Share = """
        nodes:
          share:
            params: {whole: int32, parts: int32}
            returns: whole / parts
            rely: parts > 0 and whole >= 0
            guarantee: result >= 0

        """;

    [Test]
    public void A_node_is_proved_once_and_each_call_must_meet_its_rely()
    {
        using var proof = new Proof(
            Share + "inputs: {n: uint8}\nstreams:\n  safe: share(100, n + 1)\n  rash: share(100, n)\nprove: {positive: safe >= 0}"
        );
        Assert.That(proof.With("proved"), Is.EqualTo(["prove positive", "rely safe.share", "guarantee share"]));
        Assert.That(proof.With("refuted"), Is.EqualTo(["rely rash.share"]));
        Assert.That(File.ReadAllText(proof.Of("rash.share", "counterexample")), Is.EqualTo("time_us,n\n0,0\n"));
    }

    [Test]
    public void A_guarantee_is_refuted_over_the_nodes_own_parameters_even_if_no_call_breaks_it()
    {
        using var proof = new Proof(
            "nodes:\n  twice: {params: {v: int32}, returns: 2 * v, rely: v > 0, guarantee: result > v}\ninputs: {n: uint8}\nprove:\n  grows: twice(n + 1) > n"
        );
        Assert.That(proof.With("refuted"), Is.EqualTo(["guarantee twice"]));
        Assert.That(proof.Of("grows", "status"), Is.EqualTo("proved"));
        Assert.That(File.ReadAllText(proof.Of("twice", "counterexample")), Does.StartWith("time_us,v\n"));
    }

    [Test]
    public void A_node_that_nothing_calls_is_still_proved()
    {
        using var proof = new Proof(Share);
        Assert.That(proof.With("proved"), Is.EqualTo(["guarantee share"]));
    }

    [Test]
    public void A_guarantee_that_holds_only_from_step_zero_is_not_used_for_a_call_that_starts_later()
    {
        using var proof = new Proof(
            """
            nodes:
              own_step: {params: {p: bool}, streams: {n: int64(0) fby n + 1}, returns: n, guarantee: result == step}
            inputs: {on: bool}
            streams:
              counted: activate(own_step(on), on, 0)
            prove: {in_step: on implies counted == step}
            """
        );
        Assert.That(proof.ExpectReplay("in_step"), Is.EqualTo(1));
    }

    // Each guarantee holds for the node alone, or at the first call, and not at the second.
    [TestCase("x: float, k: any", "count_over[0, k](x > 0)", "result <= 3", "int32(2)", "2us", "second <= 3")]
    [TestCase(
        "x: float, k: any",
        "double(x + k) + double(count_over[0, k](false))",
        "x == 16777216 implies result == x",
        "1",
        "int32(1)",
        "f == 16777216 implies second == f"
    )]
    [TestCase(
        "x: float, k: any",
        "double(x + k[0])",
        "x == 16777216 and k[0] == 1 implies result > x",
        "[n, n]",
        "[1, 2]",
        "f == 16777216 implies second > f"
    )]
    [TestCase(
        "x: float, k: bool",
        "int64((if k then 2 else 3) * 2000000000) + int64(x > 0)",
        "result < 3000000000",
        "n > 0",
        "true",
        "second < 3000000000"
    )]
    public void A_guarantee_is_not_used_for_a_call_whose_constants_change_its_meaning(
        string parameters,
        string returns,
        string guarantee,
        string first,
        string second,
        string claim
    )
    {
        using var proof = new Proof(
            $$"""
            nodes:
              made: {params: { {{parameters}} }, returns: "{{returns}}", guarantee: "{{guarantee}}"}
            inputs: {f: float, n: int32}
            streams:
              first: made(f, {{first}})
              second: made(f, {{second}})
            prove: {leans: "{{claim}}"}
            """
        );

        Assert.That(proof.With("proved"), Has.Some.StartsWith("guarantee made"));
        Assert.That(proof.With("refuted"), Does.Contain("prove leans"));
        proof.ExpectReplay("leans");
    }

    [Test]
    public void A_refined_input_is_assumed_and_a_refined_stream_is_shown()
    {
        using var proof = new Proof(
            """
            types: {Unit: {refine: double, where: 0 <= it <= 1}}
            inputs: {a: Unit, b: Unit}
            streams:
              rest: {type: Unit, is: 1 - a}
              both: {type: Unit, is: a + b}
            """
        );
        Assert.That(proof.With("proved"), Is.EqualTo(["refinement rest"]));
        Assert.That(proof.With("refuted"), Is.EqualTo(["refinement both"]));
    }

    [Test]
    public void Faults_count_only_where_a_value_is_used()
    {
        using var proof = new Proof(
            Share
                + """
                inputs: {n: uint8, row: "int32[4]"}
                triggers:
                  guarded: n != 0 and share(9, n) > 1
                  looked_up: row[n] > 0
                  soon: {require: "eventually[0, 1s](row[0] + 1 > 0)"}
                """,
            "--faults"
        );
        Assert.That(proof.With("proved"), Does.Contain("fault division at 5:14"));
        Assert.That(
            proof.With("refuted").Where(name => name.StartsWith("fault", StringComparison.Ordinal)),
            Is.EquivalentTo(["fault index at 11:14", "fault overflow at 12:38"])
        );
        Assert.That(proof.ReplayRun("index at 11:14").GetProperty("faults").GetInt32(), Is.Positive);
    }

    [Test]
    public void A_counter_that_saturates_cannot_overflow_and_one_that_does_not_stays_unknown()
    {
        using var proof = new Proof(
            "streams:\n  held_back: 0 fby min(held_back + 1, 1000)\n  free: 0 fby free + 1",
            "--faults",
            "--depth",
            "6"
        );
        Assert.That(proof.With("proved"), Is.EqualTo(["fault overflow at 3:24"]));
        Assert.That(proof.With("unknown"), Is.EqualTo(["fault overflow at 4:15"]));
    }

    [Test]
    public void A_tunable_is_any_value_of_its_type_and_may_change_in_flight()
    {
        using var proof = new Proof(
            """
            types: {Limit: {refine: int32, where: 1 <= it <= 50}}
            constants: {CAP: {type: Limit, is: 10, tunable: true}}
            inputs: {x: int32}
            streams: {y: "min(x, CAP)"}
            prove: {under_type: y <= 50, under_default: y <= 10, under_five: y <= 5, steady: not changed(CAP)}
            """,
            "--depth",
            "3"
        );
        Assert.That(proof.With("proved"), Is.EqualTo(["prove under_type"]));
        Assert.That(proof.ExpectReplay("under_five"), Is.Zero);
        var setting = proof.Of("under_default", "detail").Split("--set ")[1].Split(',')[0];
        Assert.That(proof.Replay("under_default", "--set", setting).Keys, Does.Contain("under_default"));
        Assert.That(proof.Of("steady", "detail"), Does.Contain("in flight"));
    }
}
