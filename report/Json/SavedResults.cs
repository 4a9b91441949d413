using System.Globalization;
using System.Text;
using System.Text.Json;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Json;

/// <summary>Reads back what <see cref="ResultJson"/> wrote. Fields that it does not know are passed over.</summary>
internal static class SavedResults
{
    public const int MostBytes = 1 << 30;

    /// <param name="name">For messages.</param>
    public static Dossier Read(string name, byte[] content)
    {
        // A shell on Windows saves redirected output as UTF-16.
        ReadOnlyMemory<byte> text = content switch
        {
            [0xEF, 0xBB, 0xBF, ..] => content.AsMemory(3),
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, content, 2, content.Length - 2),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, content, 2, content.Length - 2),
            _ => content,
        };
        try
        {
            using var document = Parse(text);
            return Read(new Field(document.RootElement, ""));
        }
        catch (InvalidDataException e)
        {
            throw new UserErrorException($"{name}: {e.Message}", e);
        }
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> text)
    {
        var start = text.Span.TrimStart(" \t\r\n"u8);
        if (start is not [(byte)'{', ..])
        {
            throw new InvalidDataException(start.IsEmpty ? "it is empty." : "it is not a result of monitor, which is a JSON object.");
        }

        try
        {
            return JsonDocument.Parse(text, new() { MaxDepth = 256 });
        }
        catch (JsonException e)
        {
            throw new InvalidDataException(
                IsCut(start)
                    ? $"it is cut short, at line {e.LineNumber + 1}."
                    : $"it is not valid JSON, at line {e.LineNumber + 1}, column {e.BytePositionInLine + 1}.",
                e
            );
        }
    }

    private static bool IsCut(ReadOnlySpan<byte> text)
    {
        try
        {
            var reader = new Utf8JsonReader(text, isFinalBlock: false, new(new() { MaxDepth = 256 }));
            while (reader.Read()) { }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static Dossier Read(Field root)
    {
        if (
            root["format"] is { Element.ValueKind: JsonValueKind.Number } format
            && format.Element.TryGetInt64(out var number)
            && number > ResultJson.Format
        )
        {
            throw new InvalidDataException(
                $"it is of format {number}, from a later version of monitor. This one reads format {ResultJson.Format}."
            );
        }

        if (
            root["format"].IsAbsent
            || root["spec"].IsAbsent
            || root["runs"].IsAbsent && root["obligations"].IsAbsent
            || root["format"].Count != ResultJson.Format
        )
        {
            throw new InvalidDataException(
                "it is not a result of replay, watch, simulate or prove, which has 'format', 'spec', and 'runs' or 'obligations'."
            );
        }

        var (spec, provenance) = (Spec(root["spec"]), root["provenance"].As(() => AddedJson.Default.Provenance));
        if (root["runs"].IsAbsent)
        {
            var obligations = root["obligations"].As(() => AddedJson.Default.IReadOnlyListObligationOutcome)!;
            root["obligations"].Items(obligation => obligation["status"].OneOf(ProofWords.Proved, ProofWords.Refuted, ProofWords.Unknown));
            var assumptions = root["assumptions"].As(() => AddedJson.Default.IReadOnlyListProofAssumption) ?? [];
            var warnings = root["warnings"].As(() => AddedJson.Default.IReadOnlyListProofWarning) ?? [];
            return Dossier.Of(
                new ProofResults(spec, obligations, assumptions, warnings) { Solver = root["solver"].TextOrNull, Provenance = provenance }
            );
        }

        return Dossier.Of(
            new ResultSet(spec, root["runs"].Items(Run))
            {
                Failures = root["failures"].ItemsOrNone(failure => new LogFailure(failure["path"].Text, failure["message"].Text)),
                Provenance = provenance,
            }
        );
    }

    private static SpecIdentity Spec(Field spec) =>
        new(spec["name"].Text, spec["path"].Text, spec["sha256"].TextOrNull)
        {
            Description = spec["description"].TextOrNull,
            Settings = spec["set"].Members(value => value.Text),
            Sheet = spec["sheet"].As(() => AddedJson.Default.SpecSheet),
        };

    private static RunOutcome Run(Field run) =>
        new()
        {
            Log = Log(run["log"]),
            MergedLogs = run["merged_logs"].ItemsOrNone(Log),
            Segment = (int)run["segment"].CountOrZero,
            Vehicle = run["system"].IsAbsent ? null : new((byte)run["system"].Count, (byte)run["component"].CountOrZero),
            Steps = run["steps"].Count,
            DurationUs = run["duration_us"].Count,
            Faults = run["faults"].CountOrZero,
            PremisesChecked = run["premises_checked"].IsTrue,
            Inputs = run["inputs"]
                .Items(input => new InputOutcome(input["name"].Text, input["updates"].Count, input["note"].TextOrNull)
                {
                    Arrival = input["arrival"].As(() => AddedJson.Default.Arrival),
                }),
            Triggers = run["triggers"].Items(Trigger),
            Warnings = run["warnings"]
                .ItemsOrNone(warning => new LogWarning(
                    warning["code"].Text,
                    warning["count"].Count,
                    warning["message"].Text,
                    warning["damage"].IsTrue
                )),
            Texts = run["texts"]
                .ItemsOrNone(text => new VehicleText(text["time_us"].Integer, (int)text["severity"].Integer, text["text"].Text, default)),
            Machines = run["machines"].As(() => AddedJson.Default.IReadOnlyListMachineOutcome) ?? [],
        };

    private static LogIdentity Log(Field log) =>
        new(
            log["path"].Text,
            log["format"].Text,
            log["sha256"].TextOrNull,
            log["start_utc"].TextOrNull is not { } written ? null
                : DateTime.TryParse(
                    written,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal,
                    out var start
                )
                    ? start
                : throw log["start_utc"].Wrong("a date and time")
        );

    private static TriggerOutcome Trigger(Field trigger)
    {
        var verdict = trigger["verdict"].OneOf(Verdicts.Fired, Verdicts.Undecided, Verdicts.Clear, Verdicts.NoData);
        var (count, episodes) = (trigger["episode_count"].Count, trigger["episodes"].Items(Episode));
        if (verdict == Verdicts.Fired != count > 0 || episodes.Count > count)
        {
            throw trigger["episode_count"].Wrong("in keeping with the verdict and the episodes");
        }

        return new(trigger["name"].Text, trigger["severity"].OneOf([.. Severities.All]), verdict)
        {
            Kind = trigger["kind"].TextOrNull,
            Lacks = trigger["lacks"].ItemsOrNone(input => input.Text),
            Id = trigger["id"].TextOrNull,
            Text = trigger["text"].TextOrNull,
            FiredSteps = trigger["fired_steps"].Count,
            UndecidedSteps = trigger["undecided_steps"].Count,
            EpisodeCount = count,
            Episodes = episodes,
            Evidence = trigger["evidence"].As(() => AddedJson.Default.TriggerEvidence),
        };
    }

    private static EpisodeOutcome Episode(Field episode) =>
        new(
            episode["first_step"].Count,
            episode["last_step"].Count,
            episode["start_us"].Count,
            episode["end_us"].Count,
            episode["decided_step"].Count,
            new(episode["args"].Members(Value))
        )
        {
            Why = episode["why"].As(() => AddedJson.Default.Explanation),
        };

    private static ResultValue Value(Field value) =>
        value.Element.ValueKind switch
        {
            JsonValueKind.Object => new ResultValue.Members(value.Members(Value)),
            JsonValueKind.Array => new ResultValue.Items(value.Items(Value)),
            JsonValueKind.String => new ResultValue.Literal(value.Text, IsQuoted: true),
            _ => new ResultValue.Literal(value.Element.GetRawText(), IsQuoted: false),
        };
}
