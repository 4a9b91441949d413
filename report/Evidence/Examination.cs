using FlightMonitor.Bridge.Replay;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Report.Evidence.Tracks;

namespace FlightMonitor.Report.Evidence;

/// <summary>How much evidence the outputs need. Each has all that those before it have.</summary>
internal enum Depth
{
    None,

    /// <summary>Why the first episodes fired. The pass stops at the last of them.</summary>
    Reasons,

    /// <summary>Whether each premise held. The pass stops once all have.</summary>
    Premises,

    /// <summary>Late starts and stale inputs. The pass goes to the end.</summary>
    Coverage,

    /// <summary>Margins, and reasons for many episodes.</summary>
    Margins,
    Figures,
}

/// <summary>Goes over logs a second time, with every part of each formula probed. The first pass has said where to look.</summary>
internal static class Examination
{
    /// <summary>The episodes of each trigger that a summary gives a reason for.</summary>
    public const int FewReasons = 3;

    /// <summary>A summary looks no further into a run for reasons, so that a long replay stays fast.</summary>
    public const long FewSteps = 500_000;

    private const int MostReasons = 200;
    private const int ReasonsInAll = 5000;
    private const int MostFigures = 100;
    private const int MostFiguresOfATrigger = 10;

    public static ResultSet Of(Findings findings, Depth depth)
    {
        var (spec, runs) = (findings.Spec, findings.Results.Runs);
        if (depth == Depth.None || depth == Depth.Reasons && !runs.Any(run => run.Triggers.Any(IsEarly)))
        {
            return findings.Results;
        }

        // A summary that may say "passed" has to know of every gap.
        if (depth == Depth.Premises && runs.All(run => run.Triggers.All(trigger => trigger.Verdict == Verdicts.Clear)))
        {
            depth = Depth.Coverage;
        }

        var plans = spec.Triggers.ToDictionary(trigger => trigger.Name, trigger => new Lazy<TriggerPlan>(() => new(trigger)));
        List<List<Assignment>> tasks =
        [
            .. runs.Select(run =>
                run.Triggers.Where(trigger => depth == Depth.Reasons ? IsEarly(trigger) : trigger.Verdict != Verdicts.NoData)
                    .Select(trigger => new Assignment(plans[trigger.Name].Value, trigger))
                    .Where(task => depth >= Depth.Coverage || task.Outcome.Verdict == Verdicts.Fired || task.Plan.Premises.Count > 0)
                    .ToList()
            ),
        ];
        var all = tasks.SelectMany(run => run).ToList();
        if (all.Count == 0 && depth < Depth.Coverage)
        {
            return findings.Results with { Runs = Marked(runs, depth) };
        }

        ShareReasons(all, depth);
        if (depth == Depth.Figures)
        {
            ShareFigures(all, runs.Count);
        }

        var probes = ProbesFor(all);

        // The engines agree, and the interpreter needs no compiler.
        var monitor = new CompiledMonitor(
            Compiler.Lower(
                spec,
                findings.Lowering with
                {
                    Probes = probes.All,
                    Traces = depth == Depth.Figures && spec.Body.Machines.Count > 0,
                }
            )
        );
        probes.FindIn(monitor.Program.System);
        var examined = runs.ToArray();
        var logs = Enumerable
            .Range(0, runs.Count)
            .Where(i => tasks[i].Count > 0 || depth >= Depth.Coverage)
            .GroupBy(i => runs[i].Log.Path)
            .ToList();
        Cores.Share(
            logs.Count,
            log =>
            {
                var examiners = logs[log]
                    .ToDictionary<int, RunOutcome, RunExaminer>(
                        i => runs[i],
                        i => new(runs[i], tasks[i], probes, depth, mayStop: depth < Depth.Coverage && i == logs[log].Last()),
                        ReferenceEqualityComparer.Instance
                    );
                try
                {
                    findings.Rerun([.. logs[log].Select(i => runs[i])], monitor, run => examiners[run]);
                }
                catch (SeenEnoughException)
                {
                    // The last run has concluded, and so have those before it.
                }

                foreach (var i in logs[log])
                {
                    examined[i] = examiners[runs[i]].Result;
                }
            }
        );
        return findings.Results with { Runs = Marked(examined, depth) };
    }

    private static List<RunOutcome> Marked(IEnumerable<RunOutcome> runs, Depth depth) =>
        [.. runs.Select(run => run with { PremisesChecked = depth >= Depth.Premises })];

    private static bool IsEarly(TriggerOutcome trigger) => trigger.Episodes is [{ DecidedStep: < FewSteps }, ..];

    private static void ShareReasons(List<Assignment> tasks, Depth depth)
    {
        var reasons =
            depth < Depth.Margins
                ? FewReasons
                : Math.Clamp(ReasonsInAll / (1 + tasks.Count(task => task.Outcome.EpisodeCount > 0)), FewReasons, MostReasons);
        tasks.ForEach(task =>
            task.Explained.UnionWith(
                Enumerable.Range(
                    0,
                    task.Outcome.Episodes.Take(reasons).Count(episode => depth > Depth.Reasons || episode.DecidedStep < FewSteps)
                )
            )
        );
    }

    // Every trigger that fired gets a figure before any gets a second, the gravest first.
    private static void ShareFigures(List<Assignment> tasks, int runs)
    {
        var wishes = tasks.SelectMany(task =>
            task.Outcome.Episodes.Count > 0
                ? WorthAFigure(task.Outcome.Episodes).Select((episode, rank) => (Task: task, Episode: (int?)episode, Rank: 2 * rank))
                : [(task, null, runs == 1 ? 3 : 2 * MostFiguresOfATrigger)]
        );
        foreach (
            var (task, episode, _) in wishes
                .OrderBy(wish => wish.Rank)
                .ThenByDescending(wish => wish.Task.Plan.Trigger.Severity)
                .Take(MostFigures)
        )
        {
            task.HasOverview = episode is null;
            task.Explained.UnionWith(episode is null ? [] : [episode.Value]);
            task.Plotted.UnionWith(episode is null ? [] : [episode.Value]);
        }
    }

    private static IEnumerable<int> WorthAFigure(IReadOnlyList<EpisodeOutcome> episodes)
    {
        var places = Enumerable.Range(0, episodes.Count);
        return new[] { 0, places.MaxBy(i => episodes[i].EndUs - episodes[i].StartUs) }.Union(places).Take(MostFiguresOfATrigger);
    }

    private static Probes ProbesFor(List<Assignment> tasks)
    {
        var probes = new Probes();
        foreach (var claim in tasks.Select(task => task.Plan).Distinct().SelectMany(plan => plan.Root.All.Concat(plan.Premises)))
        {
            probes.Add(claim);
        }

        foreach (var term in tasks.Where(task => task.HasOverview || task.Plotted.Count > 0).SelectMany(task => task.Plan.Figure.Terms))
        {
            probes.Add(term);
        }

        return probes;
    }
}
