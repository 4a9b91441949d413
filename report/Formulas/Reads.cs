using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>What a formula names, through any chain of streams.</summary>
internal sealed class Reads
{
    private const int MostElements = 8;

    public Reads(Expr formula)
    {
        HashSet<Expr> met = [formula];
        for (Queue<Expr> open = new([formula]); open.TryDequeue(out var expr);)
        {
            foreach (var inner in Visit(expr).Where(met.Add))
            {
                open.Enqueue(inner);
            }
        }
    }

    /// <summary>The scalar inputs, and scalar parts of inputs, whose values it reads.</summary>
    public List<Term> Signals { get; } = [];

    /// <summary>Its streams and constants.</summary>
    public List<string> Names { get; } = [];

    public List<Machine> Machines { get; } = [];

    private static bool IsPartOfInput(Expr expr) =>
        expr is InputRef || expr is FieldOf or ElementOf { Index: Constant } && IsPartOfInput(expr.Operands[0]);

    private static IEnumerable<Term> Elements(Expr whole) =>
        whole.Type is not ArrayType { Element: ScalarType, Length: <= MostElements } array
            ? []
            : Enumerable
                .Range(0, array.Length)
                .Select(i => new Term(
                    new ElementOf(whole, new Constant(Scalar.OfInteger(ScalarType.Int32, i), whole.Span), whole.Span),
                    $"{whole.Span.Text}[{i}]"
                ));

    private IReadOnlyList<Expr> Visit(Expr expr)
    {
        if (IsPartOfInput(expr))
        {
            Signals.AddRange(expr.Type is ScalarType ? [Term.Of(expr)] : Elements(expr));
            return [];
        }

        var name = expr switch
        {
            StreamRef named => named.Stream.Name,
            Constant constant => constant.Name,
            Compound compound => compound.Name,
            TunableRef tunable => tunable.Tunable.Name,
            _ => null,
        };
        Names.AddRange(name is null ? [] : [name]);
        var machine = (expr as StateOf)?.Machine ?? (expr as InState)?.State.Machine ?? (expr as OutputRef)?.Output.Machine;
        Machines.AddRange(machine is null || Machines.Contains(machine) ? [] : [machine]);
        return expr is StreamRef stream ? [stream.Stream.Definition] : expr.Operands;
    }
}
