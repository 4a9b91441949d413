namespace FlightMonitor.Dsl.Source;

/// <summary>A stretch of a spec's text.</summary>
internal readonly record struct SourceSpan(SourceFile File, int Start, int End)
{
    public int Line => File.Locate(Start).Line;

    public int Column => File.Locate(Start).Column;

    /// <summary>The text on one line, with each run of white space as one space.</summary>
    public string Text => string.Join(' ', File.Text[Start..End].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The file's name without its folder, and the line: the same wherever the spec is kept.</summary>
    public string ShortPlace => $"{Path.GetFileName(File.Path)}:{Line}";

    public SourceSpan To(SourceSpan last) => this with { End = Math.Max(End, last.End) };

    public override string ToString() => $"{File.Path}:{Line}:{Column}";
}
