using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Tests.Support;

/// <summary>Checks and replays specs that a test writes in place, without their <c>monitor:</c> line.</summary>
internal static class Specs
{
    public static string Whole(string body) => $"monitor: m\n{body}\n";

    public static LoadResult Load(string body) => Compiler.Load(new SourceFile("m.yaml", Whole(body)), new(_ => Dialect.BuiltIn));

    public static Outcome Replay(string body, string csv, params string[] options)
    {
        using var scratch = new Scratch();
        return Run.Monitor(["replay", scratch.Write("m.yaml", Whole(body)), scratch.Write("in.csv", csv), .. options]);
    }

    /// <summary>One column of a trace, with a space between steps and '_' for an empty cell.</summary>
    public static string Column(string trace, string name)
    {
        var rows = trace.TrimEnd('\n').Split('\n').Select(line => line.Split(',')).ToList();
        Assert.That(rows[0], Does.Contain(name));
        return string.Join(' ', rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)] is { Length: > 0 } cell ? cell : "_"));
    }
}
