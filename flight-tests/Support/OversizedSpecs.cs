namespace FlightMonitor.Tests.Support;

/// <summary>Specs past each limit, without their <c>monitor:</c> line, and what the refusal says. The benchmark times the same ones.</summary>
internal static class OversizedSpecs
{
    private const string Inputs = "inputs: {p: bool, x: int32}\n";

    public static readonly IReadOnlyDictionary<string, (Func<string> Body, string Said)> All = new Dictionary<
        string,
        (Func<string>, string)
    >
    {
        ["alias bomb"] = (() => "constants:\n  a0: &a0 [1, 1]\n" + Lines(40, i => $"  a{i + 1}: &a{i + 1} [*a{i}, *a{i}]"), "aliases"),
        ["nested YAML"] = (() => "constants:\n  a: " + Times("[", 100_000) + Times("]", 100_000), "nested more than"),
        ["nested formula"] = (() => Stream(Times("(", 500_000) + "x" + Times(")", 500_000)), "nested more than"),
        ["nested prefixes"] = (() => Stream(Times("not ", 100_000) + "p"), "nested more than"),
        ["long chain of operators"] = (() => Stream("x" + Times(" + x", 200_000)), "chains more than"),
        ["long chain of streams"] = (() => "streams:\n" + Lines(5000, i => $"  s{i}: s{i + 1}") + "  s5000: 1", "each depend on the next"),
        ["huge array"] = (() => "inputs:\n  a: int32[2000000000]", "from 1 to"),
        ["huge nested array"] = (() => "inputs:\n  a: double[100000][100000][100000]", "holds over"),
        ["doubling structs"] = (
            () => "types:\n  T0: {struct: {a: int8}}\n" + Lines(60, i => $"  T{i + 1}: {{struct: {{a: T{i}, b: T{i}}}}}"),
            "A struct holds from"
        ),
        ["huge range"] = (() => Stream("all(p for i in 0..2000000000)"), "turns"),
        ["huge nested ranges"] = (() => Stream("all(p for i in 0..100000 for j in 0..i for k in 0..j)"), "turns"),
        ["huge window"] = (() => Inputs + "triggers:\n  t: eventually[0, 100000h](p)", "needs room for"),
        ["huge state"] = (() => Stream("sum(sum_over[0, 1h](x + i) for i in 0..1000)"), "MB of memory"),
        ["written-out range"] = (() => Inputs + "triggers:\n  t: all(next(x > i) for i in 0..1000000)", "terms"),
        ["doubling nodes"] = (
            () =>
                "nodes:\n  n0: {params: {v: int32}, returns: v}\n"
                + Lines(60, i => $"  n{i + 1}: {{params: {{v: int32}}, returns: n{i}(v) + n{i}(v)}}")
                + Stream("n60(x)"),
            "terms"
        ),
        ["endless look-ahead"] = (() => "streams:\n  s: \"[0] ++ drop(2, s)\"", "steps ahead"),
        ["endless line"] = (() => "description: " + Times("a", 20_000_000), "at most"),
    };

    public static IEnumerable<string> Names => All.Keys;

    private static string Stream(string expression) => $"{Inputs}streams:\n  s: {expression}";

    private static string Times(string text, int count) => new System.Text.StringBuilder().Insert(0, text, count).ToString();

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
}
