using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Follows a spec's <c>import</c> lists, reading each file once.</summary>
internal sealed class Imports(Module module)
{
    private readonly List<SourceFile> open = [];
    private readonly HashSet<string> read = [];
    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;

    public List<SourceFile> Files { get; } = [];

    /// <summary>Whether a file could not be read, so that its names will seem unknown.</summary>
    public bool AreIncomplete { get; private set; }

    public void Follow(YamlMap spec)
    {
        open.Add(spec.Span.File);
        foreach (var item in spec["import"].Items())
        {
            if (diagnostics.Text(item, "an import") is { } path)
            {
                AreIncomplete |= !Import(path, item.Span);
            }
        }

        open.RemoveAt(open.Count - 1);
    }

    private static string Identity(SourceFile file) => file.IsBuiltIn ? file.Path : Path.GetFullPath(file.Path);

    private static SourceFile Open(string path, SourceFile importer)
    {
        var beside = Path.Combine(Path.GetDirectoryName(importer.Path) ?? "", path);
        var builtIn =
            importer.IsBuiltIn ? BuiltInSpecs.Find(Path.GetFileNameWithoutExtension(path))
            : File.Exists(beside) ? null
            : BuiltInSpecs.Find(path);
        return builtIn ?? SourceFile.Read(beside);
    }

    private bool Import(string path, SourceSpan span)
    {
        SourceFile file;
        try
        {
            file = Open(path, span.File);
        }
        catch (UserErrorException e)
        {
            diagnostics.Error(span, $"cannot import {e.Message}", "An import's path is relative to the file that names it.");
            return false;
        }

        if (open.FindIndex(other => Identity(other) == Identity(file)) is var first and >= 0)
        {
            var cycle = string.Join(" -> ", open[first..].Append(file).Select(other => Path.GetFileName(other.Path)));
            diagnostics.Error(span, $"these files import one another: {cycle}", "Move what they share into a file that imports neither.");
            return true;
        }

        if (!read.Add(Identity(file)))
        {
            return true;
        }

        if (read.Count > Limits.Imports)
        {
            throw new LimitException(span, $"the spec imports over {Limits.Imports} files", "Merge some of them.");
        }

        if (YamlReader.Read(file, diagnostics) is not { } document)
        {
            return false;
        }

        var imported = diagnostics.Fields(document, "a spec", SpecKeys.Spec);
        Files.Add(file);
        Follow(imported);
        module.Declare(imported);
        if (imported["triggers"] is not null)
        {
            diagnostics.Warn(
                span,
                $"the triggers of {path} are not imported",
                "An import brings only types, constants and nodes: copy the triggers that you want."
            );
        }

        return true;
    }
}
