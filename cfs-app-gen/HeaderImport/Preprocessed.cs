using System.Text.RegularExpressions;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>What the output of <c>cc -E -dD</c> tells: which macros and names are the mission's, and not the C library's.</summary>
internal sealed partial class Preprocessed
{
    private readonly Dictionary<string, bool> firstSeenInMission = [];
    private readonly OrderedDictionary<string, bool> macros = [];

    /// <param name="missionFolders">Folders of the user's own, whose headers count even when given with <c>-isystem</c>.</param>
    public Preprocessed(string output, IReadOnlyCollection<string> missionFolders)
    {
        var inMission = false;
        foreach (var line in output.Split('\n'))
        {
            if (LineMarker().Match(line) is { Success: true } marker)
            {
                var file = Regex.Unescape(marker.Groups["file"].Value);
                var isSystem = marker.Groups["flags"].Value.Contains('3', StringComparison.Ordinal);
                inMission = !file.StartsWith('<') && (!isSystem || missionFolders.Contains(Path.GetDirectoryName(file)));
            }
            else if (Definition().Match(line) is { Success: true } definition)
            {
                var name = definition.Groups["name"].Value;
                macros.Remove(name);
                if (definition.Groups["define"].Success)
                {
                    macros[name] = inMission && !definition.Groups["parameters"].Success;
                }
            }
            else if (!line.StartsWith('#'))
            {
                foreach (var word in Identifier().EnumerateMatches(line))
                {
                    firstSeenInMission.TryAdd(line.Substring(word.Index, word.Length), inMission);
                }
            }
        }
    }

    /// <summary>The mission's macros that take no arguments, in the order of their definitions.</summary>
    public IEnumerable<string> Macros => macros.Where(macro => macro.Value).Select(macro => macro.Key);

    public bool IsClang => macros.ContainsKey("__clang__");

    /// <summary>Whether the mission's headers declare this type or enumerator.</summary>
    public bool Declares(string name) => firstSeenInMission.GetValueOrDefault(name);

    [GeneratedRegex("""^#(?:line)? \d+ "(?<file>(?:[^"\\]|\\[\\"0-7])*)"(?<flags>.*)""")]
    private static partial Regex LineMarker();

    [GeneratedRegex(@"^#(?:(?<define>define)|undef) (?<name>\w+)(?<parameters>\()?")]
    private static partial Regex Definition();

    [GeneratedRegex(@"\b[A-Za-z_]\w*")]
    private static partial Regex Identifier();
}
