using FlightMonitor.Bridge.Ccsds;
using FlightMonitor.Bridge.Csv;
using FlightMonitor.Bridge.DataFlash;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>Reads every record of a log, and sums up what it holds.</summary>
internal sealed class Inspector : ILogSink, IWholeTableSink
{
    private const int MostFields = 1_000_000;

    private readonly List<Tally> tallies = [];
    private readonly Dictionary<Origin, string> roles = [];
    private readonly List<(long FirstUs, long DurationUs)> runs = [];
    private readonly string path;
    private long fieldCount;

    private Inspector(string path) => this.path = path;

    public bool WantsChunks => true;

    /// <param name="progress">Is told of each further amount of the file that has been read.</param>
    public static LogSummary Inspect(ByteSource source, LogOptions options, Action<long>? progress = null)
    {
        var inspector = new Inspector(source.Path);
        using var reader = LogFormats.Open(source, options, inspector);
        long? utcOffset = null;
        for (var (more, reported) = (true, 0L); more; reported = source.Progress)
        {
            // An offset that is learnt in a later run says nothing of the first.
            var isFirstRun = inspector.runs.Count == 0;
            more = reader.ReadMore();
            utcOffset ??= isFirstRun ? reader.UtcOffsetUs : null;
            progress?.Invoke(source.Progress - reported);
        }

        return inspector.Sum(reader, utcOffset);
    }

    public IRecordReceiver Subscribe(MessageLayout layout) => new Receiver(this, layout);

    public void FoundTable(IReadOnlyList<Heading> headings, IReadOnlyList<int> columns) =>
        tallies.Add(
            new(
                "rows",
                null,
                default,
                [
                    .. columns
                        .Select(i => headings[i])
                        .Select(h => new FieldRange(h.Text, new TextType(0), new(h.Text, ScalarType.Double, 0) { Unit = h.Unit }, 0)),
                ]
            )
        );

    public void Row(long timeUs, ReadOnlySpan<Cell> cells)
    {
        tallies[0].Count(timeUs, runs.Count);
        foreach (var (column, value) in cells)
        {
            var field = tallies[0].Fields[column];
            field.Type = field.Type is TextType || field.Type == value.Type ? value.Type : ScalarType.Double;
            field.Add(value);
        }
    }

    public void EndRun(long firstStampUs, long durationUs) => runs.Add((firstStampUs, durationUs));

    private LogSummary Sum(LogReader reader, long? utcOffset)
    {
        foreach (var tally in tallies)
        {
            foreach (var field in tally.Fields)
            {
                field.Unit ??= (reader as DataFlashReader)?.UnitOf(tally.Layout!, field.Name);
            }
        }

        var messages = tallies
            .Select(tally => tally.Summary)
            .OrderBy(message => message.Origin.System)
            .ThenBy(message => message.Origin.Component)
            .ThenBy(message => message.Name, StringComparer.Ordinal)
            .ThenBy(message => message.Origin.Instance)
            .ToList();
        var senders = messages
            .Where(_ => reader.Format.Kind == SourceKind.Mavlink)
            .GroupBy(message => message.Origin)
            .Select(sent => new SenderSummary(sent.Key, sent.Sum(message => message.Count), roles.GetValueOrDefault(sent.Key)));
        var (first, last) = (runs.FirstOrDefault(), runs.LastOrDefault());
        return new(path, reader.Format, first.FirstUs, last.FirstUs + last.DurationUs, messages)
        {
            Sha256 = reader.Source.Sha256(),
            StartUtc = Timeline.UtcOf(first.FirstUs + utcOffset),
            SkippedBytes = reader.SkippedBytes,
            RunDurationsUs = [.. runs.Select(run => run.DurationUs)],
            Senders = [.. senders],
            Warnings = reader.Warnings.All,
            HasOldCfsHeaders = reader is CcsdsReader { HasOldHeaders: true },
        };
    }

    private Tally NewTally(MessageLayout layout, Origin origin)
    {
        tallies.Add(new(layout.Name, layout, origin, [.. FieldRange.Of(layout.Payload)]));
        fieldCount += tallies[^1].Fields.Length + 1;
        return fieldCount <= MostFields
            ? tallies[^1]
            : throw new UserErrorException($"{path}: has over {MostFields} fields, too many to list.");
    }

    private void Hear(Origin origin, ReadOnlySpan<byte> heartbeat, StructType type) =>
        roles[origin] =
            Heartbeat.IsFromVehicle(heartbeat) || roles.GetValueOrDefault(origin) == SenderSummary.Vehicle ? SenderSummary.Vehicle
            : Payloads.Number(type, "type", heartbeat) == Heartbeat.GroundStation ? "ground station"
            : "component";

    private sealed class Receiver(Inspector inspector, MessageLayout layout) : IRecordReceiver
    {
        private readonly Dictionary<Origin, Tally> byOrigin = [];

        public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin)
        {
            if (!byOrigin.TryGetValue(origin, out var tally))
            {
                byOrigin[origin] = tally = inspector.NewTally(layout, origin);
            }

            tally.Count(timeUs, inspector.runs.Count);
            foreach (var field in tally.Fields)
            {
                field.Read(payload);
            }

            if (layout is { Id: Heartbeat.Id, Name: "HEARTBEAT" })
            {
                inspector.Hear(origin, payload, layout.Payload);
            }
        }
    }

    private sealed class Tally(string name, MessageLayout? layout, Origin origin, FieldRange[] fields)
    {
        private (int Run, long TimeUs) latest = (-1, 0);
        private (long Count, long TotalUs) gaps;
        private long count;

        public MessageLayout? Layout => layout;

        public FieldRange[] Fields => fields;

        public MessageSummary Summary => new(name, origin, count, gaps.TotalUs > 0 ? gaps.Count * 1e6 / gaps.TotalUs : null, fields);

        public void Count(long timeUs, int run)
        {
            gaps = run == latest.Run ? (gaps.Count + 1, gaps.TotalUs + timeUs - latest.TimeUs) : gaps;
            (latest, count) = ((run, timeUs), count + 1);
        }
    }
}
