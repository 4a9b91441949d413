using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checked;

/// <summary>Computes expressions that depend only on constants and loop variables.</summary>
internal sealed class Evaluator
{
    private readonly Dictionary<LoopVariable, int> loops = [];
    private readonly Dictionary<NamedStream, Expr?> locals = [];
    private long work;

    /// <summary>The constant of a type in which every part is zero.</summary>
    public static Expr Zero(DataType type, SourceSpan span) =>
        type switch
        {
            ScalarType scalar => new Constant(new(scalar, 0), span),
            ArrayType array => new Compound(type, [.. Enumerable.Repeat(Zero(array.Element, span), array.Length)], span),
            StructType record => new Compound(type, [.. record.Fields.Select(field => Zero(field.Type, span))], span),
            _ => new Compound(type, [], span),
        };

    /// <summary>The scalars of a constant, in the order of <see cref="DataType.Leaves"/>.</summary>
    public static IEnumerable<Scalar> Leaves(Expr constant) =>
        constant is Constant leaf ? [leaf.Value] : constant.Operands.SelectMany(Leaves);

    /// <summary>Calls <paramref name="turn"/> for each turn of nested loops, until it returns false. Says whether all were made.</summary>
    public bool Enumerate(IReadOnlyList<LoopVariable> nest, Func<bool> turn, int depth = 0)
    {
        if (depth == nest.Count)
        {
            return turn();
        }

        if (Evaluate(nest[depth].From) is not Constant from || Evaluate(nest[depth].To) is not Constant to)
        {
            return false;
        }

        var finished = true;
        for (var i = from.Value.Bits; finished && i < to.Value.Bits; i++)
        {
            loops[nest[depth]] = (int)i;
            finished = Enumerate(nest, turn, depth + 1);
        }

        loops.Remove(nest[depth]);
        return finished;
    }

    /// <summary>A <see cref="Constant"/> or a constant <see cref="Compound"/>; null if it needs a run's data or would fault.</summary>
    public Expr? Evaluate(Expr expr)
    {
        if (++work > 16L * Limits.Elements)
        {
            throw new LimitException(expr.Span, "this takes too long to compute while checking", "Use smaller ranges.");
        }

        switch (expr)
        {
            case Constant or Compound { IsConstant: true }:
                return expr;
            case LoopRef loop:
                return loops.TryGetValue(loop.Variable, out var index) ? new Constant(new(ScalarType.Int32, index), expr.Span) : null;
            case Conditional choice:
                return Evaluate(choice.Condition) is Constant test ? Evaluate(test.Value.IsTrue ? choice.Then : choice.Else) : null;
            case Operation { Op: Op.And or Op.Or or Op.Implies } logic:
                return Evaluate(logic.Operands[0]) is not Constant left ? null
                    : left.Value.IsTrue == (logic.Op == Op.Or) ? new Constant(Scalar.Of(logic.Op != Op.And), expr.Span)
                    : Evaluate(logic.Operands[1]);
            case Comprehension all:
                return Gather(all);
            case NodeCall call:
                return Call(call);
            case StreamRef named:
                return Local(named.Stream);
            case Operation or Cast or FieldOf or ElementOf or Compound or WithElement:
                var values = expr.Operands.Select(Evaluate).TakeWhile(value => value is not null).OfType<Expr>().ToList();
                return values.Count == expr.Operands.Count ? Apply(expr, values) : null;
            default:
                return null;
        }
    }

    private static Expr? Apply(Expr expr, List<Expr> values)
    {
        switch (expr, values)
        {
            case (Compound, _):
                return expr.With(values);
            case (Cast, [Constant value]):
                return new Constant(Arithmetic.Cast(value.Value, (ScalarType)expr.Type), expr.Span);
            case (FieldOf part, [Compound { Type: StructType record } whole]):
                return whole.Operands[record.IndexOf(part.Field.Name)];
            case (ElementOf or WithElement, [Compound whole, Constant index, ..]):
                return index.Value.Integer < 0 || index.Value.Integer >= whole.Operands.Count ? null
                    : expr is ElementOf ? whole.Operands[(int)index.Value.Bits]
                    : new Compound(whole.Type, [.. whole.Operands.Select((old, i) => i == index.Value.Bits ? values[2] : old)], expr.Span);
            case (Operation operation, [Compound a, Compound b]):
                var same = Leaves(a).Zip(Leaves(b)).All(pair => Arithmetic.Apply(Op.Equal, pair.First, pair.Second).Value.IsTrue);
                return new Constant(Scalar.Of(same == (operation.Op == Op.Equal)), expr.Span);
            case (Operation operation, [Constant a, ..]) when values[^1] is Constant b:
                var (result, faults) = Arithmetic.Apply(operation.Op, a.Value, b.Value);
                return faults ? null : new Constant(result, expr.Span);
            default:
                return null;
        }
    }

    private Expr? Gather(Comprehension all)
    {
        List<Expr> values = [];
        var finished = Enumerate(
            all.Loops,
            () =>
            {
                var value = Evaluate(all.Body);
                values.AddRange(value is null ? [] : [value]);
                return value is not null;
            }
        );
        if (!finished || all.Join is not { } join)
        {
            return finished ? new Compound(all.Type, values, all.Span) : null;
        }

        var total = values.FirstOrDefault() ?? (join == Op.And ? new Constant(Scalar.Of(true), all.Span) : Zero(all.Type, all.Span));
        return values
            .Skip(1)
            .Aggregate((Expr?)total, (sum, next) => sum is null ? null : Apply(new Operation(join, all.Type, all.Span), [sum, next]));
    }

    private Expr? Call(NodeCall call)
    {
        List<NamedStream> own = [.. call.Parameters, .. call.Body.Streams];
        own.ForEach(stream => locals[stream] = null);
        var result = Evaluate(call.Result.Definition);
        own.ForEach(stream => locals.Remove(stream));
        return result;
    }

    // Only the streams of the call in hand are followed. One is out of the table while it is computed, which ends a cycle.
    private Expr? Local(NamedStream stream) =>
        stream.IsDefined && locals.Remove(stream, out var known) ? locals[stream] = known ?? Evaluate(stream.Definition) : null;
}
