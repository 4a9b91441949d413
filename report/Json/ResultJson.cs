using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Report.Proofs;

namespace FlightMonitor.Report.Json;

/// <summary>Writes what <c>--json</c> promises. Nothing in it depends on when or where it was written.</summary>
internal sealed class ResultJson
{
    public const int Format = 1;

    private readonly Utf8JsonWriter json;

    private ResultJson(Utf8JsonWriter json) => this.json = json;

    public static void Write(ResultSet results, Stream output) =>
        Write(results.Spec, results.Provenance, output, json => json.Write(results));

    public static void Write(ProofResults proofs, Stream output) =>
        Write(proofs.Spec, proofs.Provenance, output, json => json.Write(proofs));

    private static void Write(SpecIdentity spec, Provenance? provenance, Stream output, Action<ResultJson> writeBody)
    {
        using (
            var json = new Utf8JsonWriter(
                output,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            var writer = new ResultJson(json);
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            writer.Write(spec);
            writer.Added("provenance", provenance, () => AddedJson.Default.Provenance);
            writeBody(writer);
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }

    private void Write(SpecIdentity spec)
    {
        json.WriteStartObject("spec");
        json.WriteString("name", spec.Name);
        json.WriteString("path", spec.Path);
        json.WriteString("sha256", spec.Sha256);
        Optional("description", spec.Description);
        json.WriteStartObject("set");
        foreach (var (name, value) in spec.Settings.Reverse().DistinctBy(setting => setting.Name).Reverse())
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
        Added("sheet", spec.Sheet, () => AddedJson.Default.SpecSheet);
        json.WriteEndObject();
    }

    private void Write(ProofResults proofs)
    {
        Optional("solver", proofs.Solver);
        Added("obligations", proofs.Obligations, () => AddedJson.Default.IReadOnlyListObligationOutcome);
        Added("assumptions", proofs.Assumptions, () => AddedJson.Default.IReadOnlyListProofAssumption);
        Added("warnings", proofs.Warnings, () => AddedJson.Default.IReadOnlyListProofWarning);
    }

    private void Write(ResultSet results)
    {
        List("runs", results.Runs, Write);
        List(
            "failures",
            results.Failures,
            failure =>
            {
                json.WriteString("path", failure.Path);
                json.WriteString("message", failure.Message);
            }
        );
    }

    private void Write(RunOutcome run)
    {
        json.WriteStartObject("log");
        Write(run.Log);
        json.WriteEndObject();
        if (run.MergedLogs.Count > 0)
        {
            List("merged_logs", run.MergedLogs, Write);
        }

        json.WriteNumber("segment", run.Segment);
        NumberOrNull("system", run.Vehicle?.System);
        NumberOrNull("component", run.Vehicle?.Component);
        json.WriteNumber("steps", run.Steps);
        json.WriteNumber("duration_us", run.DurationUs);
        json.WriteNumber("faults", run.Faults);
        json.WriteBoolean("premises_checked", run.PremisesChecked);
        List(
            "inputs",
            run.Inputs,
            input =>
            {
                json.WriteString("name", input.Name);
                json.WriteNumber("updates", input.Updates);
                Optional("note", input.Note);
                Added("arrival", input.Arrival, () => AddedJson.Default.Arrival);
            }
        );
        List("triggers", run.Triggers, Write);
        List(
            "warnings",
            run.Warnings,
            warning =>
            {
                json.WriteString("code", warning.Code);
                json.WriteNumber("count", warning.Count);
                json.WriteString("message", warning.Message);
                json.WriteBoolean("damage", warning.IsDamage);
            }
        );
        List(
            "texts",
            run.Texts,
            text =>
            {
                json.WriteNumber("time_us", text.TimeUs);
                json.WriteNumber("severity", text.Severity);
                json.WriteString("text", text.Text);
            }
        );
        Added("machines", run.Machines.Count > 0 ? run.Machines : null, () => AddedJson.Default.IReadOnlyListMachineOutcome);
    }

    private void Write(LogIdentity log)
    {
        json.WriteString("path", log.Path);
        json.WriteString("format", log.Format);
        json.WriteString("sha256", log.Sha256);
        json.WriteString("start_utc", log.StartUtc?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'"));
    }

    private void Write(TriggerOutcome trigger)
    {
        json.WriteString("name", trigger.Name);
        Optional("kind", trigger.Kind);
        Optional("id", trigger.Id);
        Optional("text", trigger.Text);
        json.WriteString("severity", trigger.Severity);
        json.WriteString("verdict", trigger.Verdict);
        if (trigger.Lacks.Count > 0)
        {
            json.WriteStartArray("lacks");
            trigger.Lacks.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }

        json.WriteNumber("fired_steps", trigger.FiredSteps);
        json.WriteNumber("undecided_steps", trigger.UndecidedSteps);
        json.WriteNumber("episode_count", trigger.EpisodeCount);
        List(
            "episodes",
            trigger.Episodes,
            episode =>
            {
                json.WriteNumber("first_step", episode.FirstStep);
                json.WriteNumber("last_step", episode.LastStep);
                json.WriteNumber("start_us", episode.StartUs);
                json.WriteNumber("end_us", episode.EndUs);
                json.WriteNumber("decided_step", episode.DecidedStep);
                json.WritePropertyName("args");
                Write(episode.Arguments);
                Added("why", episode.Why, () => AddedJson.Default.Explanation);
            }
        );
        Added("evidence", trigger.Evidence, () => AddedJson.Default.TriggerEvidence);
    }

    private void Write(ResultValue value)
    {
        switch (value)
        {
            case ResultValue.Members members:
                json.WriteStartObject();
                foreach (var (name, member) in members.All)
                {
                    json.WritePropertyName(name);
                    Write(member);
                }

                json.WriteEndObject();
                break;
            case ResultValue.Items items:
                json.WriteStartArray();
                foreach (var item in items.All)
                {
                    Write(item);
                }

                json.WriteEndArray();
                break;
            case ResultValue.Literal { IsQuoted: true } literal:
                json.WriteStringValue(literal.Text);
                break;
            default:
                json.WriteRawValue(value.ToString(), skipInputValidation: true);
                break;
        }
    }

    private void List<T>(string name, IReadOnlyList<T> entries, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var entry in entries)
        {
            json.WriteStartObject();
            writeMembers(entry);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    // The shape is fetched late, since setting it up takes longer than a small replay.
    private void Added<T>(string name, T? value, Func<JsonTypeInfo<T>> shape)
        where T : class
    {
        if (value is not null)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, value, shape());
        }
    }

    private void Optional(string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    private void NumberOrNull(string name, int? number)
    {
        if (number is { } known)
        {
            json.WriteNumber(name, known);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
