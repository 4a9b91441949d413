namespace FlightMonitor.Benchmarks.Steps;

/// <summary>A formula over the inputs p and q. <paramref name="Name"/> is the one that Formulas.hs knows it by.</summary>
internal sealed record Formula(string Name, int N)
{
    /// <summary>As many as step-host.c reads.</summary>
    public const int Steps = 1 << 17;

    public static readonly int[] Windows = [10, 100, 1000];

    public string Text =>
        Name switch
        {
            "historically" => $"historically[0, {N}](p)",
            "since" => $"p since[{N / 2}, {N}] q",
            "nested" => $"historically[0, {N}](p since[{N / 2}, {N}] q)",
            "until" => $"p until[0, {N}] q",
            _ => "p and not q",
        };

    public string Spec => $"monitor: m\ninputs: {{p: bool, q: bool}}\ntriggers:\n  fired: {Text}\n";

    /// <summary>
    /// Coins defeat the branch predictor. Rare changes make the verdict go both ways at every N. With p always true and q only at
    /// every Nth step, Copilot walks its whole window, and an <c>until</c> decides a whole window at once.
    /// </summary>
    public IEnumerable<(string Name, byte[] Bits)> Inputs()
    {
        var random = new Random(1);
        yield return ("coins", Make(_ => random.Next(2) == 0, _ => random.Next(2) == 0));
        if (N > 0)
        {
            yield return ("rare", Make(_ => random.Next(3 * N) != 0, _ => random.Next(N / 4) == 0));
            yield return ("worst", Make(_ => true, i => i % N == 0));
        }

        static byte[] Make(Func<int, bool> p, Func<int, bool> q) =>
            [.. Enumerable.Range(0, Steps).Select(i => (byte)((p(i) ? 1 : 0) | (q(i) ? 2 : 0)))];
    }

    /// <summary>The verdict of a past formula about each step, straight from the definitions.</summary>
    public bool[] Truth(byte[] bits)
    {
        var (p, q) = (Array.ConvertAll(bits, both => (both & 1) != 0), Array.ConvertAll(bits, both => (both & 2) != 0));
        return Name switch
        {
            "historically" => Historically(p),
            "since" => Each(Since),
            "nested" => Historically(Each(Since)),
            _ => Each(i => p[i] && !q[i]),
        };

        bool[] Each(Func<int, bool> at) => [.. Enumerable.Range(0, bits.Length).Select(at)];

        bool[] Historically(bool[] holds) => Each(i => !holds.AsSpan(Math.Max(0, i - N)..(i + 1)).Contains(false));

        bool Since(int i)
        {
            for (var j = i; j >= Math.Max(0, i - N); j--)
            {
                if (q[j] && i - j >= N / 2)
                {
                    return true;
                }

                if (!p[j])
                {
                    return false;
                }
            }

            return false;
        }
    }
}
