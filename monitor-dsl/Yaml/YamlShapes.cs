using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Dsl.Yaml;

/// <summary>Takes a value as the shape that the language wants there, or reports that it is not.</summary>
internal static class YamlShapes
{
    /// <summary>The entries of a map whose keys the user chooses. An absent or empty value has none.</summary>
    public static IReadOnlyList<(YamlText Key, YamlValue Value)> Entries(this DiagnosticBag diagnostics, YamlValue? value, string what)
    {
        if (value is not (null or YamlMap or YamlBroken or { IsEmpty: true }))
        {
            diagnostics.Error(value.Span, $"{what} must be a map", "Write each entry on its own indented line, as 'name: value'.");
        }

        return (value as YamlMap)?.Entries ?? [];
    }

    /// <summary>A map that may have only these keys.</summary>
    public static YamlMap Fields(this DiagnosticBag diagnostics, YamlValue value, string what, IReadOnlyList<string> keys)
    {
        var entries = diagnostics.Entries(value, what);
        foreach (var (key, _) in entries.Where(entry => !keys.Contains(entry.Key.Text)))
        {
            diagnostics.Error(
                key.Span,
                $"{what} has no key '{key.Text}'",
                Spelling.Suggest(key.Text, keys) ?? $"Its keys are {string.Join(", ", keys)}."
            );
        }

        return value as YamlMap ?? new(value.Span, entries);
    }

    /// <summary>Like <see cref="Fields"/>, but any other value is short for a map with only <paramref name="shortKey"/>.</summary>
    public static YamlMap LongForm(
        this DiagnosticBag diagnostics,
        YamlValue value,
        string what,
        IReadOnlyList<string> keys,
        string shortKey
    ) => value is YamlMap ? diagnostics.Fields(value, what, keys) : new(value.Span, [(new(value.Span, shortKey, isPlain: true), value)]);

    /// <summary>The items of a list. One value alone is a list of one.</summary>
    public static IReadOnlyList<YamlValue> Items(this YamlValue? value) =>
        value switch
        {
            null or { IsEmpty: true } => [],
            YamlList list => list.Items,
            _ => [value],
        };

    public static string? Text(this DiagnosticBag diagnostics, YamlValue? value, string what)
    {
        if (value is YamlMap or YamlList)
        {
            diagnostics.Error(value.Span, $"{what} must be text", "Quote it if it starts with a bracket or holds ': '.");
        }

        return (value as YamlText)?.Text.Trim();
    }

    /// <summary>One of a few words, or null if it is absent or wrong.</summary>
    public static string? Choice(this DiagnosticBag diagnostics, YamlValue? value, string what, params IReadOnlyList<string> words)
    {
        var text = diagnostics.Text(value, what);
        var word = words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (text is not null && word is null)
        {
            diagnostics.Error(
                value!.Span,
                $"{what} cannot be '{text}'",
                Spelling.Suggest(text, words) ?? $"Write one of {string.Join(", ", words)}."
            );
        }

        return word;
    }

    public static bool Flag(this DiagnosticBag diagnostics, YamlValue? value, string what) =>
        diagnostics.Choice(value, what, "true", "false", "yes", "no") is "true" or "yes";

    /// <summary>The value of a key that must be there.</summary>
    public static YamlValue Required(this DiagnosticBag diagnostics, YamlMap map, string key, SourceSpan owner, string what)
    {
        // A misspelling of the key has been reported with its suggestion.
        if (map[key] is null && !map.Entries.Any(entry => Spelling.Nearest(entry.Key.Text, [key]).Count > 0 && diagnostics.ErrorCount > 0))
        {
            diagnostics.Error(owner, $"{what} has no '{key}'", $"Add '{key}: ...'.");
        }

        return map[key] ?? new YamlBroken(owner);
    }
}
