namespace FlightMonitor.Dsl.Text;

/// <summary>Finds the names that a misspelt one may have meant.</summary>
internal static class Spelling
{
    private const int LongestName = 200;

    /// <summary>"Did you mean 'x'?", or null when nothing is near.</summary>
    public static string? Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) switch
        {
            [] => null,
            var near => $"Did you mean {string.Join(" or ", near.Select(n => $"'{n}'"))}?",
        };

    public static IReadOnlyList<string> Nearest(string name, IEnumerable<string> known, int most = 3)
    {
        if (name.Length > LongestName)
        {
            return [];
        }

        var wanted = name.ToUpperInvariant();
        var allowed = Math.Max(1, (wanted.Length + 1) / 3);
        var near = known
            .Distinct()
            .Where(other => other != name && other.Length <= LongestName)
            .Select(other => (Name: other, Cost: Cost(wanted, other.ToUpperInvariant(), allowed)))
            .Where(other => other.Cost <= allowed)
            .OrderBy(other => other.Cost)
            .ThenBy(other => other.Name, StringComparer.Ordinal)
            .ToList();
        return [.. near.TakeWhile(other => other.Cost == near[0].Cost).Take(most).Select(other => other.Name)];
    }

    private static int Cost(string wanted, string other, int allowed)
    {
        var distance = Math.Abs(wanted.Length - other.Length) > allowed ? int.MaxValue : Distance(wanted, other);
        return wanted.Length >= 4 && other.Contains(wanted, StringComparison.Ordinal) ? Math.Min(distance, allowed) : distance;
    }

    // Edits, where swapping two neighbours counts as one.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
