using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

/// <summary>
/// An expression with no type: its error has been reported or, if <see cref="IsPending"/>, it names a stream whose type is
/// being inferred. Nothing more is reported about it, and none is left in a checked spec.
/// </summary>
internal sealed class Unknown(SourceSpan span, bool isPending = false) : Expr(NoType, span)
{
    public static readonly DataType NoType = new StructType("unknown", [], 0);

    public bool IsPending => isPending;

    /// <summary>The unknown that an expression over these operands is, if any of them is one.</summary>
    public static Unknown? Among(params IEnumerable<Expr> operands) => operands.OfType<Unknown>().MinBy(unknown => unknown.IsPending);
}
