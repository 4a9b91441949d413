using System.Text;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Checking;

/// <summary>Each spec marks the span of its one diagnostic with « and ».</summary>
internal sealed class DiagnosticTests
{
    private const string Inputs = "inputs: {p: bool, x: int32, big: uint64, f: float, d: duration, a: 'uint8[3]'}\n";

    [TestCase("x + «volts»", "nothing is named 'volts'")]
    [TestCase("«bgi» > 1", "Did you mean 'big'?")]
    [TestCase("x + «p»", "'+' needs a number")]
    [TestCase("«x + big»", "int64(...) or uint64(...)")]
    [TestCase("«big * f»", "Cast the uint64 with double(...)")]
    [TestCase("«d > 3»", "as in 3s")]
    [TestCase("«d * 1.5»", "scale by integers")]
    [TestCase("«x» and p", "needs a bool")]
    [TestCase("«f» & 1", "needs an integer")]
    [TestCase("x «=» 1", "Write '==' to compare")]
    [TestCase("(x + 1«»", "expected ')'")]
    [TestCase("x > 3 «s»", "as in 3s")]
    [TestCase("x > 3«sec»", "no unit of time")]
    [TestCase("d > «0.5us»", "whole number of microseconds")]
    [TestCase("x «\u2212» 1", "typographic dash")]
    [TestCase("«\u201C»x > 1\u201D", "typographic quote")]
    [TestCase("p since p «until»[0, 1] p", "do not chain")]
    [TestCase("a[«3»]", "outside uint8[3]")]
    [TestCase("all(a[«i + 1»] > 0 for i in 0..3)", "the index 3 is outside")]
    [TestCase("all(a[i] > 0 for i in 0..«x»)", "must be a constant")]
    [TestCase("«min(a[i] for i in 0..0)»", "empty")]
    [TestCase("«eventually(p)»", "needs a finite interval")]
    [TestCase("always«[1, inf]»(p)", "needs a finite interval")]
    [TestCase("once«[3, 2]»(p)", "ends before it starts")]
    [TestCase("once«[1, 2s]»(p)", "mixes steps and time")]
    [TestCase("once[0, «x»](p)", "must be a constant")]
    [TestCase("once«[0, 2 by f]»(p)", "integer stream")]
    [TestCase("sum_over«[1, 2]»(x)", "starts at 0")]
    [TestCase("false fby «next(p)»", "depends on the future")]
    [TestCase("int32(«next(p)»)", "depends on the future")]
    [TestCase("restart(«next(p)», p)", "depends on the future")]
    [TestCase("«drop(2, [1] ++ x)»", "cannot skip 2")]
    [TestCase("fresh(«x + 1»)", "name of an input")]
    [TestCase("«histroically»(p)", "Did you mean 'historically'?")]
    [TestCase("«clamp(x, 1)»", "clamp(x, low, high)")]
    [TestCase("«distance_m(f, f, f)»", "distance_m(lat1, lon1, lat2, lon2)")]
    [TestCase("«delta(p)»", "library node")]
    [TestCase("«[1, 2] ++ x»", "Quote the whole expression")]
    [TestCase("«! p»", "Write 'not'")]
    [TestCase("«*x»", "Quote the whole expression")]
    [TestCase("x +«» # one more", "YAML cuts a value at ' #'")]
    [TestCase("\"x + \\x78 + «y»\"", "nothing is named 'y'")]
    [TestCase("'x +\n    «y»'", "nothing is named 'y'")]
    [TestCase(">-\n    x +\n      x +\n\n    «y» + x", "nothing is named 'y'")]
    [TestCase("|\n    x +\n    «y»", "nothing is named 'y'")]
    public void A_bad_expression_is_marked_where_it_is_wrong(string expression, string said) =>
        AssertOne($"{Inputs}streams:\n  s: {expression}", said);

