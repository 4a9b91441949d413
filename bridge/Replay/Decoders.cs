using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Runtime;

namespace FlightMonitor.Bridge.Replay;

/// <summary>A monitor's bindings, resolved against one catalogue and compiled as their messages are met.</summary>
internal sealed class Decoders(CompiledMonitor monitor, SourceKind kind, IMessageCatalog catalog)
{
    private static readonly ConditionalWeakTable<CheckedSpec, Dictionary<IMessageCatalog, Decoders>> Shared = [];

    private readonly HashSet<string> names = BindingPlan.MessageNames(monitor.Spec, kind);
    private readonly Dictionary<string, Decoder> compiled = [];
    private readonly Lock gate = new();
    private MessageLayout?[] defined = [];
    private BindingPlan? plan;

    /// <summary>The bindings as they stand with the messages that are defined so far.</summary>
    public BindingPlan Plan
    {
        get
        {
            lock (gate)
            {
                MessageLayout?[] now = [.. names.Select(catalog.FindMessage)];
                if (plan is null || !now.SequenceEqual(defined))
                {
                    (plan, defined) = (BindingPlan.Resolve(monitor.Spec, kind, catalog), now);
                }

                return plan;
            }
        }
    }

    /// <summary>
    /// A log that defines its own messages gets its own. All logs share those of a dialect, or of the spec's topics. So do all monitors of one
    /// spec: a decoder writes only the inputs and its counts of faults, which every lowering lays out alike.
    /// </summary>
    public static Decoders Of(CompiledMonitor monitor, SourceKind kind, IMessageCatalog ofLog)
    {
        if (kind is not (SourceKind.Mavlink or SourceKind.Cfs))
        {
            return new(monitor, kind, ofLog);
        }

        var catalog = kind == SourceKind.Cfs ? monitor.Spec.Topics : ofLog;
        var known = Shared.GetValue(monitor.Spec, _ => new(ReferenceEqualityComparer.Instance));
        lock (known)
        {
            return known.TryGetValue(catalog, out var shared) ? shared : known[catalog] = new(monitor, kind, catalog);
        }
    }

    public bool MayRead(MessageLayout layout) => names.Contains(layout.Name);

    /// <summary>Null if no input takes its value from this message.</summary>
    public Decoder? For(MessageLayout layout)
    {
        if (!MayRead(layout) || Plan.For(layout) is not { } binding)
        {
            return null;
        }

        lock (gate)
        {
            var stands =
                compiled.TryGetValue(layout.Name, out var known)
                && known.Message.Layout == layout
                && known.Message.Inputs.Count == binding.Inputs.Count;
            return stands ? known : compiled[layout.Name] = monitor.Compile(binding);
        }
    }
}
