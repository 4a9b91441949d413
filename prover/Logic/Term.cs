using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Logic;

internal enum TermKind
{
    Constant,
    Variable,

    /// <summary>As <see cref="Arithmetic.Apply"/> defines it.</summary>
    Operation,

    /// <summary>Whether a signed operation's exact result is outside its type.</summary>
    Overflow,
    Cast,
    Choice,
}

/// <summary>A scalar expression over variables. A <see cref="TermPool"/> makes each only once, so equal terms are one object.</summary>
internal sealed class Term(TermKind kind, ScalarType type, Op op, Term[] parts)
{
    public TermKind Kind => kind;

    /// <summary>Never an enum or a duration, but the integer that stores one.</summary>
    public ScalarType Type => type;

    public Op Op => op;

    public Term[] Parts => parts;

    public Scalar Value { get; init; }

    /// <summary>The value of a floating constant, where floats are read as reals.</summary>
    public Rational? Real { get; init; }

    public string Name { get; init; } = "";

    /// <summary>For an integer. Those of a variable are part of its declaration.</summary>
    public Bounds Bounds { get; init; }

    /// <summary>How many constants it chooses among, or 0 if it is anything else.</summary>
    public int Cases { get; init; }

    public bool IsConstant => kind == TermKind.Constant;

    public bool IsVariable => kind == TermKind.Variable;

    public bool IsBool => type.Kind == ScalarKind.Bool;

    public bool IsTrue => IsConstant && Value.IsTrue;

    public bool IsFalse => IsConstant && !Value.IsTrue;

    /// <summary>A function that solvers lack.</summary>
    public bool IsOpaque => kind == TermKind.Operation && type.IsFloating && op is > Op.Sqrt or Op.Remainder;

    /// <summary>The value that a variable takes when nothing constrains it.</summary>
    public Scalar Plainest =>
        type.IsIntegral ? Scalar.OfInteger(type, (Int128)System.Numerics.BigInteger.Clamp(0, Bounds.Least, Bounds.Greatest)) : new(type, 0);

    /// <summary>The terms and all their parts, each after its own.</summary>
    /// <param name="beyond">For a variable, a further term to follow, which is put in no particular order.</param>
    public static List<Term> Cone(IEnumerable<Term> roots, Func<Term, Term?>? beyond = null)
    {
        List<Term> order = [];
        HashSet<Term> met = [];
        Stack<(Term Term, int Next)> open = [];
        for (Queue<Term> wanted = new(roots); wanted.TryDequeue(out var root);)
        {
            if (met.Add(root))
            {
                open.Push((root, 0));
            }

            while (open.TryPop(out var top))
            {
                if (top.Next < top.Term.Parts.Length)
                {
                    open.Push((top.Term, top.Next + 1));
                    if (met.Add(top.Term.Parts[top.Next]))
                    {
                        open.Push((top.Term.Parts[top.Next], 0));
                    }

                    continue;
                }

                order.Add(top.Term);
                if (top.Term.IsVariable && beyond?.Invoke(top.Term) is { } further)
                {
                    wanted.Enqueue(further);
                }
            }
        }

        return order;
    }

    /// <summary>The smallest conditions that together say the same as these.</summary>
    public static List<Term> Conjuncts(params IEnumerable<Term> conditions)
    {
        List<Term> found = [];
        HashSet<Term> met = [];
        for (Stack<Term> open = new(conditions.Reverse()); open.TryPop(out var next);)
        {
            if (next.IsTrue || !met.Add(next))
            {
                continue;
            }

            if (next.Is(Op.And))
            {
                open.Push(next.Parts[1]);
                open.Push(next.Parts[0]);
            }
            else
            {
                found.Add(next);
            }
        }

        return found;
    }

    public bool Is(Op wanted) => kind == TermKind.Operation && op == wanted;
}