    [TestCase("«trigers»: {}", "Did you mean 'triggers'?")]
    [TestCase("streams:\n  s: 1\n  «s»: 2", "is repeated")]
    [TestCase("inputs: {x: int32}\nstreams: {«x»: 1}", "already an input")]
    [TestCase("inputs: {«time»: int32}", "built in")]
    [TestCase("inputs: {x: «flaot»}", "Did you mean 'float'?")]
    [TestCase("inputs:\n  «x»: {unit: m}", "has no type")]
    [TestCase("inputs:\n  x: {type: uint8, default: «300»}", "300 does not fit uint8")]
    [TestCase("inputs: {x: int32}\ntriggers:\n  t: {when: «min(x», 1) > 0}", "splits this value at the comma")]
    [TestCase("inputs: «{x: uint8[3]}»", "Quote the whole expression")]
    [TestCase("streams:\n«\t»s: 1", "a tab")]
    [TestCase("description:«\u00A0»none\nstreams: {}", "non-breaking space")]
    [TestCase("«`»``", "Markdown fence")]
    [TestCase("triggers:\n  t: {when: true, severity: «warn»}", "Did you mean 'warning'?")]
    [TestCase("triggers:\n  t: {when: true, «require»: true}", "both 'when' and 'require'")]
    [TestCase("step: {inputs: [«y»]}\ninputs: {x: int32}", "no input is named 'y'")]
    [TestCase("format: «2»", "reads format 1")]
    [TestCase("import: [«absent.yaml»]", "no such file")]
    [TestCase("streams:\n  «a»: b + 1\n  b: a * 2", "a -> b -> a")]
    [TestCase("streams:\n  «a»: b\n  b: a", "a -> b -> a")]
    [TestCase("streams:\n  «a»: next(a)", "the future and on itself")]
    [TestCase("constants:\n  A: B\n  B: «A»", "A -> B -> A")]
    [TestCase("constants:\n  N: {is: 3, tunable: true}\ninputs:\n  x: int32[«N»]", "which is tunable")]
    [TestCase("types:\n  T: {struct: {t: «T»}}", "contains itself")]
    [TestCase("types:\n  T: {size: 4, struct: {«v»: double}}", "outside the 4 bytes")]
    [TestCase("types:\n  P: {refine: int32, where: it < 9}\nconstants:\n  C: {type: P, is: «9»}", "breaks its type's refinement")]
    [TestCase("types:\n  M: {enum: {auto: 1}}\nstreams:\n  s: M.«atuo»", "Did you mean 'auto'?")]
    [TestCase("types:\n  B: {struct: {t: int8, v: int8}}\nstreams:\n  s: «B(t = 1)»", "lacks v")]
    [TestCase("inputs:\n  x: {mavlink: «ATITUDE».roll}", "Did you mean 'ALTITUDE' or 'ATTITUDE'?")]
    [TestCase("inputs:\n  x: {mavlink: ATTITUDE.«rol»}", "Did you mean 'roll'?")]
    [TestCase("inputs:\n  x:\n    type: bool\n    dataflash: «once(BAT.Volt > 1)»", "a binding has no memory")]
    [TestCase("inputs:\n  x: {type: int32, «per_vehicle»: true}", "no fleet")]
    [TestCase("inputs: {p: bool}\nprove:\n  c: «next(p)»", "cannot use a future operator")]
    [TestCase("nodes:\n  f: {params: {x: int32}, returns: «f(x)»}", "f -> f")]
    [TestCase("nodes:\n  f: {params: {x: int32}, returns: x + «y»}", "nothing is named 'y'")]
    [TestCase("inputs:\n  «x»: {type: int32, model: y}\nstreams: {y: x + 1}", "x -> y -> x")]
    [TestCase("machines:\n  m2: {initial: «b», states: {a: {}}}", "has no state 'b'")]
    [TestCase(
        "machines:\n  k:\n    initial: a\n    states:\n      a: {unless: [{if: true, then: b}]}\n      b: {«until»: [{if: true, then: a}]}",
        "both 'unless' and 'until'"
    )]
    [TestCase(
        "machines:\n  «k»:\n    initial: a\n    outputs: {o: {initial: 0}}\n    states:\n      a: {set: {o: 1}, unless: [{if: o > 0, then: a}]}",
        "k -> o -> k"
    )]
    [TestCase(
        "inputs: {x: int32}\ntriggers: {t: x > 0}\nexamples:\n  e: {records: [{x: 1}], fires: {«u»: [0s]}}",
        "no trigger is named 'u'"
    )]
    public void A_bad_declaration_is_marked_where_it_is_wrong(string spec, string said) => AssertOne(spec, said);

