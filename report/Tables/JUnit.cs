using System.Text;
using System.Xml;
using System.Xml.Linq;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Report.Assessment;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Tables;

/// <summary>A test suite for each run and one for the proofs, with a test for each rule. What was not tested is skipped, never passed.</summary>
internal static class JUnit
{
    private const int MostEpisodes = 20;

    public static void Write(Dossier dossier, Stream output)
    {
        var title = dossier.Runs.Titles();
        var blind = (dossier.Flights is { } flights ? Judgement.WithoutData(flights) : []).ToHashSet(ReferenceEqualityComparer.Instance);
        List<XElement> suites =
        [
            .. dossier.Runs.Select(run => Suite(dossier, run, title(run), blind.Contains(run))),
            .. dossier.Failures.Select(failure =>
                Suite(
                    dossier.Spec,
                    failure.Path,
                    [],
                    [Case(dossier.Spec, failure.Path, "(log)", Outcome("error", "not-checked", failure.Message))]
                )
            ),
            .. dossier.Proofs is { } proofs ? new[] { Suite(proofs) } : [],
        ];
        using (
            var xml = XmlWriter.Create(
                output,
                new()
                {
                    Indent = true,
                    Encoding = new UTF8Encoding(false),
                    NewLineChars = "\n",
                }
            )
        )
        {
            new XElement("testsuites", Attribute("name", dossier.Spec.Name), Counts([.. suites.Elements("testcase")]), suites).Save(xml);
        }

        output.WriteByte((byte)'\n');
    }

    private static XElement Suite(Dossier dossier, RunOutcome run, string title, bool isBlind)
    {
        var gaps = string.Join(
            '\n',
            Gaps.OfData(run)
                .Select(gap => Line($"{gap.Kind}: {gap.Subject}{(gap.Subject is null ? "" : ": ")}{gap.Sentence}"))
                .Concat(run.PremisesChecked ? [] : [Gaps.PremisesUnchecked])
        );
        var ofLog =
            isBlind ? Outcome("error", Verdicts.NoData, "no trigger got any data", gaps)
            : dossier.Judgement.Fails(run with { Triggers = [] })
                ? Outcome("failure", "strict", "arithmetic faults or damaged records", gaps)
            : null;
        var suite = Suite(
            dossier.Spec,
            title,
            [
                ("log.sha256", run.Log.Sha256),
                ("command", dossier.Flights!.Provenance?.Command.Contains('\n') == false ? dossier.Flights.Provenance.Command : null),
            ],
            [
                .. run.Triggers.Select(trigger => Case(dossier, run, title, trigger)),
                .. ofLog is null ? [] : new[] { Case(dossier.Spec, title, "(log)", ofLog) },
            ]
        );
        suite.Add(
            run.Log.StartUtc is { } start ? Attribute("timestamp", $"{start:s}") : null,
            gaps == "" ? null : new XElement("system-out", gaps)
        );
        return suite;
    }

    private static XElement Case(Dossier dossier, RunOutcome run, string title, TriggerOutcome trigger)
    {
        var (standing, gaps) = (trigger.Standing(), Gaps.Of(trigger, run).Select(gap => gap.Sentence).ToList());
        var episodes = trigger
            .Episodes.Take(MostEpisodes)
            .Select(episode =>
                string.Join(
                    ": ",
                    new[] { Words.Span(episode.StartUs, episode.EndUs), episode.Why?.Sentence, episode.Arguments.Listed }.Where(part =>
                        part is [_, ..]
                    )
                )
            )
            .ToList();
        var details = Lines(
            [
                trigger.Text,
                dossier.Rule(trigger.Name) is { } rule ? $"{rule.Kind}: {rule.Formula}" : null,
                .. episodes,
                trigger.EpisodeCount > episodes.Count ? $"and {trigger.EpisodeCount - episodes.Count} more" : null,
                .. trigger.Evidence?.Margins.Select(margin => margin.Sentence) ?? [],
                .. gaps,
            ]
        );
        var message =
            standing == Standing.Fired
                ? $"fired ({trigger.Severity}), {Words.Counted(trigger.EpisodeCount, "episode")}: {episodes.FirstOrDefault()}"
                : $"{standing.Word()}: {string.Join("; ", gaps)}";
        var outcome =
            dossier.Judgement.Fails(trigger)
                ? Outcome("failure", standing == Standing.Fired ? trigger.Severity : trigger.Verdict, message, details)
            : standing is Standing.Fired or Standing.Clear
                ? new XElement("system-out", standing == Standing.Fired ? $"{Line(message)}\n{details}" : details)
            : new XElement("skipped", Attribute("message", message));
        return Case(
            dossier.Spec,
            title,
            trigger.Name,
            Properties([("id", trigger.Id), ("severity", trigger.Severity), ("verdict", trigger.Verdict)]),
            outcome
        );
    }

