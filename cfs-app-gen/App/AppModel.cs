using System.Security.Cryptography;
using System.Text;
using FlightMonitor.CodegenC;
using FlightMonitor.CodegenC.Printing;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.App;

/// <summary>All that the templates know of an app.</summary>
internal sealed class AppModel
{
    private const int BaseStack = 32 * 1024;

    private readonly StepProgram program;
    private readonly CfsSettings settings;
    private readonly AppNames names;
    private readonly CMonitor monitor;
    private readonly ValueCode code;
    private readonly IReadOnlyList<MessageBinding> decoders;

    public AppModel(
        StepProgram program,
        CfsSettings settings,
        AppNames names,
        CMonitor monitor,
        IReadOnlyList<MessageBinding> decoders,
        int system
    )
    {
        (this.program, this.settings, this.names, this.monitor, this.decoders) = (program, settings, names, monitor, decoders);
        code = new(monitor.Names, names.Prefix);
        Systems = Spec.Fleet.Count > 0 ? Spec.Fleet : [system];
        Messages =
        [
            .. decoders
                .Where(message => message.Source != Dsl.Messages.SourceKind.Cfs)
                .Select(message => new MessageModel(message.Layout.Id, monitor.Names.Decoder(message))),
        ];
        Topics = [.. Spec.Topics.All.Select(TopicOf)];
        Packets = new(names, Spec, Subscriptions.Count, Mavlink);
        var unfed = AppFeeds.Unfed(Spec);
        Triggers = [.. Spec.Triggers.Select(trigger => TriggerOf(trigger, unfed))];
        Actions = [.. settings.Actions.Select(ActionOf)];
        Table = Spec.Tunables.Count == 0 ? null : TableOf();
        var reads = decoders
            .Where(message => message.Source == Dsl.Messages.SourceKind.Cfs)
            .SelectMany(message => message.Inputs)
            .SelectMany(input => new[] { input.Binding.Value, input.Binding.Where })
            .OfType<Expr>();
        Layout = settings.Includes.Count == 0 ? null : new(Spec, settings, names.Prefix, [.. reads]);
    }

    public string App => names.App;

    public string Entry => names.Entry;

    /// <summary>cFE 6.7 does not fill in a module's folder or extension. The priority is above that of the bundle's ci_lab.</summary>
    public string Startup => $"CFE_APP, {(OldApi ? $"/cf/{App}.so" : App)}, {Entry}, {names.Prefix}, 55, {StackSize}, 0x0, 0;";

    public string MonitorName => Spec.Name;

    public string Version { get; } = typeof(AppModel).Assembly.GetName().Version!.ToString(3);

    /// <summary>That of the file, as in a replay's results, unless more than the file went into the app.</summary>
    public string SpecHash =>
        Spec.Imports.Count + Spec.Settings.Count == 0
            ? Spec.File.Sha256
            : Convert.ToHexStringLower(
                SHA256.HashData(
                    Encoding.UTF8.GetBytes(
                        string.Join(
                            '\n',
                            Spec.Imports.Prepend(Spec.File)
                                .Select(file => file.Sha256)
                                .Concat(Spec.Settings.Select(set => $"{set.Name}={set.Value}"))
                        )
                    )
                )
            );

    public string TriggersHash => AppNames.Hash(string.Join(' ', Spec.Triggers.Select(trigger => trigger.Name)));

    public bool OldApi => settings.OldApi;

    public bool Arrival => !settings.PacketClock;

    public bool Stamped => Topics.Any(topic => topic.GivesTime);

    public string Start => settings.Start;

    public long? PeriodUs => Spec.Step.EveryUs;

    public object Mids =>
        new
        {
            Command = AppNames.Id(settings.Ids.Command),
            SendHk = AppNames.Id(settings.Ids.SendHk),
            Hk = AppNames.Id(settings.Ids.Hk),
            Firing = AppNames.Id(settings.Ids.Firing),
            Mavlink = AppNames.Id(settings.Ids.Mavlink),
        };

    public object Core =>
        new
        {
            Header = monitor.Names.HeaderFile,
            StateType = monitor.Names.State,
            InputsType = monitor.Names.Inputs,
            Inputs = monitor.Names.Global("inputs", typeof(AppModel)),
            monitor.Names.Reset,
            monitor.Names.Advance,
            monitor.Names.Finish,
            Fired = monitor.Names.Verdict(Verdict.Fired),
            Undecided = monitor.Names.Verdict(Verdict.Undecided),
            Spec.UsesAtEnd,
            HasDecoders = decoders.Count > 0,
        };

    public IReadOnlyList<TopicModel> Topics { get; }

    public IReadOnlyList<MessageModel> Messages { get; }

    public bool Mavlink => Messages.Count > 0;

    public IReadOnlyList<int> Systems { get; }

    /// <summary>The macro for each number in housekeeping's topics.</summary>
    public IReadOnlyList<string> Subscriptions => [.. names.Topics, .. Mavlink ? [names.MavlinkTopic] : Array.Empty<string>()];

    public IReadOnlyList<TriggerModel> Triggers { get; }

    public IReadOnlyList<EnumText> Enums => code.Enums;

    public IReadOnlyList<ActionModel> Actions { get; }

