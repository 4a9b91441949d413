using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Report;
using FlightMonitor.Report.Json;

namespace FlightMonitor.Cli.Reports;

/// <summary>Finds and reads the saved results that some arguments name.</summary>
internal static class ResultFiles
{
    /// <summary>Whether an argument names a spec, and not results.</summary>
    public static bool IsSpec(string argument) =>
        File.Exists(argument) || argument.Contains('.')
            ? Path.GetExtension(argument).ToLowerInvariant() is ".yaml" or ".yml"
            : BuiltInSpecs.Find(argument) is not null;

    /// <summary>A folder gives the JSON files at any depth in it, in order of name. A file that is named twice counts once.</summary>
    public static List<string> Expand(IEnumerable<string> arguments) =>
        [.. arguments.SelectMany(InFolder).DistinctBy(path => path is "-" or "" ? path : Path.GetFullPath(path))];

    public static Dossier Read(List<string> paths, Terminal terminal) =>
        Dossier.Merge(paths.ConvertAll(path => (path, SavedResults.Read(path, Bytes(path, terminal)))));

    private static IEnumerable<string> InFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 32,
            IgnoreInaccessible = false,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        return Directory.GetFiles(path, "*.json", options) is { Length: > 0 } files
            ? files.Order(StringComparer.Ordinal)
            : throw new UserErrorException($"{path}: there is no .json file in this folder.");
    }

    private static byte[] Bytes(string path, Terminal terminal)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new UserErrorException($"{path}: no such file, folder or rule pack.");
        }

        using var file = path == "-" ? null : File.OpenRead(path);
        using var content = new MemoryStream();
        var (source, block) = (file ?? terminal.Input, new byte[1 << 16]);
        for (int count; (count = source.Read(block)) > 0;)
        {
            if ((source.CanSeek ? source.Length : content.Length + count) > SavedResults.MostBytes)
            {
                throw new UserErrorException($"{path}: a result file may hold at most {SavedResults.MostBytes >> 30} GB; is this a log?");
            }

            content.Write(block, 0, count);
        }

        return content.ToArray();
    }
}
