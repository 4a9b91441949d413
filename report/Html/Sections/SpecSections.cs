using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Html.Charts;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>The spec itself: the whole of a review document, and the end of any other report.</summary>
internal static class SpecSections
{
    private const int MostDefinitions = 12;

    public static void Write(Page page, Dossier dossier, SpecSheet sheet)
    {
        var run = dossier.Runs is [var only] ? only : null;
        if (dossier is { Flights: null, Proofs: null })
        {
            WriteRules(page, dossier, sheet);
        }

        if (sheet.Machines.Count > 0)
        {
            page.Section("machines", "State machines");
            foreach (var machine in sheet.Machines)
            {
                WriteMachine(page, machine, run?.Machines.FirstOrDefault(outcome => outcome.Name == machine.Name), run?.DurationUs ?? 0);
            }
        }

        WriteInputs(page, sheet, run);
        if (sheet.Definitions.Count > 0)
        {
            page.Section("definitions", "Definitions");
            page.Table(
                "definitions",
                ["Name", "Kind", "Definition"],
                sheet.Definitions.Select(definition =>
                    Markup.Of(
                        $"""
                        <td><code>{definition.Name}</code></td><td>{definition.Kind}</td><td><code>{definition.Formula}</code> {definition.Unit}
                        {Markup.Maybe(definition.Text, text => $"<small>{text}</small>")}{Markup.Maybe(
                            definition.English,
                            english => $"<small>True when {Markup.Prose(english)}.</small>"
                        )}</td>
                        """
                    )
                )
            );
        }
    }

    /// <summary>A rule's formula, its English, and the names that it uses.</summary>
    public static Markup Meaning(RuleSheet rule, Dossier dossier)
    {
        var used = dossier
            .DefinitionsOf(rule)
            .Take(MostDefinitions)
            .Select(definition =>
                Markup.Of(
                    $"<code class=\"formula where\"><i>where</i> {definition.Name} = {Words.Shortened(definition.Formula, 300)}</code>"
                )
            );
        return $"<p class=\"english\">{Markup.Prose(rule.English)}</p><div class=\"source\">{RuleTable.Formula(rule)}{used}</div>";
    }

    public static void WriteInputs(Page page, SpecSheet? sheet, RunOutcome? run)
    {
        var inputs = sheet?.Inputs ?? [.. run?.Inputs.Select(input => new InputSheet(input.Name, "", [])) ?? []];
        if (inputs.Count == 0)
        {
            return;
        }

        page.Section("inputs", "Inputs");
        page.Add(Markup.Maybe(sheet?.Steps, steps => $"<p>{Markup.Prose(steps)} An input holds its latest value.</p>"));
        var source = run?.Log.Format switch
        {
            "tlog" or "mavlink" => "mavlink",
            "ccsds" => "cfs",
            "dataflash" or "ulog" or "csv" => run.Log.Format,
            _ => null,
        };
        var outcomes = (run?.Inputs ?? []).ToLookup(input => input.Name);
        string[] flown = run is null ? [] : ["Updates"];
        page.Table(
            "inputs",
            ["Input", "Type", "Read from", .. flown],
            inputs.Select(input =>
                Markup.Of(
                    $"""
                    <td><code>{input.Name}</code>{Markup.Maybe(input.Text, text => $"<small>{text}</small>")}</td>
                    <td>{input.Type}{Markup.Maybe(input.Unit, unit => $", in {unit}")}{Markup.Maybe(
                        input.Default,
                        value => $"<small>default {value}</small>"
                    )}</td>
                    <td>{input.Bindings.Where(binding => (source ?? binding.Source) == binding.Source).Select(Binding)}</td>{outcomes[
                        input.Name
                    ].Take(1).Select(Updates)}
                    """
                )
            )
        );

        static Markup Binding(BindingSheet binding) => $"<code class=\"formula\"><i>{binding.Source}</i> {binding.Formula}</code>";

        static Markup Updates(InputOutcome input)
        {
            var span = input.Arrival is { } arrival
                ? Markup.Of(
                    $"<small>{Words.Span(arrival.FirstUs, arrival.LastUs)}</small><small>longest gap {Words.Time(arrival.LongestGapUs)}</small>"
                )
                : Markup.None;
            return $"<td class=\"when\" data-label=\"Updates\">{input.Updates:N0}{span}</td>";
        }
    }

