using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>The equations made so far. Two that would be the same are one.</summary>
internal sealed class EquationSet(CheckedSpec spec, LoweringOptions options)
{
    private readonly Dictionary<string, Variable> shared = [];
    private readonly Dictionary<Expr, int> shapes = [];
    private readonly Dictionary<object, int> numbers = [];

    public Dictionary<Variable, Equation> All { get; } = [];

    public InputReads Reads { get; } = new(spec, options.UsesModels);

    /// <summary>The context of memory that belongs to this expression: outside any block, it starts when the expression's inputs have arrived.</summary>
    public Context Own(Expr expr, Context context) =>
        context.StartsWhole ? context : context with { StartsWhole = true, Active = Started(expr) };

    /// <summary>Whether every input that the expression reads has arrived; null if it needs none.</summary>
    public Expr? Started(Expr expr)
    {
        var waits = options.AssumesArrival ? [] : Reads.Of(expr).Where(read => read.Waits && read.Input.Default is null).ToList();
        var facts = waits
            .GroupBy(read => read.Input)
            .OrderBy(input => input.Key.Index)
            .SelectMany(input => Arrived(input.Key, [.. input]))
            .ToList();
        if (facts.Count <= 1 || waits.Exists(read => read.Index is not null))
        {
            return facts.Aggregate((Expr?)null, Terms.And);
        }

        var names = waits.Select(read => read.Input).Distinct().OrderBy(input => input.Index).Select(input => input.Name).ToList();
        var name = names.Count <= 3 ? $"have_{string.Join('_', names)}" : $"have_{names[0]}_and_{names.Count - 1}_more";
        return Shared(name, AllOf(facts), new("") { StartsWhole = true }, default);
    }

    public Expr Define(Variable variable, Expr value, Context context, SourceSpan span)
    {
        All[variable] = new Definition(variable, value) { Active = context.Active, Span = span };
        return variable.Ref;
    }

    /// <summary>A variable that holds a term's value, so that it is computed once.</summary>
    public Expr Shared(string name, Expr value, Context context, SourceSpan span) =>
        value is VariableRef or Constant
            ? value
            : Add(
                name,
                value.Type,
                context with
                {
                    Reset = null,
                },
                span,
                "=",
                [value],
                variable => new Definition(variable, value) { Span = span }
            );

    public Expr Delay(string name, Expr first, Expr next, Context context, SourceSpan span) =>
        Add(name, first.Type, context, span, "fby", [first, next], variable => new DelayEquation(variable, first, next) { Span = span });

    /// <summary>True at the context's first step only.</summary>
    public Expr IsFirst(Context context, SourceSpan span) =>
        Terms.Not(Delay($"{context.Name}_begun", Terms.Truth(false, span), Terms.Truth(true, span), context, span));

    /// <summary>The equation of this kind over these terms, made if there is none yet.</summary>
    public Expr Add(string name, DataType type, Context context, SourceSpan span, string kind, Expr?[] terms, Func<Variable, Equation> make)
    {
        var parts = terms
            .Append(context.Active)
            .Append(context.Reset)
            .Select(term => term is null ? -1 : Shape(term))
            .Concat(context.Loops.Select(Number));
        var key = $"{kind} {string.Join(' ', parts)}";
        if (!shared.TryGetValue(key, out var variable))
        {
            shared[key] = variable = new(name, type, context.Loops, span);
            All[variable] = make(variable) with { Active = context.Active, Reset = context.Reset };
        }

        return variable.Ref;
    }

    private static Expr AllOf(List<Expr> facts) =>
        facts.Count <= 16 ? facts.Aggregate(Terms.And) : Terms.And(AllOf(facts[..(facts.Count / 2)]), AllOf(facts[(facts.Count / 2)..]));

    private IEnumerable<Expr> Arrived(Input input, List<InputRead> reads)
    {
        var seen = new InputFact(InputFactKind.Seen, input, input.Span);
        if (!input.PerVehicle)
        {
            return [seen];
        }

        var count = ((ArrayType)input.Type).Length;
        var slots = reads.Select(read => read.Slot).OfType<long>().Where(slot => slot >= 0 && slot < count).Distinct().Order().ToList();
        var indexes = reads.Select(read => read.Index).OfType<Expr>().DistinctBy(Shape).ToList();
        if (slots.Count < count && !reads.Exists(read => read is { Slot: null, Index: null }) && indexes.TrueForAll(IsSlot))
        {
            return slots
                .Select(slot => Terms.Number(ScalarType.Int32, slot, input.Span))
                .Concat(indexes)
                .Select(slot => new ElementOf(seen, slot, input.Span));
        }

        var key = $"seen {input.Name}";
        if (!shared.TryGetValue(key, out var variable))
        {
            shared[key] = variable = new($"have_every_{input.Name}", ScalarType.Bool, [], default);
            Define(variable, Checking.Conversions.OverElements(seen, Op.And, slot => slot), new(""), default);
        }

        return [variable.Ref];

        bool IsSlot(Expr index) => IntegerRange.Of(index).IsWithin(new(0, count - 1));
    }

    // Terms of the same shape get the same number.
    private int Shape(Expr term)
    {
        if (shapes.TryGetValue(term, out var known))
        {
            return known;
        }

        object? detail = term switch
        {
            Constant constant => constant.Value,
            VariableRef use => use.Variable,
            InputRef use => use.Input,
            InputFact fact => (fact.Kind, fact.Input),
            TunableRef use => use.Tunable,
            BuiltIn name => name.Kind,
            LoopRef use => use.Variable,
            Operation operation => operation.Op,
            FieldOf part => part.Field.Name,
            Cast or Conditional or ElementOf or Compound or WithElement or StepCount or ClockFault => null,
            _ => term,
        };
        return shapes[term] = Number((term.GetType(), term.Type, detail, string.Join(' ', term.Operands.Select(Shape))));
    }

    private int Number(object key) => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
}
