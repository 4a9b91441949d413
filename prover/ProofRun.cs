using System.Diagnostics;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Prover.Logic;
using FlightMonitor.Prover.Search;
using FlightMonitor.Prover.Smt;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover;

/// <summary>
/// Proves a spec. The passes: step program to transition system; can the assumptions be met; each node alone; the spec's own
/// obligations, with the nodes' guarantees; advice on its triggers.
/// </summary>
internal sealed class ProofRun(CheckedSpec spec, ProofOptions options, CancellationToken interrupted)
{
    private static readonly TimeSpan AdviceTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FloatSearchTime = TimeSpan.FromSeconds(10);

    private readonly Stopwatch clock = new();
    private readonly Obligations names = new();
    private readonly List<Advice> advice = [];
    private volatile Func<string> status = () => "Reading the spec";

    /// <summary>What it is doing now. Any thread may ask.</summary>
    public string Status => status();

    private TimeSpan TimeLeft => options.Timeout > clock.Elapsed ? options.Timeout - clock.Elapsed : TimeSpan.Zero;

    public ProofReport Run() =>
        Worker
            .Start(() =>
            {
                clock.Start();
                using var deadline = Within(options.Timeout);
                var loading = Worker.Start<ISolver>(() =>
                    options.Solver is { } program ? new OutsideSolver(program, deadline.Token) : Z3Library.Load()
                );
                List<Conclusion> conclusions;
                try
                {
                    var model = ModelOf(spec, options.OverReals, options.WithFaults, deadline.Token);
                    using var portfolio = new Portfolio(loading.GetAwaiter().GetResult(), options.QueryFolder);
                    conclusions = Prove(new(model, portfolio, options.Depth, deadline.Token));
                }
                catch (OperationCanceledException)
                {
                    conclusions =
                    [
                        .. spec
                            .Triggers.Where(trigger => trigger.Kind == TriggerKind.Proof)
                            .Select(trigger => new Obligation(
                                trigger.Name,
                                ObligationKind.Prove,
                                trigger.Span,
                                trigger.Condition.Span.Text,
                                trigger.Text
                            ))
                            .DefaultIfEmpty(new(spec.Name, ObligationKind.Prove, spec.NameSpan, ""))
                            .Select(obligation => new Conclusion(
                                obligation,
                                ProofStatus.Unknown,
                                options.OverReals,
                                "Stopped before the proof began. Raise --timeout."
                            )),
                    ];
                }
                catch (TooLargeException)
                {
                    throw new UserErrorException(
                        $"{spec.File.Path}: written out, a step has over {TermPool.MostTerms} terms, which is too many to prove. Use smaller arrays or ranges."
                    );
                }

                return new ProofReport(
                    conclusions,
                    Obligations.PremisesOf(spec),
                    [.. advice.Distinct()],
                    loading.GetAwaiter().GetResult().Name
                );
            })
            .GetAwaiter()
            .GetResult();

