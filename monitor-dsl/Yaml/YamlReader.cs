using FlightMonitor.Dsl.Source;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FlightMonitor.Dsl.Yaml;

/// <summary>Reads a file into <see cref="YamlValue"/>s, within limits, and notices where YAML has taken an expression for its own syntax.</summary>
internal sealed class YamlReader
{
    private readonly SourceFile file;
    private readonly Parser parser;
    private readonly DiagnosticBag diagnostics;
    private readonly Dictionary<string, (YamlValue Value, long Size)> anchors = [];
    private long size;

    private YamlReader(SourceFile file, string text, DiagnosticBag diagnostics)
    {
        this.file = file;
        this.diagnostics = diagnostics;
        parser = new(new StringReader(text));
    }

    /// <summary>The file's one document, or null after an error that leaves nothing to check.</summary>
    public static YamlValue? Read(SourceFile file, DiagnosticBag diagnostics)
    {
        var repair = new YamlRepair(file, diagnostics);
        if (!repair.LooksLikeText())
        {
            return null;
        }

        while (true)
        {
            var found = new DiagnosticBag();
            var reader = new YamlReader(file, repair.Text, found);
            try
            {
                var document = reader.Document();
                found.Items.ToList().ForEach(diagnostics.Add);
                return document;
            }
            catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException)
            {
                var lastRead = (int)(reader.parser.Current?.Start.Index ?? 0);
                if (!repair.Report(e is YamlException yaml ? (int)yaml.Start.Index : lastRead, lastRead, e.Message))
                {
                    return null;
                }
            }
        }
    }

    private YamlValue Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlText(new(file, 0, 0), "", isPlain: true);
        }

        var value = Value(0, inFlow: false);
        parser.Consume<DocumentEnd>();
        if (parser.Accept<DocumentStart>(out var second))
        {
            diagnostics.Error(SpanOf(second), "a second YAML document starts here", "A file holds one spec: remove the '---'.");
        }

        return value;
    }

    private YamlValue Value(int depth, bool inFlow)
    {
        var start = parser.Consume<ParsingEvent>();
        var span = SpanOf(start);
        if (depth > Limits.YamlDepth)
        {
            throw new LimitException(span, $"the YAML is nested more than {Limits.YamlDepth} deep", "Flatten it.");
        }

        if (start is AnchorAlias alias)
        {
            return Alias(alias);
        }

        var node = start as NodeEvent ?? throw new YamlException(start.Start, start.End, "a key has no value");
        var sizeBefore = size;
        Grow(span, 1);
        var value = node switch
        {
            Scalar scalar => Text(scalar, inFlow),
            SequenceStart list => List(span, depth, list.Style == SequenceStyle.Flow),
            _ => Map(span, depth, node is MappingStart { Style: MappingStyle.Flow }),
        };
        if (!node.Anchor.IsEmpty)
        {
            anchors[node.Anchor.Value] = (value, size - sizeBefore);
        }

        // YAML would drop the '!' of "! armed" in silence, and so turn a rule into its opposite.
        if (!node.Tag.IsEmpty || span.Start < file.Text.Length && span.End > span.Start && file.Text[span.Start] == '!' && node is Scalar)
        {
            diagnostics.Error(span, "YAML takes a value that starts with '!' for a tag", "Write 'not', or quote the whole expression.");
            return new YamlBroken(span);
        }

        return value;
    }

    private YamlValue Alias(AnchorAlias alias)
    {
        if (anchors.TryGetValue(alias.Value.Value, out var anchored))
        {
            Grow(SpanOf(alias), anchored.Size);
            return anchored.Value;
        }

        diagnostics.Error(
            SpanOf(alias),
            $"YAML takes this for an alias, and there is no anchor '&{alias.Value}' above it",
            YamlRepair.QuoteIt
        );
        return new YamlBroken(SpanOf(alias));
    }

    private YamlValue Text(Scalar scalar, bool inFlow)
    {
        var span = SpanOf(scalar);
        var isPlain = scalar.Style == ScalarStyle.Plain;
        if (scalar.Value.StartsWith(YamlRepair.Mended))
        {
            return new YamlBroken(span);
        }

        if (!scalar.Anchor.IsEmpty)
        {
            var after = Math.Min(span.End, span.Start + scalar.Anchor.Value.Length + 1);
            span = span with { Start = span.End - file.Text.AsSpan(after, span.End - after).TrimStart().Length };
        }

        var open = OpenBrackets(scalar.Value);
        if (!inFlow || !isPlain || open <= 0 || !file.Text.AsSpan(span.End).TrimStart().StartsWith(","))
        {
            Grow(span, scalar.Value.Length / 16);
            return new YamlText(span, scalar.Value, isPlain);
        }

        diagnostics.Error(span, "YAML splits this value at the comma, because it stands inside { } or [ ]", YamlRepair.QuoteIt);
        while (open > 0 && parser.TryConsume<Scalar>(out var piece))
        {
            open += OpenBrackets(piece.Value);
            if (parser.Accept<Scalar>(out var nothing) && nothing.Value.Length == 0)
            {
                parser.MoveNext();
            }
        }

        return new YamlBroken(span);
    }

    private YamlList List(SourceSpan span, int depth, bool isFlow)
    {
        var items = new List<YamlValue>();
        SequenceEnd? end;
        while (!parser.TryConsume<SequenceEnd>(out end))
        {
            items.Add(Value(depth + 1, isFlow));
        }

        return new(isFlow ? span.To(SpanOf(end) with { End = Math.Min(SpanOf(end).Start + 1, file.Text.Length) }) : span, items);
    }

    private YamlValue Map(SourceSpan span, int depth, bool isFlow)
    {
        var entries = new List<(YamlText Key, YamlValue Value)>();
        var merged = new List<(YamlText Key, YamlValue Value)>();
        var keys = new Dictionary<string, YamlText>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var written = Value(depth + 1, inFlow: false);
            var value = Value(depth + 1, isFlow);
            if (written is not YamlText key)
            {
                diagnostics.Error(written.Span, "a key must be a name", YamlRepair.QuoteIt);
            }
            else if (key is { Text: "<<", IsPlain: true } && value is YamlMap other)
            {
                merged.AddRange(other.Entries);
            }
            else if (!keys.TryAdd(key.Text, key))
            {
                diagnostics.Error(
                    key.Span,
                    $"the key '{key.Text}' is repeated",
                    $"It is also on line {keys[key.Text].Span.Line}: rename or remove one."
                );
            }
            else
            {
                entries.Add((key, value.IsEmpty ? new YamlText(key.Span with { Start = key.Span.End }, "", isPlain: true) : value));
            }
        }

        return new YamlMap(span, [.. entries, .. merged.Where(entry => keys.TryAdd(entry.Key.Text, entry.Key))]);
    }

    private void Grow(SourceSpan span, long values)
    {
        size += values;
        if (size > Limits.YamlValues)
        {
            throw new LimitException(
                span,
                $"with its aliases written out, this file holds over {Limits.YamlValues} values",
                "Use fewer aliases, or nodes."
            );
        }
    }

    private SourceSpan SpanOf(ParsingEvent item)
    {
        var start = (int)Math.Min(item.Start.Index, file.Text.Length);
        return new(file, start, (int)Math.Clamp(item.End.Index, start, file.Text.Length));
    }

    private static int OpenBrackets(string text) => text.AsSpan().Count('(') - text.AsSpan().Count(')');
}
