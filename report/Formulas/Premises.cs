using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>Finds what must hold before a rule demands anything. docs/reports.md states the same for users.</summary>
internal static class Premises
{
    /// <summary>For each separate way in which a trigger can fire, the parts that make up its premise: none, if it always applies.</summary>
    public static List<Claim[]> Of(Claim root, bool isRequirement) => Ways(root, firesWhen: !isRequirement, []);

    public static Claim Joined(Claim[] parts) =>
        parts is [var only]
            ? only
            : Claim.Atom(
                parts.Select(part => part.Expr).Aggregate((a, b) => new Operation(Op.And, ScalarType.Bool, b.Span, a, b)),
                string.Join(" and ", parts.Select(Bracketed))
            );

    private static List<Claim[]> Ways(Claim claim, bool firesWhen, Claim[] given) =>
        (claim.Kind, firesWhen) switch
        {
            (ClaimKind.Not, _) => Ways(claim.Parts[0], !firesWhen, given),
            (ClaimKind.Implies, false) => Implied(claim.Parts[1], [.. given, claim.Parts[0]]),
            (ClaimKind.And, false) or (ClaimKind.Or, true) => [.. claim.Parts.SelectMany(part => Ways(part, firesWhen, given))],
            (ClaimKind.And, true) =>
            [
                [.. given, .. Guards(claim.Parts)],
            ],
            (ClaimKind.Or, false) =>
            [
                [.. given, .. Guards([.. claim.Parts.Select(Negated)])],
            ],
            (ClaimKind.Temporal, _) when given.Length == 0 && Spreads(claim.Temporal.Op, firesWhen) => Ways(
                claim.Parts[0],
                firesWhen,
                given
            ),
            (ClaimKind.Atom, _) when InLoop(claim, firesWhen) is { } anywhere =>
            [
                [.. given, anywhere],
            ],
            _ => [given],
        };

    // After `implies`, only a further `implies` adds to the premise.
    private static List<Claim[]> Implied(Claim demand, Claim[] given) =>
        demand.Kind switch
        {
            ClaimKind.Implies => Implied(demand.Parts[1], [.. given, demand.Parts[0]]),
            ClaimKind.And => [.. demand.Parts.SelectMany(part => Implied(part, given))],
            _ => [given],
        };

    private static bool Spreads(TemporalOp op, bool firesWhen) =>
        firesWhen
            ? op is TemporalOp.Held or TemporalOp.Once or TemporalOp.Eventually or TemporalOp.Rising
            : op is TemporalOp.Always or TemporalOp.Historically;

    // Of `a and b`, which fires when both hold: the part that says when the rule applies, as opposed to what goes wrong.
    private static IEnumerable<Claim> Guards(IReadOnlyList<Claim> parts) =>
        IsPlain(parts[^1]) && !parts.All(IsPlain) ? parts.Where(IsPlain)
        : parts[0].Definition is not null || IsPlain(parts[0]) ? [parts[0]]
        : [];

    private static bool IsPlain(Claim claim) =>
        claim.All.All(part =>
            part.Kind != ClaimKind.Temporal
            && part.Measure is not { IsOrdering: true }
            && part.Expr is not (NodeCall or Comprehension or Temporal)
        );

    private static Claim Negated(Claim claim) =>
        claim is { Kind: ClaimKind.Not, Definition: null }
            ? claim.Parts[0]
            : new(new Operation(Op.Not, ScalarType.Bool, claim.Expr.Span, claim.Expr), $"not {Bracketed(claim)}", ClaimKind.Not, [claim]);

    private static Claim? InLoop(Claim claim, bool firesWhen)
    {
        if (firesWhen || claim.Expr is not Comprehension { Join: Op.And, IsFuture: false, Body: Operation { Op: Op.Implies } each } loop)
        {
            return null;
        }

        var clauses = (loop.Span with { Start = each.Span.End }).Text.TrimStart(')', ' ');
        return Claim.Atom(
            new Comprehension(Op.Or, loop.Loops, each.Operands[0], ScalarType.Bool, loop.Span),
            $"any({each.Operands[0].Span.Text} {clauses}"
        );
    }

    private static string Bracketed(Claim claim) =>
        claim.Definition is null
        && claim.Expr is Conditional or Delay or Operation { Op: > Op.Not and <= Op.Iff } or Temporal { Operands.Count: > 1 }
            ? $"({claim.Text})"
            : claim.Text;
}
