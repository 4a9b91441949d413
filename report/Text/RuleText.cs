using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Report.Assessment;

namespace FlightMonitor.Report.Text;

/// <summary>Rules at length, for a terminal: <c>--explain</c>, and the review of a spec.</summary>
internal static class RuleText
{
    private const int MostEpisodes = 20;
    private const int LabelWidth = 8;

    public static void WriteSpec(SpecIdentity spec, SpecSheet sheet, TextPage page)
    {
        page.Line(0, $"{spec.Name} ({spec.Path})", Ink.Bold);
        page.Line(
            0,
            $"{Words.Flat(spec.Description ?? "")} {sheet.Steps} It keeps {sheet.StateBytes:N0} bytes of state and {sheet.InputBytes:N0} bytes of inputs.".TrimStart()
        );
        var dossier = new Dossier(spec);
        foreach (var rule in sheet.Rules)
        {
            page.Blank();
            WriteRule(rule, dossier, page);
        }
    }

    /// <param name="name">A trigger's name or id.</param>
    public static void Explain(Dossier dossier, string name, TextPage page)
    {
        var all = dossier.Runs.WorstFirst().SelectMany(run => run.Triggers.Select(trigger => (Run: run, Trigger: trigger))).ToList();
        var found = all.Exists(entry => entry.Trigger.Name == name)
            ? all.FindAll(entry => entry.Trigger.Name == name)
            : all.FindAll(entry => entry.Trigger.Id == name);
        if (found.Count == 0)
        {
            var names = all.Select(entry => entry.Trigger.Name).Distinct().ToList();
            throw new UserErrorException(
                $"--explain {name}: there is no such trigger. {Spelling.Suggest(name, names) ?? $"There are: {string.Join(", ", names.Take(20))}."}"
            );
        }

        if (dossier.Rule(found[0].Trigger.Name) is { } rule)
        {
            WriteRule(rule, dossier, page);
        }

        var title = dossier.Runs.Titles();
        foreach (var (run, trigger) in found)
        {
            page.Blank();
            var episodes =
                trigger.EpisodeCount > 0
                    ? $": {Words.Counted(trigger.EpisodeCount, "episode")}, {Words.Counted(trigger.FiredSteps, "step")}"
                    : "";
            page.Row(0, (trigger.Standing().Word(), TextPage.InkOf(trigger.Standing())), ($"in {title(run)}{episodes}", Ink.Plain));
            WriteEvidence(run, trigger, page);
        }

        page.Blank();
    }

    private static void WriteRule(RuleSheet rule, Dossier dossier, TextPage page)
    {
        page.Row(0, (rule.Name, Ink.Bold), (string.Join(", ", new[] { rule.Id, rule.Severity, rule.Place }.OfType<string>()), Ink.Faint));
        if (rule.Text is { } text)
        {
            page.Line(2, Words.Flat(text));
        }

        Entry(page, rule.Kind, rule.Formula);
        foreach (var definition in dossier.DefinitionsOf(rule))
        {
            Entry(page, "where", $"{definition.Name} = {definition.Formula}");
        }

        Entry(page, "means", rule.English);
        Entry(page, "reads", rule.Inputs.Count > 0 ? string.Join(", ", rule.Inputs) : "no input");
        Entry(page, "delay", rule.WorstDelay);
    }

    private static void WriteEvidence(RunOutcome run, TriggerOutcome trigger, TextPage page)
    {
        foreach (var premise in trigger.Evidence?.Premises.Where(premise => premise.FirstUs is not null) ?? [])
        {
            Entry(page, "premise", $"{Words.Code(premise.Formula)} first held at {Words.Time(premise.FirstUs!.Value)}");
        }

        foreach (var margin in trigger.Evidence?.Margins ?? [])
        {
            Entry(page, margin.Value < 0 ? "worst" : "margin", margin.Sentence);
        }

        foreach (var gap in Gaps.Of(trigger, run))
        {
            Entry(page, "note", gap.Sentence);
        }

        TextFigure.Write(trigger.Evidence?.Overview, page);
        foreach (var (index, episode) in trigger.Episodes.Take(MostEpisodes).Index())
        {
            page.Blank();
            TextSummary.WriteEpisode(episode, 2, page);
            page.Line(4, $"steps {episode.FirstStep} to {episode.LastStep}, decided at step {episode.DecidedStep}", Ink.Faint);
            TextFigure.Write(index == 0 ? episode.Why?.Figure : null, page);
        }

        if (trigger.EpisodeCount > MostEpisodes)
        {
            page.Blank();
            page.Line(2, $"and {trigger.EpisodeCount - MostEpisodes:N0} more: --csv lists them", Ink.Faint);
        }
    }

    private static void Entry(TextPage page, string label, string text) =>
        page.Row(2, (label.PadRight(LabelWidth), Ink.Faint), (text, Ink.Plain));
}