    private CancellationTokenSource Within(TimeSpan time)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        source.CancelAfter(new[] { time, TimeLeft, TimeSpan.FromDays(40) }.Min());
        return source;
    }

    private SpecModel ModelOf(CheckedSpec of, bool overReals, bool withFaults, CancellationToken stop)
    {
        var model = new SpecModel(of, overReals, withFaults, stop);
        if (!overReals || !model.HasUnrealConstant)
        {
            return model;
        }

        advice.Add(new("reals-ignored", "--reals was not used, since the spec has a constant that is infinite or NaN."));
        return new(of, overReals: false, withFaults, stop);
    }

    private List<Conclusion> Prove(Problem problem)
    {
        var model = problem.Model;
        CheckAssumptions(problem);
        var nodes = LoneNode.AllOf(model, advice);
        var covered = nodes.SelectMany(node => node.Calls).ToHashSet(ReferenceEqualityComparer.Instance);
        var contracts = model.Watches.Where(watch => watch.Watch.Kind == WatchKind.Guarantee).ToList();
        List<(Obligation Obligation, Claim Claim)> own =
        [
            .. model
                .Watches.Where(watch =>
                    watch.Watch.Trigger?.Kind == TriggerKind.Proof || watch.Watch.Kind is WatchKind.Rely or WatchKind.Refinement
                )
                .Concat(contracts.Where(watch => !covered.Contains(watch)))
                .Select(watch => names.Claim(model, watch)),
            .. model.Faults.Select(fault => names.Claim(model, fault.Site, fault.When)),
        ];

        List<Conclusion> ofNodes = [];
        List<Term> unproved = [];
        foreach (var (i, node) in nodes.Index())
        {
            var found = Prove(node, problem, TimeLeft / (nodes.Count - i + (own.Count > 0 ? 1 : 0)));
            var isProved = found[0].Status == ProofStatus.Proved && found[0].OverReals == problem.Pool.OverReals;
            (isProved ? problem.Proved : unproved).AddRange(node.Calls.Select(call => problem.Pool.Not(call.Fires)));
            problem.Guaranteed.UnionWith(
                node.Calls.Where(_ => isProved).SelectMany(call => call.Result).Where(result => result.Parts.Length > 0)
            );
            ofNodes.AddRange(found);
        }

        var conclusions = Decide(problem, own, unproved);
        if (problem.Seed is not null && model.Watches.Any(watch => watch.Watch.Trigger?.Kind == TriggerKind.Trigger))
        {
            status = () => "Looking at the triggers";
            using var limit = Within(AdviceTime);
            advice.AddRange(TriggerAdvice.For(problem with { Stop = limit.Token }));
        }

        return [.. conclusions.Concat(ofNodes).OrderBy(conclusion => conclusion.Obligation.Kind)];
    }

    // The first conclusion is the guarantee's. What is inside a node is shown where it is called, or here if it never is.
    private List<Conclusion> Prove(LoneNode node, Problem whole, TimeSpan time)
    {
        using var limit = Within(time);
        var model = ModelOf(node.Spec, options.OverReals, withFaults: false, CancellationToken.None);
        var problem = new Problem(model, whole.Portfolio, options.Depth, limit.Token);
        CheckStart(problem);
        var inner = model.Watches.Where(watch => watch.Watch.Kind != WatchKind.Trigger).ToList();
        var shown = inner.FindAll(watch => !node.IsCalled && watch.Watch.Kind != WatchKind.Guarantee);
        return
        [
            .. Decide(
                    problem,
                    [
                        .. model
                            .Watches.Where(watch => watch.Watch.Trigger?.Kind == TriggerKind.Proof)
                            .Concat(shown)
                            .Select(watch => names.Claim(model, watch, node.Name)),
                    ],
                    [.. inner.Except(shown).Select(watch => problem.Pool.Not(watch.Fires))]
                )
                .Select(conclusion => conclusion with { IsAboutNode = true }),
        ];
    }

    private List<Conclusion> Decide(Problem problem, List<(Obligation Obligation, Claim Claim)> obligations, List<Term> helpers)
    {
        var claims = obligations.ConvertAll(obligation => obligation.Claim);
        status = () =>
            obligations.FindAll(obligation => obligation.Claim.IsOpen) is [var first, ..] open
                ? $"{claims.Count - open.Count} of {claims.Count} decided; no run breaks {first.Obligation.Name} within {first.Claim.ClearSteps} steps"
                : "Finishing";
        Decider.Decide(problem, claims, helpers);
        var conclusions = obligations.ConvertAll(obligation =>
            Explanation.Of(obligation.Obligation, obligation.Claim, problem, problem.Stop.IsCancellationRequested)
        );
        return problem.Pool.OverReals && claims.Exists(claim => claim is { IsBroken: true, Counterexample: null })
            ? RefuteInFloats(problem, claims, conclusions)
            : conclusions;
    }

    // A run over the reals may sit on an edge that floats miss, though another run breaks the claim in both.
    private List<Conclusion> RefuteInFloats(Problem overReals, List<Claim> claims, List<Conclusion> conclusions)
    {
        using var limit = Within(FloatSearchTime);
        var model = new SpecModel(
            overReals.Model.Spec,
            overReals: false,
            withFaults: overReals.Model.Faults.Count > 0,
            CancellationToken.None
        );
        var problem = new Problem(model, overReals.Portfolio, options.Depth, limit.Token);
        var again = claims.ConvertAll(claim =>
            claim is { IsBroken: true, Counterexample: null, Target: { } target } ? Restated(target) : null
        );
        Decider.Decide(problem, [.. again.OfType<Claim>()], []);
        return
        [
            .. conclusions.Zip(
                again,
                (conclusion, claim) =>
                    claim?.Counterexample is null
                        ? conclusion
                        : Explanation.Of(conclusion.Obligation, claim, problem, wasCutShort: false) with
                        {
                            OverReals = true,
                        }
            ),
        ];

        Claim Restated(Counterexamples.Target target) =>
            new(
                problem.Pool.Not(
                    target.Site is { } site
                        ? model.Faults.First(fault => fault.Site == site).When
                        : model
                            .Watches[overReals.Model.Watches.ToList().FindIndex(watch => ReferenceEquals(watch.Watch, target.Watch))]
                            .Fires
                ),
                target
            );
    }

    // Nothing can be called proved without this, and half the time is kept for counterexamples.
    private void CheckStart(Problem problem)
    {
        var (consistency, seconds) = (new Consistency(problem), TimeLeft.TotalSeconds / 2);
        if (consistency.CanStart(new(seconds, seconds)) == false)
        {
            throw Contradiction(problem, consistency.FindConflict(problem.System.Rules, problem.System.Assumptions, 1, failsAtOnce: true)!);
        }
    }

    private void CheckAssumptions(Problem problem)
    {
        status = () => "Checking that the assumptions can be met";
        var (system, consistency) = (problem.System, new Consistency(problem));
        CheckStart(problem);
        if (
            system.Assumptions.Count == 0
            || consistency.SeedLasts(options.Depth)
            || consistency.FindConflict(system.Rules, system.Assumptions, options.Depth) is not { } conflict
        )
        {
            return;
        }

        // One such as 'step < 10' bounds the run on purpose. Anything else that ends every run is a contradiction that takes time to show.
        var inputs = problem.Model.Host.Slots.SelectMany(slot => slot.Values).ToHashSet();
        advice.Add(
            conflict is { Step: > 0, Conditions: [var only] } && !system.Influences([only.Holds]).Exists(inputs.Contains)
                ? new("short-runs", $"no run meets the assumption {conflict.Names}{conflict.When}, so the proofs cover no more than that.")
                : throw Contradiction(problem, conflict)
        );
    }

    private UserErrorException Contradiction(Problem problem, Conflict conflict)
    {
        var of = problem.Model.Spec;
        var first = of.Triggers.FirstOrDefault(trigger => conflict.Conditions.Any(condition => condition.Name == trigger.Name));
        var what =
            first is null ? "the assumptions that the tunables' refined types make"
            : !ReferenceEquals(of, spec) ? $"the rely of '{of.Triggers[^1].Name}', which its guarantee assumes"
            : conflict.Conditions.Count == 1 ? $"the assumption {conflict.Names}"
            : $"the assumptions {conflict.Names} together";
        return new($"{first?.Span ?? of.NameSpan}: no run can meet {what}{conflict.When}, so a proof would say nothing.");
    }
}
