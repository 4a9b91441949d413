namespace FlightMonitor.Dsl.Source;

/// <summary>The rule packs and the standard library, which are part of the program.</summary>
internal static class BuiltInSpecs
{
    private const string Prefix = "specs/";
    private const string Suffix = ".yaml";

    /// <summary>Every built-in file, named without its extension.</summary>
    public static IEnumerable<string> Names =>
        typeof(BuiltInSpecs)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..^Suffix.Length])
            .Order(StringComparer.Ordinal);

    public static SourceFile? Find(string name)
    {
        using var resource = typeof(BuiltInSpecs).Assembly.GetManifestResourceStream(Prefix + name + Suffix);
        if (resource is null)
        {
            return null;
        }

        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return new(name, bytes) { IsBuiltIn = true };
    }
}
