using System.Text.Json;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Prover;

/// <summary>One run of <c>monitor prove</c>, with the means to replay its counterexamples.</summary>
internal sealed class Proof : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string spec;
    private readonly string[] settings;

    /// <param name="spec">A spec's path, or its text after the name.</param>
    public Proof(string spec, params string[] options)
    {
        this.spec = File.Exists(spec) ? spec : scratch.Write("spec.yaml", $"monitor: under_test\n{spec}\n");
        settings = [.. options.Where((option, i) => option == "--set" || i > 0 && options[i - 1] == "--set")];
        string[] patience = options.Contains("--timeout") ? [] : ["--timeout", "2min"];
        Outcome = Run.Monitor(["prove", this.spec, "--json", "-", "--counterexamples", scratch.Folder, .. patience, .. options]);
    }

    public Outcome Outcome { get; }

    public IEnumerable<JsonElement> Obligations => Outcome.Expect(0, 1, 3).Json.GetProperty("obligations").EnumerateArray();

    /// <summary>Each obligation as "kind name".</summary>
    public IEnumerable<string> With(string status) =>
        Obligations
            .Where(obligation => Text(obligation, "status") == status)
            .Select(obligation => $"{Text(obligation, "kind")} {Text(obligation, "name")}");

    public string Of(string name, string field) => Text(Obligations.First(obligation => Text(obligation, "name") == name), field);

    /// <summary>Replays a counterexample, and gives the first step of each trigger that fires.</summary>
    public Dictionary<string, long> Replay(string name, params string[] options) =>
        ReplayRun(name, options)
            .GetProperty("triggers")
            .EnumerateArray()
            .Where(trigger => Text(trigger, "verdict") == "fired")
            .ToDictionary(
                trigger => Text(trigger, "name"),
                trigger => trigger.GetProperty("episodes")[0].GetProperty("first_step").GetInt64()
            );

    public JsonElement ReplayRun(string name, params string[] options) =>
        Run.Monitor(["replay", spec, Of(name, "counterexample"), "--json", "-", .. settings, .. options])
            .Expect(0, 1)
            .Json.GetProperty("runs")
            .EnumerateArray()
            .Single();

    /// <summary>Requires that a <c>prove</c> entry fires in its counterexample at the step that was reported, and that no assumption does.</summary>
    public long ExpectReplay(string name)
    {
        var fired = Replay(name);
        var assumptions = Outcome.Json.GetProperty("assumptions").EnumerateArray().Select(assumption => Text(assumption, "name"));
        Assert.That(fired.Keys, Does.Contain(name), Outcome.Out);
        Assert.That(fired.Keys.Intersect(assumptions), Is.Empty, Outcome.Out);
        Assert.That(Of(name, "detail"), Is.EqualTo($"Fails at step {fired[name]}."));
        return fired[name];
    }

    public void Dispose() => scratch.Dispose();

    private static string Text(JsonElement element, string field) => element.GetProperty(field).GetString()!;
}
