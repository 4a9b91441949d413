using FlightMonitor.Dsl.Text;
using FlightMonitor.Report.Assessment;

namespace FlightMonitor.Report.Text;

/// <summary>The numbers are the terminal's own.</summary>
internal enum Ink
{
    Plain = 0,
    Bold = 1,
    Faint = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

/// <summary>Writes lines to a terminal. Whatever text it is given stays text.</summary>
/// <param name="width">Where to fold lines; null for a file or a pipe, where a line should stay whole.</param>
internal sealed class TextPage(TextWriter output, bool isColoured = false, int? width = null)
{
    public static Ink InkOf(Standing standing) =>
        standing switch
        {
            Standing.Fired => Ink.Red,
            Standing.Clear => Ink.Green,
            _ => Ink.Yellow,
        };

    public void Blank() => output.WriteLine();

    public void Line(int indent, string text, Ink ink = Ink.Plain) => Row(indent, (text, ink));

    /// <summary>Cells side by side. The last folds under itself.</summary>
    public void Row(int indent, params ReadOnlySpan<(string Text, Ink Ink)> cells)
    {
        var (last, lead) = (Shown(cells[^1].Text), new string(' ', indent));
        for (var i = 0; i < cells.Length - 1; i++)
        {
            var text = Shown(cells[i].Text);
            lead += last == "" && i == cells.Length - 2 ? Inked(text.TrimEnd(), cells[i].Ink) : $"{Inked(text, cells[i].Ink)}  ";
            indent += text.Length + 2;
        }

        var room = width - indent is >= 30 and var left ? left : int.MaxValue;
        var rest = last.AsSpan();
        do
        {
            var end = rest.Length > room && rest[..(room + 1)].LastIndexOf(' ') is > 0 and var space ? space : rest.Length;
            output.WriteLine(lead + Inked(rest[..end].ToString(), cells[^1].Ink));
            rest = rest[end..].TrimStart(' ');
            lead = new(' ', indent);
        } while (!rest.IsEmpty);
    }

    public void Conclude(Conclusion conclusion) =>
        Row(
            0,
            (
                $"{conclusion.Word}.",
                conclusion.Tone switch
                {
                    Tone.Bad => Ink.Red,
                    Tone.Good => Ink.Green,
                    _ => Ink.Yellow,
                }
            ),
            (conclusion.Sentence, Ink.Plain)
        );

    private static string Shown(string text) => PlainText.Visible(text);

    private string Inked(string text, Ink ink) => isColoured && ink != Ink.Plain && text != "" ? $"\e[{(int)ink}m{text}\e[0m" : text;
}