    private static XElement Suite(ProofResults proofs)
    {
        var cases = proofs.Obligations.Select(claim =>
        {
            var assumed = proofs.Assumptions.Where(assumption => claim.Assumptions?.Contains(assumption.Name) != false);
            var details = Lines(
                [
                    claim.Text,
                    claim.Formula,
                    claim.Detail,
                    claim.Counterexample is { } path ? $"counterexample: {path}" : null,
                    claim.Arithmetic == ProofWords.Reals ? "floats were read as real numbers" : null,
                    .. assumed.Select(assumption => $"assumes {assumption.Name}: {assumption.Formula ?? assumption.Text}"),
                ]
            );
            var message = string.Join(": ", new[] { claim.Status, claim.Detail }.OfType<string>());
            return Case(
                proofs.Spec,
                "proofs",
                claim.Name,
                Properties([("kind", claim.Kind), ("status", claim.Status), ("arithmetic", claim.Arithmetic)]),
                claim.Status == ProofWords.Unknown ? new XElement("skipped", Attribute("message", message)) : null,
                claim.Status == ProofWords.Refuted
                    ? Outcome("failure", claim.Status, message, details)
                    : new XElement("system-out", details)
            );
        });
        var suite = Suite(proofs.Spec, "proofs", [("solver", proofs.Solver), ("command", proofs.Provenance?.Command)], [.. cases]);
        suite.Add(proofs.Warnings.Count > 0 ? new XElement("system-out", Lines(proofs.Warnings.Select(warning => warning.Message))) : null);
        return suite;
    }

    private static XElement Suite(SpecIdentity spec, string title, (string, string?)[] properties, List<XElement> cases) =>
        new(
            "testsuite",
            Attribute("name", $"{spec.Name}: {title}"),
            Counts(cases),
            Properties(
                [
                    ("spec", spec.Path),
                    ("spec.sha256", spec.Sha256),
                    .. spec.Settings.Select(setting => ($"set.{setting.Name}", (string?)setting.Value)),
                    .. properties,
                ]
            ),
            cases
        );

    private static XElement Case(SpecIdentity spec, string title, string name, params XElement?[] content) =>
        new("testcase", Attribute("classname", $"{spec.Name}.{title}"), Attribute("name", name), Attribute("time", "0"), content);

    private static XElement Outcome(string kind, string type, string message, string details = "") =>
        new(kind, Attribute("type", type), Attribute("message", message), details);

    private static XElement Properties((string Name, string? Value)[] properties) =>
        new(
            "properties",
            properties
                .Where(property => property.Value is not null)
                .Select(property => new XElement("property", Attribute("name", property.Name), Attribute("value", property.Value!)))
        );

    private static XAttribute[] Counts(List<XElement> cases) =>
        [
            new("tests", cases.Count),
            new("failures", cases.Elements("failure").Count()),
            new("errors", cases.Elements("error").Count()),
            new("skipped", cases.Elements("skipped").Count()),
        ];

    private static XAttribute Attribute(string name, string value) => new(name, Line(value));

    private static string Lines(IEnumerable<string?> lines) =>
        string.Join('\n', lines.OfType<string>().Select(line => Line(Words.Flat(line))));

    // XML has no way to write half of a surrogate pair, U+FFFE or U+FFFF.
    private static string Line(string text) =>
        string.Concat(
            PlainText.Visible(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
        );
}
