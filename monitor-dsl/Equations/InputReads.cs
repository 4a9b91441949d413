using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl.Equations;

/// <summary>One way in which an input is read: for its value, which must have arrived, or only by <c>fresh</c>, <c>seen</c> or <c>age</c>.</summary>
/// <param name="Slot">The one vehicle's slot that is read, if it is a known number.</param>
/// <param name="Index">The same, if it depends on the loops around the expression.</param>
internal sealed record InputRead(Input Input, bool Waits, long? Slot = null, Expr? Index = null);

/// <summary>Finds the inputs that an expression reads, through any chain of streams.</summary>
internal sealed class InputReads(CheckedSpec spec, bool usesModels)
{
    private readonly HashSet<object> topLevel = [.. spec.Body.Streams, .. spec.Body.Machines];
    private readonly Dictionary<Expr, HashSet<object>> direct = [];
    private readonly Dictionary<object, HashSet<InputRead>> closed = [];

    public HashSet<InputRead> Of(Expr expr)
    {
        HashSet<InputRead> reads = [];
        foreach (var item in Direct(expr))
        {
            reads.UnionWith(item is InputRead read ? [read] : Closure(item));
        }

        return reads;
    }

    private static bool IsIndexOfLoops(Expr index) =>
        index.Flatten().TrueForAll(part => part is Constant or LoopRef or Operation or Cast or Conditional);

    // The reads of an expression itself, and the top-level streams and machines that it names.
    private HashSet<object> Direct(Expr expr)
    {
        if (direct.TryGetValue(expr, out var known))
        {
            return known;
        }

        IEnumerable<object> found = expr switch
        {
            InputRef { Input.Model: { } model } when usesModels => [model],
            InputFact { Input.Model: not null } when usesModels => [],
            InputRef read => [new InputRead(read.Input, Waits: true)],
            InputFact fact => [new InputRead(fact.Input, Waits: false)],
            ElementOf { Target: InputRef { Input: { PerVehicle: true } input } } slot
                when !(usesModels && input.Model is not null) && IsIndexOfLoops(slot.Index) =>
            [
                slot.Index is Constant number
                    ? new InputRead(input, Waits: true, number.Value.Bits)
                    : new InputRead(input, Waits: true, Index: slot.Index),
            ],
            StreamRef named => Named(named.Stream),
            StateOf state => Named(state.Machine.Outermost),
            InState state => Named(state.State.Machine.Outermost),
            OutputRef output => Named(output.Output.Machine.Outermost),
            NodeCall call => call.Operands.Concat(call.Inner).SelectMany(Direct),
            Comprehension all => Direct(all.Body)
                .SelectMany(item => item is InputRead { Index: not null } read ? OverTurns(read, all) : [item]),
            _ => expr.Operands.SelectMany(Direct),
        };
        return direct[expr] = [.. found];

        IEnumerable<object> Named(object declaration) => topLevel.Contains(declaration) ? [declaration] : [];
    }

    private static IEnumerable<object> OverTurns(InputRead read, Comprehension all)
    {
        if (!read.Index!.Flatten().OfType<LoopRef>().Any(use => all.Loops.Contains(use.Variable)))
        {
            return [read];
        }

        var turns = new Evaluator();
        HashSet<long> slots = [];
        var isKnown = turns.Enumerate(all.Loops, () => turns.Evaluate(read.Index) is Constant slot && (slots.Add(slot.Value.Bits) || true));
        return isKnown
            ? [.. slots.Select(slot => (object)new InputRead(read.Input, Waits: true, slot))]
            : [new InputRead(read.Input, Waits: true)];
    }

    private HashSet<InputRead> Closure(object declaration)
    {
        if (closed.TryGetValue(declaration, out var reads))
        {
            return reads;
        }

        reads = [];
        HashSet<object> met = [declaration];
        for (Stack<object> open = new(met); open.TryPop(out var next);)
        {
            var inside = next is Machine machine ? machine.Expressions : [((NamedStream)next).Definition];
            foreach (var item in inside.SelectMany(Direct).Where(met.Add))
            {
                if (item is InputRead read)
                {
                    reads.Add(read);
                }
                else if (closed.TryGetValue(item, out var known))
                {
                    reads.UnionWith(known);
                }
                else
                {
                    open.Push(item);
                }
            }
        }

        return closed[declaration] = reads;
    }
}
