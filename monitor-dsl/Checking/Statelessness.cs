using FlightMonitor.Dsl.Checked;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Finds what keeps an expression from being a plain function of constants.</summary>
internal static class Statelessness
{
    /// <summary>The first part, here or in a node that is called, that has memory or changes from step to step.</summary>
    public static Expr? FirstOffender(Expr expr, Func<Expr, bool> allowed) => Search(expr, allowed, []);

    private static Expr? Search(Expr expr, Func<Expr, bool> allowed, HashSet<NamedStream> own)
    {
        foreach (var part in expr.Flatten().Where(part => !allowed(part)))
        {
            var found = part switch
            {
                NodeCall { Body.Machines.Count: 0 } call => call
                    .Inner.Select(inner => Search(inner, allowed, [.. call.Parameters, .. call.Body.Streams]))
                    .FirstOrDefault(offender => offender is not null),
                StreamRef named => own.Contains(named.Stream) ? null : part,
                BuiltIn { Kind: <= BuiltInKind.AtEnd }
                or InputRef
                or InputFact
                or Delay
                or Initially
                or Drop
                or Temporal
                or Restart
                or Activate
                or NodeCall
                or StateOf
                or InState
                or OutputRef => part,
                _ => null,
            };
            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }
}
