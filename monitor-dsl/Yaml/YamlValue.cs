using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Yaml;

/// <summary>A value in a YAML file, with its place.</summary>
internal abstract class YamlValue(SourceSpan span)
{
    public SourceSpan Span => span;

    /// <summary>A key with nothing after it.</summary>
    public bool IsEmpty => this is YamlText { Text: "", IsPlain: true };
}

internal sealed class YamlList(SourceSpan span, IReadOnlyList<YamlValue> items) : YamlValue(span)
{
    public IReadOnlyList<YamlValue> Items => items;
}

internal sealed class YamlMap(SourceSpan span, IReadOnlyList<(YamlText Key, YamlValue Value)> entries) : YamlValue(span)
{
    public IReadOnlyList<(YamlText Key, YamlValue Value)> Entries => entries;

    public YamlValue? this[string key] => entries.FirstOrDefault(entry => entry.Key.Text == key).Value;

    /// <summary>Where a key is written, or the whole map if it is absent.</summary>
    public SourceSpan KeySpan(string key) => entries.FirstOrDefault(entry => entry.Key.Text == key).Key?.Span ?? Span;
}

/// <summary>A value whose error has been reported already.</summary>
internal sealed class YamlBroken(SourceSpan span) : YamlValue(span);
