using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>Takes a compiler and its flags from a build's <c>compile_commands.json</c>.</summary>
internal static partial class CompileCommands
{
    private static readonly string[] Launchers = ["ccache", "sccache", "distcc", "icecc"];
    private static readonly string[] WithPath =
    [
        "-isystem",
        "-iquote",
        "-idirafter",
        "-isysroot",
        "-include",
        "-imacros",
        "--sysroot",
        "-I",
    ];
    private static readonly string[] WithValue = ["-D", "-U", "-target"];

    // Only what can change a layout or a macro is kept: warnings, outputs and plug-ins are the build's own business.
    private static readonly string[] Kept =
    [
        "-m",
        "-O",
        "-std=",
        "-ansi",
        "--target=",
        "-nostdinc",
        "-undef",
        "-pthread",
        "-specs=",
        "--specs=",
        "-qrtems",
        "-B",
        "-EB",
        "-EL",
        "-fshort-",
        "-fno-short-",
        "-fpack-struct",
        "-fsigned-",
        "-funsigned-",
        "-fno-signed-",
        "-fno-unsigned-",
        "-fms-extensions",
        "-ffreestanding",
        "-fsso-struct",
    ];

    /// <summary>The command for the source nearest the first header, with the include folders that the other headers' sources use.</summary>
    public static CompilerSetup Read(string path, IReadOnlyList<string> headers)
    {
        path = Directory.Exists(path) ? Path.Combine(path, "compile_commands.json") : path;
        var entries = Entries(path);
        if (entries.Count == 0)
        {
            throw new UserErrorException($"{path}: has no command that compiles a C file");
        }

        var nearest = headers.Select(header => entries.MaxBy(entry => Nearness(entry, header))!.Setup).ToList();
        var more = nearest.SelectMany(setup => setup.IncludeFolders).Except(nearest[0].IncludeFolders);
        return nearest[0] with { Flags = [.. nearest[0].Flags, .. more.SelectMany(folder => new[] { "-I", folder })] };
    }

    /// <summary>The words of a command line as a POSIX shell splits it, with no expansion.</summary>
    public static List<string> Words(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        var quote = '\0';
        for (var i = 0; i < command.Length; i++)
        {
            var c = command[i];
            if (quote == '\0' && char.IsWhiteSpace(c))
            {
                words.AddRange(word is null ? [] : [word.ToString()]);
                word = null;
                continue;
            }

            word ??= new();
            if (c == '\\' && quote != '\'' && i + 1 < command.Length && (quote == '\0' || command[i + 1] is '"' or '\\'))
            {
                word.Append(command[++i]);
            }
            else if (c == quote || quote == '\0' && c is '"' or '\'')
            {
                quote = c == quote ? '\0' : c;
            }
            else
            {
                word.Append(c);
            }
        }

        return word is null ? words : [.. words, word.ToString()];
    }

    private static (bool Finds, bool SameApp, int FindsIncluded, int SharedFolders) Nearness(Entry entry, string header)
    {
        var found = File.Exists(header) ? Path.GetFullPath(header) : entry.Setup.Find(header);
        var included = found is null
            ? 0
            : Include().Matches(File.ReadAllText(found)).Count(name => entry.Setup.Find(name.Groups[1].Value) is not null);
        var shared = (found ?? "").Split('/').Zip(entry.Source.Split('/')).TakeWhile(pair => pair.First == pair.Second).Count();

        // cFS keeps every app's headers in one folder of the build, so only the name tells whose a header is.
        var sameApp = Path.GetFileName(header).StartsWith(Path.GetFileNameWithoutExtension(entry.Source), StringComparison.Ordinal);
        return (found is not null, sameApp, included, shared);
    }

    private static List<Entry> Entries(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserErrorException($"{path}: no such file. CMake writes it when CMAKE_EXPORT_COMPILE_COMMANDS is ON.");
        }

        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(path));
            var home = Path.GetDirectoryName(Path.GetFullPath(path))!;
            return [.. json.RootElement.EnumerateArray().Select(entry => EntryOf(entry, home)).OfType<Entry>()];
        }
        catch (JsonException e)
        {
            throw new UserErrorException($"{path}:{e.LineNumber + 1}: is not valid JSON", e);
        }
        catch (Exception e) when (e is InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new UserErrorException(
                $"{path}: is not a compilation database: a list of objects with 'directory', 'file', and 'command' or 'arguments'",
                e
            );
        }
    }

    private static Entry? EntryOf(JsonElement entry, string home)
    {
        var folder = Path.GetFullPath(entry.GetProperty("directory").GetString()!, home);
        var source = Path.GetFullPath(entry.GetProperty("file").GetString()!, folder);
        var all = entry.TryGetProperty("arguments", out var arguments)
            ? arguments.EnumerateArray().Select(word => word.GetString() ?? "")
            : Words(entry.GetProperty("command").GetString() ?? "");
        var words = all.SkipWhile(word => Launchers.Contains(Path.GetFileName(word)))
            .SelectMany(word =>
                word.StartsWith('@') && Path.Combine(folder, word[1..]) is var file && File.Exists(file)
                    ? Words(File.ReadAllText(file))
                    : [word]
            )
            .ToList();
        if (Path.GetExtension(source) != ".c" || words.Count == 0)
        {
            return null;
        }

        var program = words[0].Contains('/', StringComparison.Ordinal) ? Path.GetFullPath(words[0], folder) : words[0];
        return new(source, new(program, [.. LayoutFlags(words, folder)]));
    }

    private static IEnumerable<string> LayoutFlags(List<string> words, string folder)
    {
        for (var i = 1; i < words.Count; i++)
        {
            var word = words[i];
            if (WithPath.Concat(WithValue).FirstOrDefault(flag => word.StartsWith(flag, StringComparison.Ordinal)) is { } flag)
            {
                var value = word == flag && i + 1 < words.Count ? words[++i] : word[flag.Length..].TrimStart('=');
                var path = WithPath.Contains(flag) ? Path.GetFullPath(Path.Combine(folder, value)) : value;
                yield return flag;

                // A forced header may be one that the include folders find.
                yield return flag is "-include" or "-imacros" && !File.Exists(path) ? value : path;
            }
            else if (Kept.Any(kept => word.StartsWith(kept, StringComparison.Ordinal)))
            {
                yield return word;
            }
        }
    }

    [GeneratedRegex("""#\s*include\s*["<]([\w./-]+)""")]
    private static partial Regex Include();

    private sealed record Entry(string Source, CompilerSetup Setup);
}
