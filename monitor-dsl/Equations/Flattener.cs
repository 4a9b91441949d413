using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Turns an expression into a term without memory, by moving each part that has some into an equation.</summary>
internal sealed class Flattener
{
    private readonly Dictionary<Expr, Expr> flattened = [];
    private readonly Dictionary<NamedStream, Context> homes = [];
    private readonly Dictionary<NamedStream, Variable> variables = [];
    private readonly Queue<NamedStream> undefined = [];

    public Flattener(CheckedSpec spec, LoweringOptions options, DiagnosticBag diagnostics)
    {
        (Spec, Options, Diagnostics) = (spec, options, diagnostics);
        Set = new(spec, options);
        Past = new(this);
        Nodes = new(this);
        Machines = new(this);
        Lookahead = new(this);
    }

    public CheckedSpec Spec { get; }

    public LoweringOptions Options { get; }

    public DiagnosticBag Diagnostics { get; }

    public EquationSet Set { get; }

    public PastOperators Past { get; }

    public NodeFlattener Nodes { get; }

    public MachineFlattener Machines { get; }

    public Lookahead Lookahead { get; }

    /// <summary>The contracts and refinements met so far, if they are to be watched.</summary>
    public List<Watch> Contracts { get; } = [];

    /// <summary>Makes a body's streams and machines known. Their equations follow in <see cref="DefineAll"/>, since each may name any other.</summary>
    public void Declare(Body body, Context context, string prefix)
    {
        foreach (var stream in body.Streams)
        {
            Declare(stream, context, prefix);
        }

        foreach (var machine in body.Machines)
        {
            Machines.Declare(machine, context, prefix);
        }
    }

    public void Declare(NamedStream stream, Context context, string prefix)
    {
        var name = prefix + stream.Name;
        homes[stream] = context with { Name = name.Replace('.', '_') };
        if (!stream.Definition.IsFuture)
        {
            variables[stream] = new(homes[stream].Name, stream.Type, context.Loops, stream.Span) { UserName = name };
            undefined.Enqueue(stream);
        }
    }

    public Context HomeOf(NamedStream stream) => homes[stream];

    public Variable VariableOf(NamedStream stream) => variables[stream];

    public void DefineAll()
    {
        while (Machines.DefineNext() || undefined.Count > 0)
        {
            if (undefined.TryDequeue(out var stream))
            {
                var (definition, home) = (stream.Definition, homes[stream]);
                Set.Define(variables[stream], Flatten(definition, home), Set.Own(definition, home), definition.Span);
                Demand(new(WatchKind.Refinement, variables[stream].UserName!, stream.Span), stream.Refinement, home);
            }
        }
    }

    /// <summary>Watches a condition wherever its context is active, over all turns of the loops around it.</summary>
    public void Demand(Watch watch, Expr? condition, Context context)
    {
        if (condition is null || !Options.WatchesContracts)
        {
            return;
        }

        var breaks = Terms.And(Set.Own(condition, context).Active, Terms.Not(Flatten(condition, context)));
        var anywhere = context.Loops.Count == 0 ? breaks : new Comprehension(Op.Or, context.Loops, breaks, ScalarType.Bool, condition.Span);
        Contracts.Add(watch with { Fires = anywhere });
    }

    public Expr Flatten(Expr expr, Context context)
    {
        if (expr is Constant or Compound { IsConstant: true })
        {
            return expr;
        }

        if (!flattened.TryGetValue(expr, out var term))
        {
            flattened[expr] = term = FlattenOnce(expr, context);
        }

        return term;
    }

    /// <summary>The context inside a block that advances only while a condition holds.</summary>
    public Context While(string name, Expr condition, Context context, SourceSpan span) =>
        context with
        {
            Active = Always(name, Terms.And(context.Active, condition), context, span),
            CanPause = true,
        };

    /// <summary>The context inside a block that restarts when a condition holds, as well as when the blocks around it do.</summary>
    public Context RestartingAt(string name, Expr condition, Context context, SourceSpan span) =>
        context with
        {
            Reset = Always(name, Terms.Or(context.Reset, Terms.And(context.Active, condition)), context, span),
        };

