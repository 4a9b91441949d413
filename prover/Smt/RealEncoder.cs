using System.Diagnostics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>Floats as real numbers, with no rounding, no infinity and no NaN.</summary>
internal sealed class RealEncoder(bool spellsOutBits) : IntegerEncoder(spellsOutBits)
{
    public override string Name => "reals";

    protected override string EncodeFloat(Term term)
    {
        if (term.Parts.Length == 0 || term.IsOpaque)
        {
            return term.IsVariable ? Variable(term, "Real")
                : term.Real is { } real ? SExpression.Of(real)
                : Free("Real");
        }

        var (a, b) = (this[term.Parts[0]], this[term.Parts[^1]]);
        return Define(
            term.IsBool ? "Bool"
                : term.Type.IsFloating ? "Real"
                : "Int",
            term switch
            {
                { Kind: TermKind.Choice } => $"(ite {a} {this[term.Parts[1]]} {b})",
                { Kind: TermKind.Cast } => !term.Type.IsFloating ? Truncate(a, term.Type)
                : term.Parts[0].Type.IsFloating ? a
                : $"(to_real {a})",
                { Op: Op.Equal } => $"(= {a} {b})",
                { Op: Op.Negate } => $"(- {a})",
                { Op: Op.Less or Op.Add or Op.Subtract or Op.Multiply or Op.Divide } => $"({term.Op.Spelling()} {a} {b})",
                { Op: Op.Abs } => $"(ite (< {a} 0.0) (- {a}) {a})",
                { Op: Op.Floor or Op.Ceil or Op.Round } => ToWhole(term.Op, a),
                { Op: Op.Sqrt } => Root(a),
                _ => throw new UnreachableException($"{term.Op} on reals"),
            }
        );
    }

    private string Root(string square)
    {
        var root = Declare("Real", "root");
        Assert($"(=> (>= {square} 0.0) (and (>= {root} 0.0) (= (* {root} {root}) {square})))");
        return root;
    }
}
