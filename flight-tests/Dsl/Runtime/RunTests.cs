using System.Text.Json;
using System.Text.RegularExpressions;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Dsl.Runtime;

internal sealed class RunTests
{
    [Test]
    public void A_step_allocates_nothing()
    {
        var flight = Specs
            .Load(
                """
                step: {inputs: all, every: 10ms}
                inputs: {roll: {mavlink: ATTITUDE.roll}}
                triggers:
                  past: historically[1s, 2s](roll > 1) and mean_over[0, 1s](roll) > 1
                  later: {require: "roll < 1 implies eventually[0, 1s](rising(roll < 1) or once(roll < 1))", args: [roll]}
                """
            )
            .Flight!;
        var monitor = new CompiledMonitor(flight);
        var decoder = monitor.Compile(BindingPlan.Resolve(flight.Spec, SourceKind.Mavlink, Dialect.BuiltIn).Messages[0]);
        var (run, payload) = (monitor.Start(), new byte[decoder.Size]);
        Feed(0, 1000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Feed(1000, 100_000);
        Assert.That((GC.GetAllocatedBytesForCurrentThread() - before, run.Steps > 100_000), Is.EqualTo((0L, true)));

        void Feed(int first, int end)
        {
            for (var i = first; i < end; i++)
            {
                run.AdvanceTo(i * 20_000L);
                run.Feed(decoder, payload);
            }
        }
    }

    [Test]
    public void A_log_too_fast_for_the_flight_build_loses_no_verdict_and_names_the_rate_that_would_do(
        [Values("interpreter", "c")] string engine
    )
    {
        Project.Tool("cc");
        var csv = "time_ms,p\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"{i},{i == 2500}\n"));
        var slow = Replay(5);
        Assert.That(slow.GetProperty("triggers")[0].GetProperty("fired_steps").GetInt32(), Is.EqualTo(1500));
        var needed = Regex.Match(slow.GetProperty("warnings")[0].GetProperty("message").GetString()!, @"max_rate: (\d+)").Groups[1].Value;
        Assert.That(Replay(int.Parse(needed)).GetProperty("warnings").GetArrayLength(), Is.Zero);

        JsonElement Replay(int rate) =>
            Specs
                .Replay(
                    $"step: {{max_rate: {rate}}}\ninputs: {{p: bool}}\ntriggers:\n  t:\n    require: eventually[0, 1s](p)",
                    csv,
                    "--engine",
                    engine,
                    "--json",
                    "-"
                )
                .Json.GetProperty("runs")[0];
    }

    [TestCase("x / n > 1", 1)]
    [TestCase("n != 0 and x / n > 1", 0)]
    [TestCase("(if n == 0 then 0 else x / n) > 1", 0)]
    [TestCase("n != 0 and ratio(x, n) > 1", 0)]
    [TestCase("0 <= x / n < 5", 1)]
    [TestCase("x / n in [1, 2, 3, 4, 5]", 1)]
    [TestCase("x * 2147483647 > [1, 2][x]", 2)]
    public void A_fault_counts_once_and_only_where_its_value_is_used(string condition, int faults)
    {
        var spec =
            $"nodes:\n  ratio: {{params: {{a: int32, b: int32}}, returns: a / b}}\ninputs: {{x: int32, n: int32}}\ntriggers:\n  t: {condition}";
        var warnings = Specs
            .Replay(spec, "time,x,n\n0,7,0\n", "--json", "-")
            .Json.GetProperty("runs")[0]
            .GetProperty("warnings")
            .EnumerateArray();
        Assert.That(warnings.Sum(warning => warning.GetProperty("count").GetInt32()), Is.EqualTo(faults));
    }

    [Test]
    public void A_struct_arrives_only_when_each_of_its_parts_has() =>
        Assert.That(
            Specs.Column(
                Specs
                    .Replay(
                        "step: {every: 1s}\ntypes: {B: {struct: {u: int8, v: int8}}}\ninputs: {b: B}\ntriggers: {t: b.v == 0}",
                        "time,b.u,b.v\n0,1,\n1,,2\n",
                        "--trace",
                        "-"
                    )
                    .Out,
                "t"
            ),
            Is.EqualTo("_ false")
        );

    [Test]
    public void An_episode_keeps_the_arguments_of_its_first_step_and_says_when_it_was_decided()
    {
        var episode = Specs
            .Replay(
                "inputs: {x: int32, late: int32}\ntriggers:\n  t:\n    require: always[0, 3](x < 4)\n    args: [x, late]",
                "time,x,late\n0,1,\n1,2,5\n2,9,5\n",
                "--json",
                "-"
            )
            .Json.GetProperty("runs")[0]
            .GetProperty("triggers")[0]
            .GetProperty("episodes")[0];
        Assert.That((episode.GetProperty("last_step").GetInt32(), episode.GetProperty("decided_step").GetInt32()), Is.EqualTo((2, 2)));
        Assert.That(JsonSerializer.Serialize(episode.GetProperty("args")), Is.EqualTo("""{"x":1,"late":null}"""));
    }
}