    [TestCase("inputs: {x: int32}\ntriggers:\n  t: «age(x)» > 1s", "silence makes no steps")]
    [TestCase("inputs:\n  v: {mavlink: «SYS_STATUS.voltage_battery» / 1000.0}", "where voltage_battery != 65535")]
    [TestCase("machines:\n  k: {initial: a, states: {a: {}, «b»: {}}}", "no transition leads")]
    public void A_doubtful_spec_gets_a_warning(string spec, string said) => AssertOne(spec, said, isError: false);

    [Test]
    public void One_run_lists_errors_of_every_stage()
    {
        var found = Specs
            .Load(
                """
                colour: red
                inputs: {x: int32}
                streams:
                  late: [0] ++ x
                  cut: x +
                  typed: x and true
                  a: b + 1
                  b: a + 1
                triggers: {t: y > 0}
                """
            )
            .Diagnostics;
        Assert.That(found.Select(diagnostic => diagnostic.Span.Line), Is.EqualTo([2, 5, 6, 7, 8, 10]));
    }

    [Test]
    public void A_diagnostic_shows_its_place_its_line_and_a_caret()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("m.yaml", Specs.Whole("inputs: {volts: double}\ntriggers:\n  low: vlots < 10 # \u202E"));
        Assert.That(
            Run.Monitor("check", path).Expect(2).Error,
            Is.EqualTo(
                $"""
                {path}:4:8: error: nothing is named 'vlots'
                  4 |   low: vlots < 10 # \u202e
                    |        ^~~~~
                    = Did you mean 'volts'?
                {path}: 1 error

                """
            )
        );
    }

    [Test]
    public void A_spec_gives_the_same_result_however_it_was_saved(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32")] string name,
        [Values] bool marked,
        [Values("\n", "\r\n", "\r")] string end
    )
    {
        using var scratch = new Scratch();
        var encoding = Encoding.GetEncoding(name);
        var text = Specs.Whole("inputs: {x: int32}\ntriggers:\n  t:\n    text: Caf\u00e9\n    when:\tx > 1").ReplaceLineEndings(end);
        var spec = scratch.Write("m.yaml", [.. marked || name == "utf-32" ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        var trigger = Run.Monitor("replay", spec, scratch.Write("in.csv", "time,x\n0,1\n1,2\n"), "--json", "-")
            .Expect(1)
            .Json.GetProperty("runs")[0]
            .GetProperty("triggers")[0];
        Assert.That((trigger.GetProperty("fired_steps").GetInt32(), trigger.GetProperty("text").GetString()), Is.EqualTo((1, "Caf\u00e9")));
    }

    private static void AssertOne(string marked, string said, bool isError = true)
    {
        var whole = Specs.Whole(marked);
        var found = Specs.Load(marked.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal)).Diagnostics;
        Assert.That(found, Has.Count.EqualTo(1), () => string.Join('\n', found));
        Assert.That(found[0].ToString(), Does.Contain(said));
        Assert.That(
            (found[0].IsError, found[0].Span.Start, found[0].Span.End),
            Is.EqualTo((isError, whole.IndexOf('«', StringComparison.Ordinal), whole.IndexOf('»', StringComparison.Ordinal) - 1)),
            found[0].ToString()
        );
    }
}
