using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Equations;

/// <summary>Orders the equations that are needed, and reports cycles that pass through no delay.</summary>
internal sealed class Scheduler(IReadOnlyDictionary<Variable, Equation> equations, DiagnosticBag diagnostics)
{
    private readonly Dictionary<Variable, bool> isPlaced = [];
    private readonly List<Variable> open = [];
    private readonly Queue<Variable> wanted = [];
    private readonly List<Equation> order = [];

    public static void ReportCycle(
        IReadOnlyList<(string Name, SourceSpan Span)> members,
        DiagnosticBag diagnostics,
        bool hasMachine = false
    )
    {
        var first = members.ToList().IndexOf(members.MinBy(member => member.Span.Start));
        var names = members.Skip(first).Concat(members.Take(first)).Select(member => member.Name).Distinct().ToList();
        diagnostics.Error(
            members[first].Span,
            $"this cycle passes through no delay: {string.Join(" -> ", names)} -> {names[0]}",
            "Put a delay in it, as in '0 fby x'."
                + (hasMachine ? " An 'unless' guard or a 'set' can read last(output), and 'until' guards may read this step's." : "")
        );
    }

    public List<Equation> Order(IEnumerable<Variable> roots)
    {
        foreach (var root in roots)
        {
            for (wanted.Enqueue(root); wanted.TryDequeue(out var next);)
            {
                Place(next);
            }
        }

        return order;
    }

    private void Place(Variable variable)
    {
        if (isPlaced.TryGetValue(variable, out var placed))
        {
            if (!placed)
            {
                var cycle = open[open.LastIndexOf(variable)..];
                var named = cycle.Exists(member => member.UserName is not null)
                    ? cycle.FindAll(member => member.UserName is not null)
                    : cycle;
                var hasMachine = cycle.Exists(member =>
                    member.Type is Types.EnumType
                    || cycle.Count(other => other.UserName == member.UserName) > 1 && member.UserName is not null
                );
                ReportCycle([.. named.Select(member => (member.UserName ?? member.Name, member.Span))], diagnostics, hasMachine);
            }

            return;
        }

        var equation = equations[variable];
        isPlaced[variable] = false;
        open.Add(variable);
        Terms.Variables(equation.Needs).ToList().ForEach(Place);
        open.RemoveAt(open.Count - 1);
        isPlaced[variable] = true;
        order.Add(equation);
        Terms.Variables([(equation as DelayEquation)?.Next]).ToList().ForEach(wanted.Enqueue);
    }
}
