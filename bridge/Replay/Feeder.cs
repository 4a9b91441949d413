using System.Runtime.CompilerServices;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Replay;

/// <summary>Joins one log or link to a monitor's bindings: asks for the messages and columns that they read, and passes those on.</summary>
/// <param name="slot">For a log that is one vehicle's part of a merged flight, its slot.</param>
internal sealed class Feeder(CompiledMonitor monitor, int? slot = null) : ILogSink
{
    private const int MostNamed = 12;

    private readonly List<Receiver> receivers = [];
    private readonly SortedSet<string> heard = new(StringComparer.Ordinal);
    private SourceKind kind;
    private IMessageCatalog catalog = null!;
    private Decoders decoders = null!;
    private RunGroup group = null!;
    private Func<long?> utcOffsetUs = null!;
    private TableColumns? table;

    public IReadOnlyList<WantedColumn> Columns => (table ??= new(monitor, slot)).Wanted;

    /// <summary>To be called once the log's kind is known, and before it is read.</summary>
    public void Connect(SourceKind source, IMessageCatalog messages, Func<long?> utcOffset, RunGroup target)
    {
        (kind, catalog, utcOffsetUs, group) = (source, messages, utcOffset, target);
        if (kind != SourceKind.Csv)
        {
            decoders = Decoders.Of(monitor, kind, catalog);
            group.Unbound = [.. BindingPlan.Unbound(monitor.Spec, kind)];
        }
    }

    public IRecordReceiver? Subscribe(MessageLayout layout)
    {
        heard.Add(layout.Name);
        if (kind is SourceKind.DataFlash or SourceKind.ULog && decoders.MayRead(layout))
        {
            // A message that is defined late may be an input's first choice, which another has stood in for.
            foreach (var earlier in receivers.Where(earlier => catalog.FindMessage(earlier.Layout.Name) == earlier.Layout))
            {
                earlier.Decoder = decoders.For(earlier.Layout);
            }
        }

        var receiver = new Receiver(group, layout, kind == SourceKind.Mavlink && layout.Id == Heartbeat.Id)
        {
            Decoder = decoders.For(layout),
        };
        if (receiver.Decoder is null && !receiver.IsHeartbeat)
        {
            return null;
        }

        receivers.Add(receiver);
        return receiver;
    }

    public void FoundColumns(IReadOnlyList<string> headings, IReadOnlyList<bool> found) =>
        group.Unbound = (table ??= new(monitor, slot)).Settle(headings, found);

    public void Row(long timeUs, ReadOnlySpan<Cell> cells) => group.Row(timeUs, cells, table!.Leaves);

    public void Text(VehicleText text) => group.Text(text);

    public void EndRun(long firstStampUs, long durationUs) => group.EndSegment(durationUs, Timeline.UtcOf(firstStampUs + utcOffsetUs()));

    /// <summary>Up to a dozen of some names, for a message.</summary>
    public static string Some(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more ('monitor inspect' lists them)" : "");

    /// <summary>Why an input had no update, and what the log has instead.</summary>
    public string Explain(Input input)
    {
        if (kind == SourceKind.Csv)
        {
            return table!.Explain(input);
        }

        if (!input.Bindings.ContainsKey(kind))
        {
            return $"It has no {BindingChecker.KeyOf(kind)} binding.";
        }

        var plan = decoders.Plan;
        if (plan.Unresolved.TryGetValue(input, out var problems))
        {
            var causes = string.Join("; ", problems.Select(problem => problem.Message).Distinct());
            return $"Its binding does not fit: {causes}. {(problems is [var first, ..] ? first.Help : "")}".TrimEnd();
        }

        var binding = plan.Messages.SelectMany(message => message.Inputs).First(bound => bound.Input == input).Binding;
        var name = binding.Layout.Name;
        return !heard.Contains(name)
            ? $"The log has no {name}. {Spelling.Suggest(name, heard) ?? $"It has {(heard.Count == 0 ? "nothing" : Some(heard))}."}"
            : $"The log has {name}, but none in this run"
                + (kind == SourceKind.Mavlink && !binding.HearsEveryone ? " from the vehicle" : "")
                + (binding.Where is null ? "." : " for which the binding's 'where' holds.");
    }

    private sealed class Receiver(RunGroup group, MessageLayout layout, bool isHeartbeat) : IRecordReceiver
    {
        public MessageLayout Layout => layout;

        public bool IsHeartbeat => isHeartbeat;

        public Decoder? Decoder { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin)
        {
            if (isHeartbeat && Heartbeat.IsFromVehicle(payload))
            {
                group.HeardVehicle(origin);
            }

            if (Decoder is { } decoder)
            {
                group.Feed(timeUs, decoder, payload, origin);
            }
        }
    }
}