    private static void WriteRules(Page page, Dossier dossier, SpecSheet sheet)
    {
        page.Section("requirements", "Requirements");
        page.Add(
            $"<p>{Words.Counted(sheet.Rules.Count, "rule")} over {Words.Counted(sheet.Inputs.Count, "input")}. A rule is checked from the step at which all that it reads has arrived.</p>"
        );
        foreach (var rule in sheet.Rules)
        {
            page.LeaveOut("Rules", page.HasRoomForDetails ? 0 : 1);
            page.Add(
                !page.HasRoomForDetails
                    ? Markup.None
                    : $"""
                    <section class="rule review"><h3>{rule.Name} <small>{rule.Id} {rule.Severity}</small></h3>{Markup.Maybe(
                        rule.Text,
                        text => $"<p>{text}</p>"
                    )}{Meaning(rule, dossier)}
                    <dl><dt>Inputs</dt><dd>{(
                        rule.Inputs.Count > 0 ? string.Join(", ", rule.Inputs) : "none"
                    )}</dd><dt>Worst delay</dt><dd>{rule.WorstDelay}</dd><dt>Written at</dt><dd>{rule.Place}</dd></dl></section>
                    """
            );
        }

        page.Section("memory", "Memory");
        page.Add(
            $"<p>In flight the monitor keeps <b>{sheet.StateBytes:N0} bytes</b> of state and {sheet.InputBytes:N0} bytes of inputs, and allocates nothing.</p>"
        );
    }

    private static void WriteMachine(Page page, MachineSheet machine, MachineOutcome? run, long durationUs)
    {
        page.Add($"<section class=\"rule review\"><h3>{machine.Name}</h3>");
        page.Add(
            $"<p>It starts in {Markup.Prose(Words.Listed(machine.Initial.Select(Words.Code), "or"))}. The first true guard wins, and takes effect {(machine.Weak ? "at the next step" : "at once")}."
                + $"{(run is null ? "" : " What is dashed did not occur in this run.")}</p>"
        );
        var isDrawn =
            machine.States.Count <= StateDiagram.MostStates
            && machine.Transitions.Count <= StateDiagram.MostTransitions
            && page.HasRoomForDetails;
        page.LeaveOut("Diagrams of machines", isDrawn ? 0 : 1);
        if (run is not null && page.HasRoomForDetails)
        {
            var chart = new Chart(0, durationUs);
            chart.Add(run.Lane);
            page.Add(chart.Finish($"The state of {machine.Name} over time", chart.Key()));
        }

        page.Add($"<div class=\"machine\">{(isDrawn ? StateDiagram.Of(machine, run) : Markup.None)}<div>");
        string[] flown = run is null ? [] : ["Seen"];
        page.Table(
            "transitions",
            ["No.", "Transition", "Guard", .. flown],
            machine.Transitions.Select(
                (move, i) =>
                    Markup.Of(
                        $"""
                        <td class="number">{i + 1}</td><td>{move.From} → {move.To}{(
                            move.Resumes ? ", as it was left" : ""
                        )}</td><td><code>{move.Guard}</code></td>{Seen(move)}
                        """
                    )
            )
        );
        page.Add($"</div></div></section>");

        // Only changes of state are seen, not which guard made them.
        Markup Seen(TransitionSheet move)
        {
            var count = run?.Moves.FirstOrDefault(made => made.From == move.From && made.To == move.To)?.Count ?? 0;
            var isShared = machine.Transitions.Count(other => other.From == move.From && other.To == move.To) > 1;
            var seen =
                move.From == move.To ? "not known"
                : count == 0 ? "never"
                : Words.Counted(count, "time") + (isShared ? ", by any guard" : "");
            return run is null ? Markup.None : $"<td data-label=\"Seen\">{seen}</td>";
        }
    }
}
