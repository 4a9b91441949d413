using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Transitions;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Prover;

/// <summary>The prover against the interpreter, on seeded random specs. <c>MONITOR_PROOF_SEEDS</c> asks for more of them.</summary>
internal sealed class RandomProofTests
{
    private const int Depth = 4;

    private static IEnumerable<int> Seeds =>
        Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("MONITOR_PROOF_SEEDS") ?? "6"));

    [TestCaseSource(nameof(Seeds))]
    public void What_is_proved_survives_every_short_run_and_what_is_refuted_replays(int seed)
    {
        var text = new RandomClaims(seed).Spec();
        using var proof = new Proof(text, "--depth", $"{Depth}", "--timeout", "3s");
        var monitor = new CompiledMonitor(Load(text));
        HashSet<string> broken = [];
        Search(monitor.Start(), 0);
        foreach (var name in proof.Obligations.Select(obligation => obligation.GetProperty("name").GetString()!))
        {
            if (proof.Of(name, "status") == "refuted")
            {
                Assert.That(proof.ExpectReplay(name), Is.LessThan(Depth), $"{name} in\n{text}");
            }
            else if (proof.Of(name, "status") == "proved")
            {
                Assert.That(broken, Does.Not.Contain(name), $"{name} is proved in\n{text}");
            }
        }

        // Every value of both inputs, a second apart or at the same time.
        void Search(MonitorRun before, int step)
        {
            for (var choice = 0; choice < (step == 0 ? 4 : 8) && step < Depth; choice++)
            {
                var run = before.Fork();
                Step(run, before.NowUs + (choice >> 2) * 1_000_000L, choice);
                var fired = monitor
                    .Spec.Triggers.Where(trigger => run.Tallies[trigger.Index].Current == Verdict.Fired)
                    .Select(trigger => trigger.Name)
                    .ToList();
                if (!fired.Contains("given"))
                {
                    broken.UnionWith(fired);
                    Search(run, step + 1);
                }
            }
        }
    }

    [TestCaseSource(nameof(Seeds))]
    public void The_transition_system_computes_what_the_interpreter_does_on_long_runs(int seed)
    {
        var text = new RandomClaims(seed).Spec();
        var program = Compiler.Lower(Load(text).Spec, new() { Traces = true });
        var model = new SpecModel(program.Spec, overReals: false, withFaults: true, CancellationToken.None);
        var stepper = new Stepper(
            model.System,
            [
                .. model.Watches.Select(watch => watch.Fires),
                .. model.System.Columns.Select(column => column.Term),
                .. model.Faults.Select(fault => fault.When),
            ]
        );
        var (run, random, faulted) = (new CompiledMonitor(program).Start(), new Random(seed), new HashSet<SourceSpan>());
        for (var step = 0; step < 200; step++)
        {
            // No window here holds more steps than the prover keeps.
            var (gap, choice) = (step % 4 == 0 ? 1_000_000L : random.Next(3) * 500_000L, random.Next(4));
            Step(run, run.NowUs + gap, choice);
            Dictionary<Term, Scalar> values = new()
            {
                [model.Host.Slots[0].Values[0]] = Scalar.Of((choice & 1) != 0),
                [model.Host.Slots[1].Values[0]] = Scalar.Of((choice & 2) != 0),
            };
            values[model.Host.Gap ?? model.Host.Time] = new(ScalarType.Int64, gap);
            stepper.Try(values);
            Assert.That(
                model.Watches.Select(watch => stepper[watch.Fires].IsTrue),
                Is.EqualTo(run.Tallies.Select(tally => tally.Current == Verdict.Fired)),
                $"step {step} of\n{text}"
            );
            foreach (var column in model.System.Columns.Where(column => !column.IsInput))
            {
                Assert.That(
                    stepper[column.Term].Bits,
                    Is.EqualTo(run.Read(program.System.Signals.First(signal => signal.Name == column.Name))!.Leaves[0].Bits),
                    $"{column.Name} at {step} of\n{text}"
                );
            }

            faulted.UnionWith(model.Faults.Where(fault => stepper[fault.When].IsTrue).Select(fault => fault.Site.Span));
            stepper.MoveOn();
        }

        Assert.That(faulted, Is.EquivalentTo(run.Finish().Faults.Select(fault => fault.Site.Span).Distinct()), text);
    }

    private static StepProgram Load(string text)
    {
        using var scratch = new Scratch();
        var loaded = Compiler.Load(SourceFile.Read(scratch.Write("spec.yaml", $"monitor: random\n{text}")), new(_ => Dialect.BuiltIn));
        return loaded.Flight ?? throw new InvalidOperationException($"{string.Join('\n', loaded.Diagnostics)}\n{text}");
    }

    private static void Step(MonitorRun run, long timeUs, int inputs)
    {
        run.AdvanceTo(timeUs);
        run.Monitor.Leaves.ToList().ForEach(leaf => run.Write(leaf, Scalar.Of((inputs >> leaf.Index & 1) != 0)));
        run.Commit();
    }

    private sealed class RandomClaims(int seed)
    {
        private readonly Random random = new(seed);

        public string Spec() =>
            $$"""
                inputs: {p: bool, q: bool}
                streams:
                  a: {type: int32, is: "{{random.Next(3)}} fby {{Number(2)}}"}
                  b: {type: int32, is: "{{random.Next(3)}} fby {{Number(2)}}"}
                  mean: "mean_over[0, {{Pick("2", "5", "2s")}}](a / 10.0)"
                machines:
                  mode:
                    initial: calm
                    states:
                      calm: { {{Pick("unless", "until")}}: [{if: "{{Truth(1)}}", then: busy}] }
                      busy: {}
                assume:
                  given: "p or {{Truth(1)}}"
                prove:
                {{string.Join('\n', Enumerable.Range(0, 6).Select(i => $"  claim{i}: \"{Claim()}\""))}}
                """;

        private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        // Claims that share a part are true more often than chance would make them.
        private string Claim() =>
            (Truth(1), random.Next(4)) switch
            {
                (var part, 0) => $"once{Window()}({part}) implies once{Window()}({part})",
                (var part, 1) => $"historically{Window()}({part}) or not {part} or {Pick("mode.busy", "mode.calm")}",
                (_, 2) => $"{Pick("a", "b")} {Pick("!=", "<=", ">")} {random.Next(-2, 9)}",
                (var part, _) => $"{part} or {Truth(2)} or {Truth(2)}",
            };

        private string Window() => Pick("", "[0, 1]", "[0, 3]", "[1, 2]", "[2, 2]", "[0, 1s]", "[1s, 2s]", "[2s, 3s]", "[1s, inf]");

        private string Truth(int depth) =>
            (depth == 0 ? 0 : random.Next(9)) switch
            {
                0 => Pick("p", "q", "(not q)"),
                1 => $"({Truth(depth - 1)} {Pick("and", "or", "xor", $"since{Window()}")} {Truth(depth - 1)})",
                2 => $"{Pick("previous", "rising", "changed", $"once{Window()}", $"historically{Window()}")}({Truth(depth - 1)})",
                3 => $"held({Truth(depth - 1)}, {Pick("1", "2s")})",
                4 => $"restart(once{Window()}({Truth(depth - 1)}), {Truth(0)})",
                5 => $"activate(once{Window()}({Truth(depth - 1)}), {Truth(0)}, false)",
                _ => $"({Number(depth - 1)} {Pick("<", "<=", "==", "!=")} {Number(depth)})",
            };

        private string Number(int depth) =>
            (depth == 0 ? 0 : random.Next(1, 9)) switch
            {
                0 => Pick("a", "b", "a", "b", "int32(p)"),
                1 => $"({Number(depth - 1)} {Pick("+", "-", "&", "|", "^")} {Number(depth - 1)})",
                2 or 3 => $"({Number(depth - 1)} {Pick("+", "+", "*", "/", "%", ">>", "<<")} {Pick("1", "2", "3", "2000000000")})",
                4 => $"(if {Truth(depth - 1)} then {Number(depth - 1)} else {random.Next(5)})",
                5 => $"{Pick("min", "max")}({Number(depth - 1)} + 1, {random.Next(6)})",
                6 => $"{Pick("sum", "min", "max")}_over[0, {Pick("1", "2", "1s")}]({Number(depth - 1)})",
                7 => $"int32({Pick("int8", "uint8")}({Number(depth - 1)} - 100))",
                _ => $"[3, 1, 4][{Number(depth - 1)}]",
            };
    }
}
