using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

internal enum ClaimKind
{
    /// <summary>A comparison, a Boolean input, a state, a node call, a loop: anything that is not taken apart.</summary>
    Atom,
    Not,
    And,
    Or,
    Implies,

    /// <summary><c>xor</c> or <c>iff</c>.</summary>
    Parity,
    Temporal,
}

/// <summary>A Boolean part of a formula, with the streams that it names written out.</summary>
/// <param name="Text">As the spec writes it. Parts with the same text have the same values.</param>
internal sealed record Claim(Expr Expr, string Text, ClaimKind Kind, IReadOnlyList<Claim> Parts)
{
    private const int MostParts = 64;

    /// <summary>If <see cref="Text"/> is a stream's name, the text of what it stands for.</summary>
    public string? Definition { get; init; }

    public Measure? Measure { get; init; }

    public Temporal Temporal => (Temporal)Expr;

    /// <summary>This and all its parts, each before its own.</summary>
    public IEnumerable<Claim> All => [this, .. Parts.SelectMany(part => part.All)];

    public static Claim Of(Expr condition)
    {
        var room = MostParts;
        return Of(condition, [], ref room);
    }

    public static Claim Atom(Expr expr, string text) => new(expr, text, ClaimKind.Atom, []);

    /// <summary>The operands of a chain of one operator, such as <c>a and b and c</c>.</summary>
    public static List<Expr> Chain(Operation chain)
    {
        List<Expr> links = [];
        for (Stack<Expr> open = new([chain]); open.TryPop(out var next);)
        {
            if (next is Operation inner && inner.Op == chain.Op)
            {
                open.Push(inner.Operands[1]);
                open.Push(inner.Operands[0]);
            }
            else
            {
                links.Add(next);
            }
        }

        return links;
    }

    private static Claim Of(Expr written, HashSet<NamedStream> around, ref int room)
    {
        var expr = written;
        while (expr is StreamRef named && !around.Contains(named.Stream))
        {
            (expr, around) = (named.Stream.Definition, [.. around, named.Stream]);
        }

        var definition = expr == written ? null : expr.Span.Text;
        expr = expr is NodeCall call ? Inlining.Of(call) ?? expr : expr;

        (ClaimKind Kind, IReadOnlyList<Expr> Operands) shape = expr switch
        {
            Operation { Op: Op.Not } => (ClaimKind.Not, expr.Operands),
            Operation { Op: Op.And } all => (ClaimKind.And, Chain(all)),
            Operation { Op: Op.Or } any => (ClaimKind.Or, Chain(any)),
            Operation { Op: Op.Implies } => (ClaimKind.Implies, expr.Operands),
            Operation { Op: Op.Xor or Op.Iff } => (ClaimKind.Parity, expr.Operands),
            Temporal { Clock: null, Op: not TemporalOp.Changed } when expr.Type == ScalarType.Bool => (ClaimKind.Temporal, expr.Operands),
            _ => (ClaimKind.Atom, []),
        };

        // The tests that `in` stands for have no text of their own.
        var isWhole = shape.Operands.Count > room || shape.Operands.Any(operand => operand.Span == expr.Span);
        List<Claim> parts = [];
        room -= isWhole ? 0 : shape.Operands.Count;
        foreach (var operand in isWhole ? [] : shape.Operands)
        {
            parts.Add(Of(operand, around, ref room));
        }

        return new(expr, written.Span.Text, isWhole ? ClaimKind.Atom : shape.Kind, parts)
        {
            Definition = definition,
            Measure = Measure.Of(expr),
        };
    }
}
