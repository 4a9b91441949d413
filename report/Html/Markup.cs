using System.Runtime.CompilerServices;
using System.Text;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Report.Html;

/// <summary>HTML. In an interpolated string that becomes markup, only the literal parts and other markup are trusted: all else is escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    /// <summary>No text that a person reads is longer, and a page must stay small.</summary>
    private const int LongestText = 4000;

    private readonly StringBuilder? html = new(literalLength + 16 * formattedCount);

    public static Markup None => default;

    public static Markup Of(Markup markup) => markup;

    public static Markup Trusted(string html)
    {
        var markup = new Markup(html.Length, 0);
        markup.AppendLiteral(html);
        return markup;
    }

    public static Markup Join(IEnumerable<Markup> parts, string separator = "") => Trusted(string.Join(separator, parts));

    /// <summary>A sentence, with what stands between backticks as code.</summary>
    public static Markup Prose(string sentence) =>
        Words.Shortened(Words.Flat(sentence), LongestText).Split('`') is { Length: var count } parts && count % 2 == 1
            ? Join(parts.Select((part, i) => i % 2 == 0 ? Of($"{part}") : Of($"<code>{part}</code>")))
            : Of($"{sentence}");

    /// <summary>The markup, if there is a text to go in it.</summary>
    public static Markup Maybe(string? text, Func<string, Markup> markup) => text is null ? None : markup(Words.Flat(text));

    public void AppendLiteral(string literal) => html!.Append(literal);

    public void AppendFormatted(Markup markup) => html!.Append(markup.html);

    public void AppendFormatted(IEnumerable<Markup> parts) => html!.AppendJoin("", parts);

    public void AppendFormatted(long number, string? format = null) => html!.Append(number.ToString(format));

    public void AppendFormatted(double number, string format) => html!.Append(number.ToString(format));

    public void AppendFormatted(string? text)
    {
        foreach (var c in PlainText.Visible(Words.Shortened(text ?? "", LongestText)))
        {
            _ = c switch
            {
                '&' => html!.Append("&amp;"),
                '<' => html!.Append("&lt;"),
                '>' => html!.Append("&gt;"),
                '"' => html!.Append("&quot;"),
                _ => html!.Append(c),
            };
        }
    }

    public override string ToString() => html?.ToString() ?? "";
}
