using System.Text;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>Lines of C, indented, with long ones broken and comments made safe for any text.</summary>
internal sealed class CWriter
{
    private const int Width = 120;

    private readonly StringBuilder text = new();
    private int depth;
    private bool isAtBlockStart = true;

    /// <summary>Text that cannot end a comment, start one, or form a trigraph or a line splice.</summary>
    public static string Commentary(string words)
    {
        var safe = new StringBuilder();
        foreach (var c in PlainText.Visible(string.Join(' ', words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))))
        {
            safe.Append(safe.Length > 0 && (safe[^1], c) is ('*', '/') or ('/', '*') or ('?', '?') ? $" {c}" : c);
        }

        return safe.Length > 0 && safe[^1] == '\\' ? $"{safe}." : safe.ToString();
    }

    public void Line(string line)
    {
        var indent = depth * 4;
        var rest = line.AsSpan();
        while (line[0] != '#' && indent + rest.Length > Width && BreakIn(rest, Width - indent) is var cut and > 0)
        {
            text.Append(' ', indent).Append(rest[..cut].TrimEnd()).Append('\n');
            rest = rest[cut..].TrimStart();
            indent = depth * 4 + 8;
        }

        text.Append(' ', line[0] == '#' ? 0 : indent).Append(rest).Append('\n');
        isAtBlockStart = false;
    }

    /// <summary>Lines that are laid out already.</summary>
    public void Lines(string lines)
    {
        text.Append(lines.TrimEnd('\n')).Append('\n');
        isAtBlockStart = lines.Length == 0;
    }

    public void Gap()
    {
        text.Append(isAtBlockStart ? "" : "\n");
        isAtBlockStart = true;
    }

    /// <summary>A comment of one or more paragraphs, after a gap.</summary>
    public void Comment(params IEnumerable<string?> paragraphs)
    {
        Gap();
        var lines = paragraphs
            .OfType<string>()
            .SelectMany(paragraph => Wrapped(Commentary(paragraph), Math.Max(40, Width - depth * 4 - 6)))
            .ToList();
        foreach (
            var line in lines is [var only] ? [$"/* {only} */"] : lines.Select(line => $" * {line}".TrimEnd()).Prepend("/*").Append(" */")
        )
        {
            text.Append(' ', depth * 4).Append(line).Append('\n');
        }
    }

    public void Block(string? head, Action body, string tail = "")
    {
        if (head is not null)
        {
            Line(head);
        }

        Line("{");
        (depth, isAtBlockStart) = (depth + 1, true);
        body();
        depth--;
        Line("}" + tail);
    }

    public override string ToString() => text.ToString();

    private static IEnumerable<string> Wrapped(string paragraph, int width)
    {
        var line = "";
        foreach (var word in paragraph.Split(' '))
        {
            if (line.Length > 0 && line.Length + word.Length >= width)
            {
                yield return line[^1] == '\\' ? $"{line}." : line;
                line = "";
            }

            line += line.Length > 0 ? $" {word}" : word;
        }

        yield return line;
    }

    // The space to break at: in the fewest brackets, before a loose operator if there is one, and never inside a comment.
    private static int BreakIn(ReadOnlySpan<char> line, int width)
    {
        var (best, bestCost, brackets) = (0, int.MaxValue, 0);
        for (var i = 0; i < line.Length - 2 && (i < width || best == 0); i++)
        {
            if (line[i..].StartsWith("/*"))
            {
                i += Math.Max(0, line[i..].IndexOf("*/"));
            }

            brackets +=
                line[i] is '(' or '[' ? 1
                : line[i] is ')' or ']' ? -1
                : 0;
            var looseness =
                line[i] != ' ' || i < 16 ? -1
                : line[i + 1] is '?' or ':' || line[(i + 1)..] is ['&', '&', ..] or ['|', '|', ..] ? 0
                : line[i - 1] is ',' or '=' && line[i - 2] is not ('=' or '<' or '>' or '!') ? 1
                : line[i + 1] is '+' or '-' or '*' or '%' or '<' or '>' or '=' or '!' or '&' or '|' || line[(i + 1)..].StartsWith("/ ") ? 2
                : -1;
            if (looseness >= 0 && brackets * 3 + looseness <= bestCost)
            {
                (best, bestCost) = (i, brackets * 3 + looseness);
            }
        }

        return best;
    }
}