    // The operand that `x ** 2`, `a < x < b` or `x in [...]` reads more than once. It is computed once, so its faults count once.
    private static Expr? Repeated(Operation operation)
    {
        return operation.Operands is not [var left, var right] ? null
            : operation.Op is not (Op.And or Op.Or)
                ? ReferenceEquals(left, right) ? left
                    : null
            : Compared(left).Intersect(Compared(right)).FirstOrDefault();

        IEnumerable<Expr> Compared(Expr side) =>
            side is not Operation inner ? []
            : inner.Op == operation.Op ? Compared(inner.Operands[0])
            : inner.Op.IsComparison() ? inner.Operands.Select(operand => operand is Cast widened ? widened.Operand : operand)
            : [];
    }

    // A guard is computed at every step, so that it is never stale.
    private Expr Always(string name, Expr guard, Context context, SourceSpan span) =>
        Set.Shared(name, guard, context with { Active = null }, span);

    private Expr FlattenOnce(Expr expr, Context context)
    {
        switch (expr)
        {
            case StreamRef named:
                return Nodes.Inlined(named.Stream) ?? new VariableRef(variables[named.Stream], expr.Type, expr.Span);
            case InputRef { Input.Model: { } model } when Options.UsesModels:
                return new VariableRef(variables[model], expr.Type, expr.Span);
            case InputFact { Input.Model: not null } fact when Options.UsesModels:
                return Terms.Filled(expr.Type, fact.Kind == InputFactKind.Age ? new(ScalarType.Duration, 0) : Scalar.Of(true), expr.Span);
            case Delay:
                return Set.Delay($"{context.Name}_delay", Part(0), Part(1), Set.Own(expr, context), expr.Span);
            case Initially:
                return new Conditional(Set.IsFirst(Set.Own(expr, context), expr.Span), Part(0), Part(1), expr.Span);
            case Drop drop:
                return Lookahead.Of(drop, drop.Count, drop.Operands[0], context);
            case Temporal temporal:
                return Past.Flatten(temporal, context);
            case Restart:
                return Flatten(expr.Operands[0], RestartingAt($"{context.Name}_restarts", Part(1), Set.Own(expr, context), expr.Span));
            case Activate:
                return Activated(expr.Operands[0], Part(1), Part(2), Set.Own(expr, context), expr.Span);
            case NodeCall call:
                return Nodes.Flatten(call, context);
            case StateOf or InState or OutputRef:
                return Machines.Use(expr, context);
            case Comprehension { Loops: [{ IsImplied: true }] } all:
                return all.With([Flatten(all.Body, context with { IsImplied = true })]);
            case Comprehension all:
                return all.With([Flatten(all.Body, context with { Loops = [.. context.Loops, .. all.Loops] })]);
            case FieldOf part when Part(0) is Compound { Type: StructType record } whole:
                return whole.Operands[record.IndexOf(part.Field.Name)];
            case Operation operation when Repeated(operation) is { } twice && Flatten(twice, context) is { Operands.Count: > 0 } value:
                var name = new LetName("operand", twice.Type, twice.Span);
                flattened[twice] = name;
                var uses = expr.With([.. expr.Operands.Select(operand => Flatten(operand, context))]);
                flattened[twice] = value;
                return new Let([name], [value, uses], expr.Span);
            default:
                return expr.Operands.Count == 0 ? expr : expr.With([.. expr.Operands.Select(operand => Flatten(operand, context))]);
        }

        Expr Part(int index) => Flatten(expr.Operands[index], context);
    }

    private Expr Activated(Expr body, Expr condition, Expr before, Context context, SourceSpan span)
    {
        var inner = While($"{context.Name}_active", condition, context, span);
        var held = new Variable($"{context.Name}_activated", body.Type, context.Loops, span);
        var kept = Set.Delay(
            $"{context.Name}_kept",
            before is Constant ? before : Evaluator.Zero(body.Type, span),
            held.Ref,
            context,
            span
        );
        if (before is not Constant)
        {
            kept = new Conditional(Past.Ever($"{context.Name}_has_run", inner.Active!, context, span), kept, before, span);
        }

        return Set.Define(held, new Conditional(inner.Active!, Flatten(body, inner), kept, span), context, span);
    }
}
