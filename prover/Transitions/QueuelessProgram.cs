using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Prover.Transitions;

/// <summary>The variables that hold a window's operands, in place of the window.</summary>
/// <param name="Sample">The event of a queue, or the value of a fold.</param>
internal sealed record WindowOperands(
    WindowEquation Window,
    Variable Active,
    Variable Reset,
    Variable Holds,
    Variable Sample,
    Variable Clock
);

/// <summary>
/// A step program without its ring buffers, whose counters defeat induction. <see cref="WindowHistory"/> stands in for each past
/// queue, and of a future formula only the present parts are kept.
/// </summary>
internal sealed class QueuelessProgram
{
    private readonly Dictionary<object, Variable> parts = [];

    public QueuelessProgram(CheckedSpec spec, bool watchesContracts)
    {
        var whole = Compiler.Lower(
            spec,
            new()
            {
                UsesModels = true,
                AssumesArrival = true,
                WatchesContracts = watchesContracts,
            }
        );
        Watches = whole.System.Watches;
        List<Equation> equations =
        [
            .. whole.System.Equations.SelectMany(equation => equation is WindowEquation window ? Without(window) : [equation]),
        ];
        foreach (var watch in Watches)
        {
            foreach (var node in watch.Future?.Nodes.Where(node => (node.Now ?? node.Clock) is not null) ?? [])
            {
                Keep(node, node.Now ?? node.Clock!, node.Started);
            }

            if (watch.Fires is { } fires)
            {
                Keep(watch, fires, watch.Started);
            }

            // Arguments are computed only at a firing, unless the verdict has to wait.
            foreach (var argument in watch.Arguments)
            {
                Keep(new(), argument.Value, watch.Fires is null ? null : VariableOf(watch).Ref);
            }
        }

        foreach (var tunable in spec.Tunables.Where(tunable => watchesContracts && tunable.Refinement is not null))
        {
            Keep(tunable, EquationBuilder.Stateless(spec, tunable.Refinement!), null);
        }

        Program = new ProgramBuilder(spec, whole.Options, whole.System with { Equations = equations, Watches = [] }).Build();

        void Keep(object part, Expr value, Expr? when) =>
            equations.Add(new Definition(parts[part] = new("watched", value.Type, [], default), value) { Active = when, Span = default });
    }

    public StepProgram Program { get; }

    public IReadOnlyList<Watch> Watches { get; }

    public List<WindowOperands> Windows { get; } = [];

    /// <summary>What holds a watch's firing, a present part of a future formula, or a tunable's refinement.</summary>
    public Variable VariableOf(object part) => parts[part];

    private List<Equation> Without(WindowEquation window)
    {
        List<Equation> equations = [];
        var (yes, no) = (Terms.Truth(true, window.Span), Terms.Truth(false, window.Span));
        Windows.Add(
            new(
                window,
                Define(window.Active ?? yes, null),
                Define(window.Reset ?? no, null),
                Define((window as QueueEquation)?.Holds ?? yes, window.Active),
                Define(window is QueueEquation queue ? queue.Event : ((FoldEquation)window).Value, window.Active),
                Define(window.Clock, window.Active)
            )
        );
        return
        [
            .. equations,
            new Definition(window.Target, Terms.Number((ScalarType)window.Target.Type, 0, window.Span)) { Span = default },
        ];

        Variable Define(Expr value, Expr? when)
        {
            equations.Add(
                new Definition(new("operand", value.Type, window.Target.Loops, default), value) { Active = when, Span = default }
            );
            return equations[^1].Target;
        }
    }
}
