using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;

namespace FlightMonitor.Dsl.Checking;

/// <summary>What a name stands for. <paramref name="Use"/> gives the expression for one use of it.</summary>
internal sealed record Symbol(string Kind, SourceSpan Span, Func<SourceSpan, Expr>? Use);

/// <summary>The names of a spec, a node, a state or a loop, which hide those around it.</summary>
internal sealed class Scope(Scope? parent = null)
{
    private readonly Dictionary<string, Symbol> symbols = [];

    public IEnumerable<string> Names => symbols.Keys.Concat(parent?.Names ?? []);

    /// <summary>Reports a name that expressions could not spell.</summary>
    public static bool IsUsable(string name, SourceSpan span, DiagnosticBag diagnostics, bool keywordsToo = false)
    {
        var problem =
            !Lexer.IsName(name) ? "a name is ASCII letters, digits and '_', and does not start with a digit"
            : name.Length > Limits.NameLength ? $"a name has at most {Limits.NameLength} characters"
            : name.ToLowerInvariant() is "true" or "false" && !keywordsToo ? "it is a literal"
            : !keywordsToo && Lexer.Keywords.Contains(name) ? "it is a word of the language"
            : null;
        if (problem is not null)
        {
            diagnostics.Error(span, $"'{name}' cannot be a name: {problem}", "Choose another name.");
        }

        return problem is null;
    }

    public Symbol? Find(string name) => symbols.GetValueOrDefault(name) ?? parent?.Find(name);

    public void Set(string name, Symbol symbol) => symbols[name] = symbol;

    public bool Declare(string name, Symbol symbol, DiagnosticBag diagnostics)
    {
        if (parent is null && name is "step" or "time" or "at_end")
        {
            diagnostics.Error(symbol.Span, $"'{name}' is built in", "Choose another name.");
            return false;
        }

        if (symbols.TryGetValue(name, out var first))
        {
            diagnostics.Error(symbol.Span, $"'{name}' is already {first.Kind}, at {first.Span.ShortPlace}", "Rename one of them.");
            return false;
        }

        return IsUsable(name, symbol.Span, diagnostics) && symbols.TryAdd(name, symbol);
    }
}
