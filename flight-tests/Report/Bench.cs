using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Report;

/// <summary>A spec and a table, in a folder of their own.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>Text that would act if it were not kept as text.</summary>
    public const string Awkward = "=1+1</script><img src=x>&\"'`]]>\u001b[31m\u202e";

    public Bench(string spec, string table, string logName = "flight.csv") =>
        (Spec, Log) = (Files.Write("spec.yaml", spec), Files.Write(logName, table));

    public static string Battery => Project.File("specs/examples/battery.yaml");

    public static string Flight => Project.File("specs/examples/synthetic-flight.tlog");

    public Scratch Files { get; } = new();

    public string Spec { get; }

    public string Log { get; }

    /// <summary>One trigger <c>t</c> over the numbers <c>x</c> and <c>y</c> and the Booleans <c>p</c> and <c>q</c>.</summary>
    public static Bench Of(string trigger, string table, string more = "") =>
        new(
            $$"""
            monitor: bench
            inputs: {x: {type: double, unit: V}, y: {type: double, unit: A}, p: bool, q: bool}
            triggers:
              t:
                {{trigger}}
            {{more}}
            """,
            table.Replace(' ', '\n')
        );

    public Outcome Replay(params string[] options) => Run.Monitor(["replay", Spec, Log, .. options]).Expect(0, 1);

    public JsonElement FirstRun(params string[] options) => Replay(["--json", "-", .. options]).Json.GetProperty("runs")[0];

    public JsonElement Trigger() => FirstRun().GetProperty("triggers")[0];

    public void Dispose() => Files.Dispose();
}
