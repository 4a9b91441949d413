namespace FlightMonitor.Dsl.Source;

/// <summary>Collects every diagnostic of one run, each once.</summary>
internal sealed class DiagnosticBag
{
    /// <summary>Past this many errors the file is hardly a spec, and looking for near names in it would take long.</summary>
    private const int MostErrors = 200;

    private readonly List<Diagnostic> items = [];
    private readonly HashSet<(SourceSpan, string)> known = [];

    /// <summary>Errors reported so far, repeats too, so that a caller can tell whether some work added one.</summary>
    public int ErrorCount { get; private set; }

    /// <summary>In the order of the text.</summary>
    public IReadOnlyList<Diagnostic> Items => [.. items.GroupBy(d => d.Span.File).SelectMany(file => file.OrderBy(d => d.Span.Start))];

    public void Error(SourceSpan span, string message, string help)
    {
        Add(new(true, span, message, help));
        if (items.Count >= MostErrors && items.Count(item => item.IsError) >= MostErrors)
        {
            throw new LimitException(span, $"stopped after {MostErrors} errors", "Mend these, and check again.");
        }
    }

    public void Warn(SourceSpan span, string message, string help) => Add(new(false, span, message, help));

    public void Add(Diagnostic diagnostic)
    {
        ErrorCount += diagnostic.IsError ? 1 : 0;
        if (known.Add((diagnostic.Span, diagnostic.Message)))
        {
            items.Add(diagnostic);
        }
    }
}
