using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Flattens node calls. One with memory gets equations of its own; one without is computed where, and only if, it is used.</summary>
internal sealed class NodeFlattener(Flattener flattener)
{
    private readonly Dictionary<NodeCall, bool> hasMemory = [];
    private readonly Dictionary<NamedStream, Func<Expr>> inlined = [];
    private readonly HashSet<NodeCall> entered = [];

    /// <summary>The term for a parameter or stream of a call that is being computed in place.</summary>
    public Expr? Inlined(NamedStream stream) => inlined.GetValueOrDefault(stream)?.Invoke();

    public Expr Flatten(NodeCall call, Context context)
    {
        var isWatched = flattener.Options.WatchesContracts && !context.IsImplied && HasContracts(call);
        if (!isWatched && !HasMemory(call))
        {
            return Inline(call, context);
        }

        Enter(call, context);
        return flattener.VariableOf(call.Result).Ref;
    }

    /// <summary>Gives a call's parameters, streams and result their own equations.</summary>
    public void Enter(NodeCall call, Context outer)
    {
        if (!entered.Add(call))
        {
            return;
        }

        var (context, prefix) = (flattener.Set.Own(call, outer) with { State = null }, $"{outer.Name}.{call.Node}.");
        foreach (var parameter in call.Parameters)
        {
            flattener.Declare(parameter, outer, prefix);
        }

        flattener.Declare(call.Body, context, prefix);
        flattener.Declare(call.Result, context, prefix);
        if (call.IsFuture)
        {
            return;
        }

        var watch = new Watch(WatchKind.Rely, call.Node, call.Span) { Contract = (call, flattener.VariableOf(call.Result)) };
        flattener.Demand(watch, call.Rely, context);
        var kept = call.Rely is null
            ? null
            : new Temporal(TemporalOp.Historically, Interval.Always, ScalarType.Bool, call.Rely.Span, call.Rely);
        var promise = kept is null || call.Guarantee is null ? call.Guarantee : Terms.Test(Op.Implies, kept, call.Guarantee);
        flattener.Demand(watch with { Kind = WatchKind.Guarantee }, promise, context);
    }

    private static bool HasContracts(NodeCall call) =>
        (call.Rely ?? call.Guarantee) is not null
        || call.Body.Streams.Any(stream => stream.Refinement is not null)
        || call.Inner.SelectMany(inner => inner.Flatten()).OfType<NodeCall>().Any(HasContracts);

    private static bool IsCheap(Expr term) =>
        term is Constant or Compound { IsConstant: true } or VariableRef or InputRef or TunableRef or LetName or LoopRef or Packet
        || term is FieldOf part && IsCheap(part.Target);

    private bool HasMemory(NodeCall call) =>
        hasMemory.TryGetValue(call, out var known)
            ? known
            : hasMemory[call] =
                call.Body.Machines.Count > 0
                || call.Operands.Concat(call.Inner).Any(expr => expr.IsFuture)
                || call.Inner.SelectMany(inner => inner.Flatten())
                    .Any(part =>
                        part is Delay or Initially or Drop or Temporal or Restart or Activate
                        || part is NodeCall nested && HasMemory(nested)
                    );

    private Expr Inline(NodeCall call, Context context)
    {
        List<LetName> names = [];
        List<Expr> values = [];
        List<NamedStream> open = [];
        foreach (var stream in call.Parameters.Concat(call.Body.Streams))
        {
            inlined[stream] = () => Compute(stream);
        }

        // An argument's memory advances, and a cycle is an error, whether or not the result reads it.
        call.Parameters.Concat(call.Body.Streams).ToList().ForEach(stream => inlined[stream]());
        var result = flattener.Flatten(call.Result.Definition, context);
        return names.Count == 0 ? result : new Let(names, [.. values, result], call.Span);

        Expr Compute(NamedStream stream)
        {
            if (open.IndexOf(stream) is var first and >= 0)
            {
                Scheduler.ReportCycle([.. open[first..].Select(member => (member.Name, member.Span))], flattener.Diagnostics);
                return Evaluator.Zero(stream.Type, stream.Span);
            }

            open.Add(stream);
            var term = flattener.Flatten(stream.Definition, context);
            open.Remove(stream);
            if (!IsCheap(term))
            {
                values.Add(term);
                names.Add(new(stream.Name, term.Type, stream.Span));
                term = names[^1];
            }

            inlined[stream] = () => term;
            return term;
        }
    }
}
