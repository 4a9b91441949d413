using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Equations;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>From stream equations to the step program.</summary>
internal sealed class ProgramBuilder(CheckedSpec spec, LoweringOptions options, EquationSystem system)
{
    // Compilers slow down on long functions, and the runtime stops optimising them.
    private const int ValuesInOnePart = 2500;

    private readonly Storage storage = new(spec);

    public StepProgram Build()
    {
        var terms = new TermLowering(storage);
        var (equations, watches) = (new EquationLowering(storage, terms), new WatchLowering(storage, terms));
        var (state, inputs) = (storage.State, storage.Inputs);
        var awaited = spec.Inputs.Where(input =>
            spec.Step.WaitForAll && !options.AssumesArrival && input.Default is null && !(options.UsesModels && input.Model is not null)
        );
        var wait = terms.Block(() =>
            awaited.ToList().ForEach(input => terms.When(Terms.Not(HasArrived(input)), () => terms.Add(new Return(False))))
        );
        List<List<Statement>> blocks =
        [
            .. system.Equations.Select(equations.Compute),
            .. system.Watches.Select(watch => watches.Judge(watch, equations.IsInDoubt(watch))),
            .. system.Equations.OfType<DelayEquation>().Select(equations.Remember),
        ];
        return new()
        {
            Spec = spec,
            Options = options,
            System = system,
            Storage = storage,
            Reset = new(
                "reset",
                "Puts the monitor at its beginning: no input has arrived, and each tunable has its default.",
                [],
                Beginning(terms)
            ),
            Advance = new(
                "advance",
                "Makes one step, and returns true; or returns false while wait_for_all waits.",
                [Parameters.TimeUs],
                [
                    .. wait,
                    Increment(state["steps"]),
                    new Assign(state["time_us"], Apply(state["time_us"], Op.Max, Parameters.TimeUs)),
                    .. InParts(blocks),
                    .. spec.Inputs.Count > 0
                        ? [new Note("These updates have been used."), new Clear(inputs["fresh"])]
                        : Array.Empty<Statement>(),
                    new Return(True),
                ]
            ),
            Finish = new("finish", "Ends a run: every step that still waits gets its verdict, which may be undecided.", [], watches.Ending),
            CheckTunables = new("tunables_valid", "Whether each tunable constant meets its refined type.", [], TunableChecks()),
            Watches = watches.Watches,
        };
    }

    private static Expr HasArrived(Input input) =>
        new InputFact(InputFactKind.Seen, input, input.Span) is var seen && input.PerVehicle
            ? Conversions.OverElements(seen, Op.And, slot => slot)
            : seen;

    private static IEnumerable<Statement> InParts(List<List<Statement>> blocks)
    {
        List<List<Statement>> parts =
        [
            [],
        ];
        var size = 0;
        foreach (var block in blocks)
        {
            var added = Statement.AllValues(block).Count();
            if (size > 0 && size + added > ValuesInOnePart)
            {
                parts.Add([]);
                size = 0;
            }

            parts[^1].AddRange(block);
            size += added;
        }

        return parts.Count == 1
            ? parts[0]
            : parts.Select((part, i) => new Call(new($"advance_part_{i + 1}", $"Part {i + 1} of a step.", [], part)));
    }

    private List<Statement> Beginning(TermLowering terms) =>
        terms.Block(() =>
        {
            terms.Add(new Clear(storage.State), new Clear(storage.Inputs));
            foreach (var input in spec.Inputs.Where(input => input.Default is not null))
            {
                terms.Store(storage.Inputs["value"][input.Name], input.Default!);
            }

            spec.Tunables.ToList().ForEach(tunable => terms.Store(storage.Inputs["tunables"][tunable.Name], tunable.Default));
        });

    private List<Statement> TunableChecks()
    {
        var terms = new TermLowering(storage)
        {
            Tunables = storage.Tunables,
            SiteOutsideStep = (kind, span) => new(FaultSite.Uncounted, kind, span),
        };
        return terms.Block(() =>
        {
            foreach (var condition in spec.Tunables.Select(tunable => tunable.Refinement).OfType<Expr>())
            {
                terms.Add(new Note("", condition.Span));
                terms.When(Terms.Not(EquationBuilder.Stateless(spec, condition)), () => terms.Add(new Return(False)));
            }

            terms.Add(new Return(True));
        });
    }
}
