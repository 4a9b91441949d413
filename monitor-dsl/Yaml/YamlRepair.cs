using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Yaml;

/// <summary>Explains a YAML syntax error, and blanks the value at fault so that the rest of the file can still be checked.</summary>
internal sealed class YamlRepair(SourceFile file, DiagnosticBag diagnostics)
{
    public const string QuoteIt = "Quote the whole expression, as in \"[1, 2] ++ x\".";

    /// <summary>Stands for a blanked value. It is a private-use character, which <see cref="LooksLikeText"/> refuses in a file.</summary>
    public const char Mended = '\uE000';

    private const int MostRepairs = 20;

    private readonly HashSet<int> mendedLines = [];

    /// <summary>The text to parse. Each character keeps its offset.</summary>
    public string Text { get; private set; } = file.Text;

    public bool LooksLikeText()
    {
        var odd = Enumerable
            .Range(0, Text.Length)
            .FirstOrDefault(i => char.IsControl(Text[i]) && Text[i] is not ('\n' or '\t') || Text[i] == Mended, -1);
        if (odd >= 0)
        {
            diagnostics.Error(
                new(file, odd, odd + 1),
                $"this is no YAML text: it holds the character U+{(int)Text[odd]:X4}",
                "Remove the character. If this file is a log, name the spec first and the log after it."
            );
        }
        else if (file.IsLegacyEncoding)
        {
            var first = Math.Max(0, Text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F'));
            diagnostics.Warn(new(file, first, first + 1), "this file is not UTF-8, and was read as Windows-1252", "Save it as UTF-8.");
        }

        return odd < 0;
    }

    /// <summary>Reports the error, and says whether it is worth parsing <see cref="Text"/> again.</summary>
    public bool Report(int offset, int lastRead, string cause)
    {
        var at = Math.Clamp(offset, 0, Text.Length);
        var lines = new[] { file.Locate(Math.Min(lastRead, Text.Length)).Line, file.Locate(at).Line }.Distinct().ToList();
        foreach (
            var line in Enumerable.Range(lines.Min(), lines.Max() - lines.Min() + 2).Where(line => line <= file.Locate(Text.Length).Line)
        )
        {
            if (PastingSlip(file.LineText(line)) is var (column, message, help))
            {
                diagnostics.Error(SpanIn(line, column, column + 1), message, help);
                return false;
            }
        }

        foreach (var line in lines.Where(line => !mendedLines.Contains(line)))
        {
            var text = file.LineText(line).TrimEnd();
            var colon = text.IndexOf(": ", StringComparison.Ordinal);
            var value = colon < 0 ? "" : text[(colon + 2)..].TrimStart();
            if (Misreading(value) is { } message)
            {
                var span = SpanIn(line, text.Length - value.Length, text.Length);
                diagnostics.Error(span, message, QuoteIt);
                Text = string.Concat(Text.AsSpan(0, span.Start), $"{Mended}".PadRight(value.Length), Text.AsSpan(span.End));
                return mendedLines.Add(line) && mendedLines.Count < MostRepairs;
            }
        }

        diagnostics.Error(
            new(file, at, at),
            $"this is not valid YAML: {cause.TrimEnd('.')}",
            "Check the indentation, the brackets and the space after each colon; quote a value that holds ': ', '[' or ','."
        );
        return false;
    }

    // What an editor or a web page leaves in a line, and the eye does not see.
    private static (int Column, string Message, string Help)? PastingSlip(string line)
    {
        var indent = line.AsSpan(0, line.Length - line.TrimStart().Length).IndexOfAnyExcept(' ');
        var colon = line.IndexOf(":\u00A0", StringComparison.Ordinal);
        return indent >= 0 && line.Trim().Length > 0
                ? (
                    indent,
                    $"this line is indented with {(line[indent] == '\t' ? "a tab" : "a non-breaking space")}",
                    "YAML is indented with ordinary spaces."
                )
            : colon >= 0 ? (colon + 1, "a non-breaking space follows this colon", "Type an ordinary space in its place.")
            : line.StartsWith("```", StringComparison.Ordinal) ? (0, "this is a Markdown fence, not YAML", "Remove the lines of backticks.")
            : null;
    }

    private static string? Misreading(string value) =>
        value switch
        {
            ['[', .., not (']' or ',')] => "YAML takes a value that starts with '[' for a list",
            ['!' or '*' or '&' or '@' or '%' or '`', ..] => $"YAML takes a value that starts with '{value[0]}' for its own syntax",
            ['{', .., '}'] when value.Contains('[', StringComparison.Ordinal) => "inside { }, YAML takes '[' and ']' for a list",
            ['[', .., ']'] when value.AsSpan().Count('[') > 1 => "inside [ ], YAML takes '[' and ']' for another list",
            ['\u201C' or '\u2018', ..] => "these are typographic quotes, which YAML does not take for quotes",
            [not ('{' or '[' or '"' or '\''), ..] when value.Contains(": ", StringComparison.Ordinal) =>
                "YAML takes the ': ' in this value for a key",
            _ => null,
        };

    private SourceSpan SpanIn(int line, int start, int end)
    {
        var lineStart = 0;
        for (var passed = 1; passed < line; passed++)
        {
            lineStart = file.Text.IndexOf('\n', lineStart) + 1;
        }

        return new(file, lineStart + start, lineStart + end);
    }
}
