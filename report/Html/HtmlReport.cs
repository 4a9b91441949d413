using System.Security.Cryptography;
using System.Text;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Html.Sections;

namespace FlightMonitor.Report.Html;

/// <summary>One file that needs no network and no script. Its own policy forbids every request, and every script but its own.</summary>
internal static class HtmlReport
{
    public static void Write(Dossier dossier, Stream output)
    {
        var page = new Page();
        if (dossier.Runs is [var run])
        {
            RuleTable.Write(page, dossier, run);
            new RunSections(page, dossier, run, prefix: "").Write();
        }
        else if (dossier.Runs.Count > 1)
        {
            Campaign.Write(page, dossier);
        }

        Campaign.WriteFailures(page, dossier.Failures);
        if (dossier.Proofs is { } proofs)
        {
            ProofSection.Write(page, proofs, dossier.Runs);
        }

        if (dossier.Spec.Sheet is { } sheet)
        {
            SpecSections.Write(page, dossier, sheet);
        }

        ProvenanceSection.Write(page, dossier);
        output.Write(Encoding.UTF8.GetBytes(Whole(dossier, page).ToString()));
    }

    private static Markup Whole(Dossier dossier, Page page)
    {
        var (spec, script) = (dossier.Spec, Asset("report.js"));
        var (kind, subject) = dossier switch
        {
            { Runs: [var run] } => ("Flight report", $"{dossier.Runs.Titles()(run)} ({run.Particulars()})"),
            { Flights: not null } => ("Campaign report", Words.Counted(dossier.Runs.Count, "run")),
            { Proofs: not null } => ("Proof report", spec.Path),
            _ => ("Specification for review", spec.Path),
        };
        Conclusion?[] conclusions =
        [
            dossier.Flights is { } flights ? Conclusion.Of(flights, dossier.Judgement) : null,
            dossier.Proofs is { } proofs ? Conclusion.Of(proofs) : null,
        ];
        var settings =
            spec.Settings.Count == 0 ? null : string.Join(", ", spec.Settings.Select(setting => $"{setting.Name}={setting.Value}"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{Convert.ToBase64String(
                SHA256.HashData(Encoding.UTF8.GetBytes(script))
            )}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{spec.Name}: {kind}</title>
            <style>{Markup.Trusted(Asset("report.css"))}</style>
            </head>
            <body>
            <header>
            <p class="kind">{kind}</p>
            <h1>{spec.Name}</h1>
            <p class="subject">{subject}</p>
            {Markup.Maybe(spec.Description, text => $"<p>{text}</p>")}
            {Markup.Maybe(settings, text => $"<p>Constants changed from the spec's: <code>{text}</code></p>")}
            {conclusions.OfType<Conclusion>().Select(Banner)}
            </header>
            <nav aria-label="Contents">{page.Sections.Select(section => Markup.Of($"<a href=\"#{section.Id}\">{section.Title}</a>"))}</nav>
            <main>
            {page.Body}</main>
            <script>{Markup.Trusted(script)}</script>
            </body>
            </html>

            """;
    }

    private static Markup Banner(Conclusion conclusion)
    {
        var sign = conclusion.Tone switch
        {
            Tone.Bad => "✕",
            Tone.Good => "✓",
            _ => "!",
        };
        return $"<p class=\"verdict {conclusion.Tone.ToString().ToLowerInvariant()}\"><i aria-hidden=\"true\">{sign}</i><strong>{conclusion.Word}</strong> <span>{conclusion.Sentence}</span></p>";
    }

    private static string Asset(string name)
    {
        using var text = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }
}
