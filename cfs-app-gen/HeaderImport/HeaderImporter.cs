using System.IO.Enumeration;
using FlightMonitor.CfsAppGen.Fragments;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>What to import, and how the mission compiles it.</summary>
internal sealed record ImportRequest(IReadOnlyList<string> Headers)
{
    /// <summary>The compiler's command, which may hold flags.</summary>
    public string? Compiler { get; init; }

    public string? CompileCommands { get; init; }

    public IReadOnlyList<string> IncludeFolders { get; init; } = [];

    public IReadOnlyList<string> Definitions { get; init; } = [];

    /// <summary>Patterns with <c>*</c> for the names to keep. None keeps all.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];
}

internal sealed record ImportedHeaders(string Yaml, int Types, int Constants, bool BigEndian, IReadOnlyList<string> Warnings);

/// <summary>From C headers to a spec fragment, by way of the mission's own compiler.</summary>
internal static class HeaderImporter
{
    private const string Advice = "When the headers change, run `monitor import-c` again.";

    /// <summary>Whether a spec file came from here, so that C has each of its names.</summary>
    public static bool Wrote(string text) => text.Contains(Advice, StringComparison.Ordinal);

    public static ImportedHeaders Import(ImportRequest request)
    {
        if (request.Headers.Count == 0)
        {
            throw new UserErrorException("name at least one header");
        }

        var compiler = Setup(request);
        using var probe = new HeaderProbe(compiler, [.. request.Headers.Select(header => Find(header, compiler))]);
        var source = probe.Preprocess();
        var described = DwarfTypes.Read(probe.CompileTypes());
        var given = request.Definitions.Select(definition => definition.Split('=')[0]);
        var names = given.Union(source.Macros).Union(described.Enumerators.Where(source.Declares)).Where(Wanted).ToList();
        var constants = probe.Evaluate(names, source.IsClang);

        // A typedef of a plain number would only rename it.
        var types = described
            .Declared.Where(type => source.Declares(type.CName) && Wanted(type.Name) && type.Type is EnumType or not ScalarType)
            .Select(type => (type.Name, type.Type))
            .ToList();
        var found = types.Select(type => type.Name).Concat(constants.Select(constant => constant.Name)).ToList();
        if (request.Only.FirstOrDefault(pattern => !found.Any(name => Matches(pattern, name))) is { } unmatched)
        {
            var known = described.Declared.Select(type => type.Name).Concat(source.Macros).Concat(described.Enumerators);
            throw new UserErrorException(
                $"--only {unmatched}: the headers have no such type or constant number. {Spelling.Suggest(unmatched, known)}".TrimEnd()
            );
        }

        if (found.Count == 0)
        {
            throw new UserErrorException($"{string.Join(", ", request.Headers)}: no struct, enum or constant number is declared there");
        }

        var writer = new FragmentWriter(described.LeftOut);
        var origin =
            $"From {string.Join(", ", request.Headers.Select(Path.GetFileName))}, for a {(described.BigEndian ? "big" : "little")}-endian target.";
        var yaml = writer.Write([origin, Advice], types, constants);
        var lostIds = names
            .Except(found)
            .Where(FragmentWriter.IsMessageId)
            .Select(name => $"{name} looks like a message id, but the compiler does not take it for a constant number, so it is left out");
        return new(yaml, writer.TypeCount, constants.Count, described.BigEndian, [.. lostIds]);

        bool Wanted(string name) =>
            FragmentWriter.CanName(name) && (request.Only.Count == 0 || request.Only.Any(pattern => Matches(pattern, name)));
    }

    private static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    private static CompilerSetup Setup(ImportRequest request)
    {
        if (request.IncludeFolders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new UserErrorException($"-I {missing}: no such folder");
        }

        var own = new CompilerSetup("", [.. request.IncludeFolders.SelectMany(folder => new[] { "-I", Path.GetFullPath(folder) })]);
        var headers = request.Headers.Select(header => File.Exists(header) ? header : own.Find(header) ?? header);
        var build = request.CompileCommands is { } path ? CompileCommands.Read(path, [.. headers]) : null;
        var named = request.Compiler ?? (build is null ? Environment.GetEnvironmentVariable("CC") : null) ?? "";
        var words = File.Exists(named) ? [named] : CompileCommands.Words(named);
        return new(
            words.FirstOrDefault() ?? build?.Program ?? "cc",
            [
                .. words.Skip(1),
                .. own.Flags,
                .. build?.Flags ?? [],
                .. request.Definitions.SelectMany(definition => new[] { "-D", definition }),
            ]
        );
    }

    private static string Find(string header, CompilerSetup compiler)
    {
        var path =
            (File.Exists(header) ? header : compiler.Find(header))
            ?? throw new UserErrorException($"{header}: no such file, here or in the include folders");
        path = Path.GetFullPath(path);
        return path.AsSpan().ContainsAny("\"\r\n")
            ? throw new UserErrorException($"{header}: C cannot include a path with a quote or a line break")
            : path;
    }
}
