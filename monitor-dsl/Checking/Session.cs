using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Checking;

/// <summary>What all parts of the checking of one spec share.</summary>
internal sealed class Session(DiagnosticBag diagnostics)
{
    private Module? library;
    private int terms;
    private int chain;

    public DiagnosticBag Diagnostics => diagnostics;

    /// <summary>The MAVLink dialect, loaded only if the spec needs it.</summary>
    public Lazy<IMessageCatalog?> Dialect { get; set; } = new((IMessageCatalog?)null);

    public Module Library => library ??= Module.StandardLibrary(this);

    public TypeInference Inference { get; } = new();

    public bool UsesAtEnd { get; set; }

    public SourceSpan? FirstAge { get; set; }

    /// <summary>How often a constant was needed and not found, which tells a comprehension to try writing its turns out.</summary>
    public int ConstantsMissed { get; set; }

    public void CountTerm(SourceSpan span)
    {
        ExpectTerms(span, 1);
        terms++;
    }

    /// <summary>Refuses at once what is sure to pass the limit.</summary>
    public void ExpectTerms(SourceSpan span, long more)
    {
        if (terms + more > Limits.Expansion)
        {
            throw new LimitException(
                span,
                $"with its node calls and ranges written out, the spec has over {Limits.Expansion} terms",
                "Use fewer calls or smaller ranges."
            );
        }
    }

    /// <summary>Starts the count of terms again, for a binding that is checked against a log.</summary>
    public void ForgetTerms() => terms = 0;

    /// <summary>Checks a definition that the one in hand is waiting for.</summary>
    public T Follow<T>(SourceSpan span, Func<T> check)
    {
        if (++chain > Limits.DefinitionChain || !System.Runtime.CompilerServices.RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitException(span, $"over {Limits.DefinitionChain} definitions each depend on the next", "Shorten the chain.");
        }

        var result = check();
        chain--;
        return result;
    }
}
