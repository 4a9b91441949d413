namespace FlightMonitor.Benchmarks.Scale;

/// <summary>Specs that grow in one way each. Every one reads a double named <c>x</c>.</summary>
internal static class LargeSpecs
{
    /// <summary>Each with a size that is already well above real use.</summary>
    public static IReadOnlyList<(string Name, int Size, Func<int, string> Body)> All =>
        [
            ("triggers", 400, n => Lines("triggers:", n, Trigger)),
            (
                "inputs",
                400,
                n => Lines("", n, i => $"  y{i}: {{type: double, default: 0}}") + Lines("triggers:", n, i => $"  t{i}: x > y{i}")
            ),
            (
                "bound inputs",
                400,
                n =>
                    Lines("", n, i => $"  y{i}: {{mavlink: ATTITUDE.roll + {i}, default: 0}}")
                    + Lines("triggers:", n, i => $"  t{i}: x > y{i}")
            ),
            (
                "streams, in chains of 100",
                1000,
                n =>
                    Lines("streams:", n, i => $"  s{i}: {(i % 100 == 0 ? "x" : $"s{i - 1}")} + (0.0 fby x)")
                    + $"triggers: {{t: s{n - 1} > 1}}"
            ),
            ("constants", 400, n => Lines("constants:", n, i => $"  C{i}: {i}.5") + Lines("triggers:", n, i => $"  t{i}: x > C{i}")),
            (
                "node calls",
                400,
                n =>
                    "nodes: {over: {params: {a: any, b: any}, returns: 'held(a > b, 1s)'}}\n"
                    + Lines("triggers:", n, i => $"  t{i}: over(x, {i})")
            ),
            (
                "states",
                300,
                n =>
                    Lines(
                        "machines:\n  m:\n    initial: s0\n    states:",
                        n,
                        i => $"      s{i}: {{unless: [{{if: x > {i}, then: s{(i + 1) % n}}}]}}"
                    ) + "triggers: {t: m.s1}"
            ),
            (
                "fields",
                400,
                n =>
                    "  r: R\n"
                    + Lines("types:\n  R:\n    struct:", n, i => $"      f{i}: double")
                    + Lines("triggers:", n, i => $"  t{i}: x > r.f{i}")
            ),
            (
                "examples",
                400,
                n =>
                    Lines("triggers:", n, i => $"  t{i}: x > {i}")
                    + Lines("examples:", n, i => $"  e{i}: {{records: [{{x: -1}}], clear: [t{i}]}}")
            ),
        ];

    public static string Whole(string body) => $"monitor: large\ninputs:\n  x: double\n{body}\nassume: {{sane: x >= 0}}\n";

    // No two share a subexpression, and three in four have a window.
    public static string Trigger(int i) =>
        (i % 4, $"x > {i}.5", $"x < {i + 7}.25") switch
        {
            (0, var high, var low) => $"  t{i}: {{when: {high} and {low}, args: [x]}}",
            (1, var high, _) => $"  t{i}: held({high}, 3s)",
            (2, var high, var low) => $"  t{i}: {high} since[1s, 5s] {low}",
            (_, var high, var low) => $"  t{i}:\n    require: rising({high}) implies eventually[0, 2s]({low})",
        };

    public static string Lines(string heading, int count, Func<int, string> line) =>
        string.Join('\n', [heading, .. Enumerable.Range(0, count).Select(line), ""]);
}
