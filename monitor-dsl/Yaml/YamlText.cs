using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Yaml;

/// <summary>A scalar. It knows where each of its characters stands in the file, through quotes, escapes and folding.</summary>
internal sealed class YamlText(SourceSpan span, string text, bool isPlain) : YamlValue(span)
{
    private int[]? offsets;

    public string Text => text;

    public bool IsPlain => isPlain;

    /// <summary>All of a text that is no part of a YAML file, such as a value on the command line.</summary>
    public static YamlText Of(SourceFile file) => new(new(file, 0, file.Text.Length), file.Text, isPlain: false);

    /// <summary>The place in the file of a stretch of <see cref="Text"/>.</summary>
    public SourceSpan SpanOf(int start, int end)
    {
        if (Span.End - Span.Start == text.Length)
        {
            return new(Span.File, Span.Start + start, Span.Start + end);
        }

        offsets ??= Align();
        return new(Span.File, offsets[start], end > start ? Math.Min(offsets[end - 1] + 1, Span.File.Text.Length) : offsets[start]);
    }

    // Folding changes only white space, so every other character is the next one of its kind in the file.
    private int[] Align()
    {
        var source = Span.File.Text;
        var result = new int[text.Length + 1];
        var style = isPlain || Span.Start >= source.Length ? ' ' : source[Span.Start];
        var at = style switch
        {
            '"' or '\'' => Span.Start + 1,
            '|' or '>' => source.IndexOf('\n', Span.Start) is var end and >= 0 ? end + 1 : source.Length,
            _ => Span.Start,
        };
        for (var i = 0; i < text.Length; i++)
        {
            var isSpace = char.IsWhiteSpace(text[i]);
            while (!isSpace && at < Span.End && (char.IsWhiteSpace(source[at]) || style == '"' && source.AsSpan(at).StartsWith("\\\n")))
            {
                at++;
            }

            result[i] = at = Math.Min(at, Span.End);
            if (style == '"' && at + 1 < Span.End && source[at] == '\\')
            {
                at += source[at + 1] switch
                {
                    'x' => 4,
                    'u' => 6,
                    'U' => 10,
                    _ => 2,
                };
            }
            else if (!isSpace)
            {
                at += style == '\'' && text[i] == '\'' ? 2 : 1;
            }
        }

        result[^1] = Math.Min(at, Span.End);
        return result;
    }
}
