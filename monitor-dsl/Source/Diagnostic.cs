using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Dsl.Source;

/// <summary>Something wrong with a spec: where, what, and how to mend it.</summary>
internal sealed record Diagnostic(bool IsError, SourceSpan Span, string Message, string Help)
{
    private const int Context = 70;

    public override string ToString()
    {
        var (line, column) = Span.File.Locate(Span.Start);
        var text = Span.File.LineText(line).Replace('\t', ' ');
        var start = column - 1;
        var end = Math.Clamp(start + Span.End - Span.Start, start, Math.Min(text.Length, start + Context));
        var before = PlainText.Visible(start > Context ? "..." + text[(start - Context)..start] : text[..start]);
        var marked = PlainText.Visible(text[start..end]);
        var after = PlainText.Visible(text.Length - end > Context ? text[end..(end + Context)] + "..." : text[end..]);
        var margin = new string(' ', $"{line}".Length);
        return PlainText.Visible($"{Span}: {(IsError ? "error" : "warning")}: {Message}")
            + "\n"
            + $"  {line} | {before}{marked}{after}\n"
            + $"  {margin} | {new string(' ', before.Length)}^{new string('~', Math.Max(0, marked.Length - 1))}\n"
            + $"  {margin} = {PlainText.Visible(Help)}";
    }
}

/// <summary>A limit was passed, so going on to look for more errors would itself be too costly.</summary>
internal sealed class LimitException(SourceSpan span, string message, string help) : Exception(message)
{
    public Diagnostic Diagnostic { get; } = new(true, span, message, help);
}
