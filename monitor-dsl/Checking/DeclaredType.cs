using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A type as a spec declares it: its values, and what its refinements demand of one, in any of its parts.</summary>
internal sealed record DeclaredType(DataType Type, Func<Expr, Binder, Expr>? Demands = null)
{
    public static readonly DeclaredType Broken = new(Unknown.NoType);

    public bool IsBroken => Type == Unknown.NoType;

    /// <summary>The condition that a value must meet, or null if any value will do.</summary>
    public Expr? Refinement(Expr value, Binder binder) => value is Unknown ? null : Demands?.Invoke(value, binder);

    /// <summary>Reports a constant that breaks the refinement.</summary>
    public void Demand(Expr constant, Binder binder, string what)
    {
        if (Refinement(constant, binder) is { } condition && new Evaluator().Evaluate(condition) is Constant { Value.IsTrue: false })
        {
            binder.Error(constant.Span, $"{what} breaks its type's refinement", $"It must meet '{condition.Span.Text}'.");
        }
    }

    public DeclaredType ArrayOf(int length) =>
        IsBroken
            ? this
            : new(
                new ArrayType(Type, length),
                Demands is null ? null : (array, binder) => Conversions.OverElements(array, Op.And, element => Demands(element, binder))
            );
}
