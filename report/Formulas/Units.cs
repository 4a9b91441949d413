using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Report.Formulas;

/// <summary>Carries declared units through the operations that keep them. Anything else has no unit, which is better than a wrong one.</summary>
internal static class Units
{
    public static string? Of(Expr expr)
    {
        var patience = 200;
        return Of(expr, ref patience);
    }

    private static string? Of(Expr expr, ref int patience) =>
        --patience < 0
            ? null
            : expr switch
            {
                _ when expr.Type == ScalarType.Duration => "s",
                InputRef read => read.Input.Unit,
                TunableRef read => read.Tunable.Unit,
                OutputRef read => read.Output.Unit,
                StreamRef named => named.Stream.Unit ?? Of(named.Stream.Definition, ref patience),
                NodeCall { Node: "distance_m" } => "m",
                NodeCall call => call.Result.Unit ?? Of(call.Result.Definition, ref patience),
                Cast { Operand.Type: ScalarType { IsNumber: true } } or ElementOf or Comprehension or Restart or Activate or Drop => Of(
                    expr.Operands[0],
                    ref patience
                ),
                Temporal { Op: TemporalOp.MinOver or TemporalOp.MaxOver or TemporalOp.MeanOver } => Of(expr.Operands[0], ref patience),
                Operation { Op: Op.Divide, Operands: [Cast { Operand: var time }, Constant { Value.Real: 1e6 }] }
                    when time.Type == ScalarType.Duration => "s",
                Operation { Op: Op.Abs or Op.Negate or Op.Add or Op.Subtract or Op.Min or Op.Max or Op.Floor or Op.Ceil or Op.Round }
                or Delay
                or Initially => Shared(expr.Operands, ref patience),
                Conditional choice => Shared([choice.Then, choice.Else], ref patience),
                _ => null,
            };

    private static string? Shared(IEnumerable<Expr> operands, ref int patience)
    {
        HashSet<string?> units = [];
        foreach (var operand in operands.Where(operand => operand is not Constant))
        {
            units.Add(Of(operand, ref patience));
        }

        return units.Count == 1 ? units.First() : null;
    }
}
