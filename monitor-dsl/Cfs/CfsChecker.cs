using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>Checks that a spec can be a cFS app.</summary>
/// <param name="forFlight">The app is about to be generated. Otherwise the spec may be meant only for recordings.</param>
internal sealed partial class CfsChecker(CheckedSpec spec, DiagnosticBag diagnostics, bool forFlight = false)
{
    // Build targets and C prefixes that every cFS tree has.
    private static readonly string[] TakenNames =
    [
        "all",
        "clean",
        "install",
        "test",
        "help",
        "m",
        "c",
        "os",
        "osal",
        "psp",
        "cfe",
        "es",
        "evs",
        "fs",
        "sb",
        "sbr",
        "tbl",
        "time",
        "msg",
        "config",
        "resourceid",
        "core_api",
        "core_private",
    ];

    private readonly YamlMap section = spec.CfsSection ?? new(spec.NameSpan, []);
    private readonly Binder binder = new(spec.Module, spec.Module.Scope, diagnostics);

    public CfsSettings Check()
    {
        var settings = new CfsSettings(AppName(), new IdChecker(spec, binder, forFlight).Check(section["mids"]))
        {
            OldApi = diagnostics.Choice(section["api"], "'api'", "7", "7.0", "6.7") == "6.7",
            PacketClock = diagnostics.Choice(section["clock"], "'clock'", "arrival", "packet") == "packet",
            Start = diagnostics.Choice(section["start"], "'start'", "active", "passive", "disabled") ?? "active",
            Includes = [.. section["includes"].Items().Select(Include).OfType<string>()],
            Actions =
            [
                .. diagnostics
                    .Entries(section["actions"], "'actions'")
                    .Select(entry => new ActionChecker(spec, binder).Check(entry.Key, entry.Value))
                    .OfType<CfsAction>(),
            ],
        };
        CheckSizes();
        if (settings.PacketClock)
        {
            WarnOfPacketClock(section["clock"]!.Span);
        }

        return settings;
    }

    private string AppName()
    {
        var written = section["app"];
        var (name, span) = (diagnostics.Text(written, "the app's name") ?? spec.Name, written?.Span ?? spec.NameSpan);
        var help = written is null ? "Give the app a name of its own: 'cfs: {app: NAME}'." : "Choose another.";
        if (name.Length > CfsLimits.AppName)
        {
            diagnostics.Error(
                span,
                $"the cFS app's name '{name}' has {name.Length} characters, and cFS has room for {CfsLimits.AppName}",
                help
            );
        }
        else if (written is not null && !Name().IsMatch(name))
        {
            diagnostics.Error(span, $"'{name}' cannot name a cFS app", "Start with a letter, and use only letters, digits and '_'.");
        }
        else if (
            (written is not null || forFlight)
            && (TakenNames.Contains(name, StringComparer.OrdinalIgnoreCase) || name.StartsWith("cfe_", StringComparison.OrdinalIgnoreCase))
        )
        {
            diagnostics.Error(span, $"cFS or its build already uses the name '{name}'", help);
        }

        return name;
    }

    private string? Include(YamlValue written)
    {
        var header = diagnostics.Text(written, "a header's name");
        if (header is not null && !Header().IsMatch(header))
        {
            diagnostics.Error(
                written.Span,
                $"'{header}' cannot name a header",
                "Write it as #include would, without quotes: letters, digits and . / _ + -"
            );
        }

        return header;
    }

    private void CheckSizes()
    {
        foreach (var trigger in spec.Triggers)
        {
            if (trigger.Name.Length > CfsLimits.TriggerName)
            {
                diagnostics.Error(
                    trigger.Span,
                    $"a cFS event has room for a trigger's name of {CfsLimits.TriggerName} characters",
                    "Shorten it."
                );
            }

            if (trigger.Index == CfsLimits.Triggers)
            {
                diagnostics.Error(trigger.Span, $"one cFS app has room for {CfsLimits.Triggers} triggers", "Split the spec in two.");
            }

            if (trigger.Arguments.Sum(argument => Room(argument.Value.Type)) > CfsLimits.Packet - 64)
            {
                diagnostics.Error(
                    trigger.Span,
                    $"the arguments of '{trigger.Name}' do not fit a cFS packet of {CfsLimits.Packet} bytes",
                    "Give it fewer."
                );
            }
        }

        var table = 8L;
        if (spec.Tunables.FirstOrDefault(tunable => (table += Room(tunable.Type)) > CfsLimits.Table) is { } last)
        {
            diagnostics.Error(
                last.Span,
                $"the tunable constants do not fit a cFE table of {CfsLimits.Table} bytes",
                "Make fewer of them tunable."
            );
        }
    }

    // No less than a value takes, however it is padded.
    private static long Room(DataType type) => (NaturalLayout.Of(type).WireSize + 7L) / 8 * 8;

    private void WarnOfPacketClock(SourceSpan clock)
    {
        if (spec.Module.Session.FirstAge is { } age)
        {
            diagnostics.Warn(
                age,
                "with 'clock: packet' only packets move time, so in cFS 'age' does not notice total silence",
                "Fly with 'clock: arrival'."
            );
        }

        if (spec.Topics.All.Count > 0 && !spec.Topics.All.Any(topic => CfsLimits.IsStamped((int)topic.Layout.Id)))
        {
            diagnostics.Warn(clock, "no topic has a telemetry header, so with 'clock: packet' time stands still", "Use 'clock: arrival'.");
        }
        else if (forFlight && spec.Topics.All.Count > 0 && spec.Inputs.Any(AppFeeds.TakesMavlink))
        {
            diagnostics.Warn(
                clock,
                "the topics' stamps give the time, and each MAVLink message takes that of the packet before it",
                "Use 'clock: arrival'."
            );
        }
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex Name();

    [GeneratedRegex(@"\A(?!.*//)[A-Za-z0-9_./+-]+\z")]
    private static partial Regex Header();
}
