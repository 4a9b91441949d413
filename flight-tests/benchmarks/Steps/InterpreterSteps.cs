using System.Diagnostics;
using System.Runtime.CompilerServices;
using FlightMonitor.Benchmarks.Harness;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.CodegenC;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Benchmarks.Steps;

/// <summary>Times are the least of many short passes, which leaves out the interruptions.</summary>
internal sealed unsafe class InterpreterSteps : IBenchmark
{
    private const int Passes = 40;

    public string Name => "interpreter";

    public string Summary => "A step of the interpreter, against our own C";

    public void Run(Bench bench)
    {
        foreach (
            var formula in new Formula[]
            {
                new("plain", 0),
                new("historically", 1000),
                new("since", 1000),
                new("nested", 1000),
                new("until", 1000),
            }
        )
        {
            var host = StepHost.Ours(bench, formula);
            var program = Compiler.Lower(Load(new("m.yaml", formula.Spec)).Spec, new() { AssumesArrival = true });
            foreach (var (input, bits) in formula.Inputs())
            {
                var (c, firings) = host.Mean(bits);
                var (monitor, own) = (new CompiledMonitor(program), new bool[bits.Length]);
                var took = Enumerable.Range(0, Passes).Min(_ => Pass(monitor, bits, own));
                Bench.Require(own.SequenceEqual(firings), $"The engines differ for {formula.Text} on {input}.");
                Row($"{formula.Text}, {input}", took, Math.Min(c, host.Mean(bits).Nanoseconds));
            }
        }

        foreach (var pack in new[] { "copter", "px4" })
        {
            var program = Load(Compiler.Open(pack));
            var (interpreted, compiled) = (new CompiledMonitor(program), new CompiledMonitor(program, CEngine.Compile));
            var snapshots = Snapshots(interpreted);
            var passes = Enumerable
                .Range(0, Passes)
                .Select(_ => (Own: Pass(interpreted, snapshots), C: Pass(compiled, snapshots)))
                .ToList();
            Bench.Require(passes[0].Own.Verdicts == passes[0].C.Verdicts, $"The engines differ for {pack}.");
            Row(
                $"the {pack} pack, {program.Spec.Triggers.Count} triggers",
                passes.Min(pass => pass.Own.Nanoseconds),
                passes.Min(pass => pass.C.Nanoseconds)
            );
        }
    }

    private static void Row(string what, double own, double c) => Bench.Row(what, own, "ns", $"C {c:0.00} ns: {own / c:0.00}x (target 2x)");

    private static StepProgram Load(SourceFile file) => Compiler.Load(file, new(_ => Dialect.BuiltIn)).Flight!;

    private static byte[] Room(CompiledMonitor monitor, Root root) => new byte[monitor.Layout.SizeOf(root.Type)];

    // What step-host.c and a monitor's step function do together.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Pass(CompiledMonitor monitor, byte[] bits, bool[] firings)
    {
        var (code, watch, storage) = (monitor.FirstCode, monitor.Program.Watches[0], monitor.Program.Storage);
        var (advance, take) = (code.Advance, code.Takes[0]);
        fixed (
            byte* state = Room(monitor, storage.State),
                inputs = Room(monitor, storage.Inputs)
        )
        {
            var values = inputs + monitor.Leaves[0].Offset;
            var verdict = state + monitor.Layout.OffsetOf(watch.Verdict ?? watch.Report["verdict"]);
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < bits.Length; i++)
            {
                (values[0], values[1]) = ((byte)(bits[i] & 1), (byte)(bits[i] >> 1));
                advance(state, inputs, 0);
                var fired = take is null && *verdict == (byte)Verdict.Fired;
                while (take is not null && take(state, inputs))
                {
                    fired |= *verdict == (byte)Verdict.Fired;
                }

                firings[i] = fired;
            }

            return Stopwatch.GetElapsedTime(start).TotalNanoseconds / bits.Length;
        }
    }

    // Every input has arrived, and one part changes from each step to the next, as in a log.
    private static byte[][] Snapshots(CompiledMonitor monitor)
    {
        var (random, storage, inputs) = (new Random(1), monitor.Program.Storage, Room(monitor, monitor.Program.Storage.Inputs));
        fixed (
            byte* state = Room(monitor, storage.State),
                start = inputs
        )
        {
            monitor.FirstCode.Reset(state, start);
        }

        inputs.AsSpan(monitor.Layout.OffsetOf(storage.Inputs["seen"]), (int)monitor.Layout.SizeOf(storage.Inputs["seen"].Type)).Fill(1);
        return
        [
            .. Enumerable
                .Range(0, 256)
                .Select(_ =>
                {
                    var leaf = monitor.Leaves[random.Next(monitor.Leaves.Count)];
                    (
                        leaf.Type.IsFloating
                            ? Scalar.OfReal(leaf.Type, random.NextDouble() * 20)
                            : new(leaf.Type, random.Next(leaf.Type == ScalarType.Bool ? 2 : 20))
                    ).Write(inputs.AsSpan(leaf.Offset));
                    return inputs.ToArray();
                }),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Nanoseconds, string Verdicts) Pass(CompiledMonitor monitor, byte[][] snapshots)
    {
        const int Steps = 1 << 14;
        var (code, memory, place) = (
            monitor.FirstCode,
            Room(monitor, monitor.Program.Storage.State),
            monitor.Program.Storage.State["verdict"]
        );
        Command[] takes = [.. code.Takes.OfType<Command>()];
        fixed (byte* state = memory)
        {
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < Steps; i++)
            {
                fixed (byte* inputs = snapshots[i % snapshots.Length])
                {
                    code.Advance(state, inputs, i * 20_000L);
                    foreach (var take in takes)
                    {
                        while (take(state, inputs)) { }
                    }
                }
            }

            var took = Stopwatch.GetElapsedTime(start).TotalNanoseconds / Steps;
            return (took, Convert.ToHexString(memory, monitor.Layout.OffsetOf(place), (int)monitor.Layout.SizeOf(place.Type)));
        }
    }
}
