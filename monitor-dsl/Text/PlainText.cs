using System.Globalization;
using System.Text;

namespace FlightMonitor.Dsl.Text;

/// <summary>Keeps users' text from acting on a terminal.</summary>
internal static class PlainText
{
    /// <summary>The text with control and direction-changing characters spelt out as escapes.</summary>
    public static string Visible(string text, bool keepLines = false)
    {
        var shown = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (keepLines && c == '\n' || !IsHidden(c))
            {
                shown.Append(c);
            }
            else
            {
                shown.Append(c < 0x100 ? $"\\x{(int)c:x2}" : $"\\u{(int)c:x4}");
            }
        }

        return shown.ToString();
    }

    private static bool IsHidden(char c) =>
        char.GetUnicodeCategory(c)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
}
