using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A stream on its way to being checked.</summary>
internal sealed class StreamDraft(NamedStream stream, YamlValue definition, YamlValue? declaredType, Binder binder)
{
    public NamedStream Stream => stream;

    public YamlValue Definition => definition;

    public YamlValue? DeclaredType => declaredType;

    public Binder Binder => binder;

    public bool IsDone { get; set; }

    /// <summary>While its definition is being checked, how many others are waiting for it.</summary>
    public int? Depth { get; set; }

    /// <summary>The type that its uses inside its own definition are given.</summary>
    public DataType? Assumed { get; set; }

    public bool IsAssumptionFinal { get; set; }

    /// <summary>The names by which it reaches itself, if it does.</summary>
    public string? Cycle { get; set; }

    /// <summary>Set while its definition rests on a guess about the stream at that depth.</summary>
    public int? GuessedFrom { get; set; }
}

/// <summary>
/// Gives streams their types, recursive ones too. A definition is first checked with its own name left out, which gives
/// the type of "the rest"; then again with that type, until the type no longer widens.
/// </summary>
internal sealed class TypeInference
{
    private const int NoGuess = int.MaxValue;

    // Each round widens, and no chain of wider types is longer.
    private const int MostRounds = 6;

    private readonly List<StreamDraft> guessed = [];
    private readonly List<string> open = [];
    private int shallowestGuess = NoGuess;

    public bool IsGuessing => shallowestGuess != NoGuess;

    public Expr Use(StreamDraft draft, SourceSpan span)
    {
        if (draft.Depth is { } depth)
        {
            draft.Cycle ??= string.Join(" -> ", open[depth..].Append(draft.Stream.Name));
            shallowestGuess = draft.IsAssumptionFinal ? shallowestGuess : Math.Min(shallowestGuess, depth);
            return draft.Assumed is not { } type ? new Unknown(span, isPending: true)
                : type == Unknown.NoType ? new Unknown(span)
                : new StreamRef(draft.Stream, type, span);
        }

        if (!draft.IsDone && draft.GuessedFrom is null)
        {
            draft.Binder.Module.Session.Follow(span, () => Check(draft));
        }

        shallowestGuess = Math.Min(shallowestGuess, draft.GuessedFrom ?? NoGuess);
        var definition = draft.Stream.Definition;
        return definition is Unknown || !draft.IsDone && Conversions.IsFlexible(definition)
            ? definition
            : new StreamRef(draft.Stream, definition.Type, span);
    }

    private bool Check(StreamDraft draft)
    {
        var (binder, stream) = (draft.Binder, draft.Stream);
        var declared = draft.DeclaredType is { } written ? binder.Module.Types.Resolve(written, binder) : null;
        var (outerGuess, firstGuessed) = (shallowestGuess, guessed.Count);
        (draft.Depth, draft.Assumed, draft.IsAssumptionFinal) = (open.Count, declared?.Type, declared is not null);
        open.Add(stream.Name);
        Binder trial;
        Expr value;
        for (var round = 1; ; round++)
        {
            shallowestGuess = NoGuess;
            trial = binder with { Diagnostics = new() };
            value = trial.Bind(draft.Definition);
            value = draft.IsAssumptionFinal ? trial.Convert(value, draft.Assumed!) : value;
            if (shallowestGuess != draft.Depth)
            {
                break;
            }

            guessed[firstGuessed..].ForEach(other => other.GuessedFrom = null);
            guessed.RemoveRange(firstGuessed, guessed.Count - firstGuessed);
            if (value is Unknown { IsPending: true })
            {
                binder.Error(stream.Span, $"this cycle passes through no delay: {draft.Cycle}", "Put a delay in it, as in '0 fby x'.");
            }

            var found =
                draft.Assumed is { } before && (value is Unknown || Conversions.To(value, before) is not null) ? before : value.Type;
            (draft.IsAssumptionFinal, draft.Assumed) = (found == draft.Assumed || value is Unknown || round == MostRounds, found);
        }

        (draft.Depth, stream.Definition) = (null, value);
        open.RemoveAt(open.Count - 1);
        if (shallowestGuess == NoGuess)
        {
            trial.Diagnostics.Items.ToList().ForEach(binder.Diagnostics.Add);
            Finish(draft, declared);
        }
        else
        {
            draft.GuessedFrom = shallowestGuess;
            guessed.Add(draft);
        }

        shallowestGuess = outerGuess;
        return draft.IsDone;
    }

    private static void Finish(StreamDraft draft, DeclaredType? declared)
    {
        var stream = draft.Stream;
        draft.IsDone = true;
        if (draft.Cycle is not null && stream.Definition.IsFuture)
        {
            stream.Definition = draft.Binder.Error(
                stream.Span,
                $"'{stream.Name}' depends on the future and on itself: {draft.Cycle}",
                "Say it with 'until', 'since' or another operator in place of the recursion."
            );
        }

        if (stream.Definition is not Unknown)
        {
            stream.Refinement = declared?.Refinement(new StreamRef(stream, stream.Type, stream.Span), draft.Binder);
        }
    }
}
