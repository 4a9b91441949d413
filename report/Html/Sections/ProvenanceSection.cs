using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Html.Sections;

/// <summary>Exactly what was checked and how to check it again, what the page leaves out, and a place to sign.</summary>
internal static class ProvenanceSection
{
    private const int MostLogs = 2000;
    private const int MostCommands = 20;

    public static void Write(Page page, Dossier dossier)
    {
        var spec = dossier.Spec;
        var logs = dossier
            .Runs.SelectMany(run => run.MergedLogs.Count > 0 ? run.MergedLogs : [run.Log])
            .DistinctBy(log => (log.Path, log.Sha256))
            .ToList();
        page.Section("provenance", "Provenance");
        page.Table(
            "files",
            ["File", "Path", "SHA-256"],
            [
                File("Spec", spec.Path, spec.Sha256),
                .. (spec.Sheet?.Imports ?? []).Select(file => File("Import", file.Path, file.Sha256)),
                .. logs.Take(MostLogs).Select(log => File("Log", log.Path, log.Sha256)),
            ]
        );
        page.LeaveOut("Hashes of logs", logs.Count - MostLogs);

        var origins = new[] { dossier.Flights?.Provenance, dossier.Proofs?.Provenance, dossier.Review }.OfType<Provenance>().ToList();
        var commands = origins.SelectMany(origin => origin.Command.Split('\n')).ToList();
        page.LeaveOut("Commands", commands.Count - MostCommands);
        var outputs =
            commands.Count == 1
                ? [$"{commands[0]} --html report.html"]
                : commands
                    .Take(MostCommands)
                    .Select((command, i) => $"{command} --json results/{i + 1}.json")
                    .Append("monitor report results --html report.html");
        var bar = dossier.Judgement.FailOn == "never" ? "No firing" : $"A firing of severity {dossier.Judgement.FailOn} or above";
        page.Add(
            $"<dl>{Markup.Join([
            Entry("Tool", $"Flight Monitor {(origins.Count > 0 ? string.Join(", ", origins.Select(origin => origin.Version).Distinct()) : "of a version that was not recorded")}"),
            Markup.Maybe(dossier.Proofs?.Solver, solver => Entry("Solver", $"{solver}")),
            Entry("Constants set", spec.Settings.Count == 0 ? $"None" : Markup.Join(spec.Settings.Select(setting => Markup.Of($"<code>{setting.Name}={setting.Value}</code>")), ", ")),
            dossier.Flights is null ? Markup.None : Entry("What fails", $"{bar}{(dossier.Judgement.Strict ? "; also no data, an undecided step, a fault or damage" : "")}"),
            commands.Count == 0 ? Markup.None : Entry("To reproduce", Markup.Join(outputs.Select(command => Markup.Of($"<code class=\"command\">{command}</code>")))),
            Entry("Left out", page.LeftOut.Any() ? Markup.Join(page.LeftOut.Select(what => Markup.Of($"{what}")), "<br>") : $"Nothing")])}</dl>"
        );
        page.Add($"<div class=\"signature\"><span>Reviewed by</span><span>Date</span><span>Signature</span></div>");
    }

    private static Markup File(string kind, string path, string? hash) =>
        $"<td>{kind}</td><td>{path}</td><td><code>{hash ?? "not recorded"}</code></td>";

    private static Markup Entry(string name, Markup value) => $"<dt>{name}</dt><dd>{value}</dd>";
}