    public int LongestPayload => Actions.Select(action => action.Size).Append(1).Max();

    public TableModel? Table { get; }

    public LayoutChecks? Layout { get; }

    public OwnPackets Packets { get; }

    public IReadOnlyList<AppEvent> Events { get; } = AppEvents.All;

    public int FirstTriggerEvent { get; } = AppEvents.FirstTrigger;

    public long MonitorBytes => program.StateBytes() + program.InputBytes();

    /// <summary>Every array or struct that the monitor has as a local, as if all were live at once, over a base that has room for scalars.</summary>
    public long StackSize
    {
        get
        {
            HashSet<Procedure> reached = [program.Reset, program.Advance, program.Finish, program.CheckTunables];
            reached.UnionWith(decoders.Select(message => DecoderBuilder.Build(program, message, inFlight: true)));
            for (var known = 0; known < reached.Count;)
            {
                known = reached.Count;
                reached.UnionWith([.. reached.SelectMany(procedure => procedure.Callees)]);
            }

            var layout = new MemoryLayout();
            var locals = reached
                .SelectMany(procedure => Statement.All(procedure.Body))
                .OfType<Declare>()
                .Sum(local => layout.SizeOf(local.Local.Type));
            return BaseStack + (locals / 4096 * 4096);
        }
    }

    /// <summary>The app's C files in <c>fsw/src/</c> that come from templates, each with a header of the same name.</summary>
    public IReadOnlyList<string> Parts =>
        [
            .. new[]
            {
                Actions.Count > 0 ? "actions" : null,
                "app",
                "cfe",
                "clock",
                "cmds",
                "dispatch",
                "episodes",
                "events",
                Layout is null ? null : "layout",
                Mavlink ? "mavlink" : null,
                "monitor",
                "states",
                Table is null ? null : "table",
                "verdicts",
            }.OfType<string>(),
        ];

    private CheckedSpec Spec => program.Spec;

    private TopicModel TopicOf(CfsTopic topic, int number)
    {
        var (layout, decoder) = (topic.Layout, decoders.FirstOrDefault(message => message.Layout == topic.Layout));
        return new(layout.Name, names.Topics[number], AppNames.Id(layout.Id), layout.Payload.WireSize, $"{names.Prefix}_Read_{layout.Name}")
        {
            Decoder = decoder is null ? null : monitor.Names.Decoder(decoder),
            GivesTime = settings.PacketClock && CfsLimits.IsStamped((int)layout.Id),
        };
    }

    private TriggerModel TriggerOf(Trigger trigger, HashSet<Input> unfed)
    {
        var (watch, arguments) = (program.Watches[trigger.Index], Packets.Arguments[trigger.Index]);
        var blind = watch.Watch.Reads.Overlaps(unfed);
        return new(trigger.Name, names.Triggers[trigger.Index], trigger.Severity, arguments, blind)
        {
            Place = CWriter.Commentary($"{trigger.Span.ShortPlace}: {trigger.Name}"),
            Take = monitor.Names.Take(trigger),
            ReportType = monitor.Names.Report(trigger),
            IsWaiting = watch.Queue is { } queue
                ? $"State->{monitor.Names.Path(queue[RingType.End])} != State->{monitor.Names.Path(queue["taken"])}"
                : null,
            Describe = blind || arguments.WireSize == 0 ? null : code.Describe(watch.Report, arguments),
        };
    }

    private ActionModel ActionOf(CfsAction action) =>
        new(action.Name, Triggers[action.On.Index], AppNames.Id(action.Mid), action.Code, action.CooldownUs, action.PayloadSize)
        {
            Place = CWriter.Commentary($"{action.Span.ShortPlace}: {action.Name}"),
            Filler = $"{names.Prefix}_Fill_{action.Name}",
            Values =
            [
                .. action.Payload.Select(part => new PayloadValue(
                    AppNames.TypeOf(part.Value.Type),
                    ValueCode.Literal(part.Value),
                    part.Offset
                )),
            ],
        };

    private TableModel TableOf()
    {
        var values = Spec
            .Tunables.Select(tunable => new TableValue(
                monitor.Names.Member(program.Storage.Tunables.Type, tunable.Name),
                code.Initialiser(tunable.Default),
                CWriter.Commentary(
                    $"{(tunable.Type == ScalarType.Duration ? "microseconds" : tunable.Unit ?? tunable.Type.Name)}; {tunable.Refinement?.Span.Text ?? "any value"}"
                )
            ))
            .ToList();
        var checks = Spec
            .Tunables.Zip(values)
            .SelectMany(pair => code.CheckChoices($"Values->{pair.Second.Member}", pair.First.Type, pair.First.Name))
            .ToList();
        var layout = string.Join(
            ' ',
            Spec.Tunables.SelectMany(tunable => tunable.Type.Leaves(tunable.Name)).Select(leaf => $"{leaf.Path}:{leaf.Type.Name}")
        );
        return new(names.TableFile, monitor.Names.Tunables, monitor.Names.TunablesValid, AppNames.Hash(layout), values)
        {
            Checks = checks.Count == 0 ? null : string.Join('\n', ValueCode.Indented(checks)),
        };
    }
}
