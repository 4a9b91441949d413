using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checked;

/// <summary>A spec with no errors: every name resolved and every expression typed.</summary>
internal sealed record CheckedSpec
{
    public required string Name { get; init; }

    public required SourceSpan NameSpan { get; init; }

    public string? Description { get; init; }

    public SourceFile File => NameSpan.File;

    public IReadOnlyList<SourceFile> Imports { get; init; } = [];

    /// <summary>The <c>--set</c> values, as given.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    /// <summary>The MAVLink XML file that the spec names, relative to the working folder.</summary>
    public string? DialectPath { get; init; }

    public required StepPolicy Step { get; init; }

    /// <summary>The system id of each slot of a fleet; empty without one.</summary>
    public IReadOnlyList<int> Fleet { get; init; } = [];

    /// <summary>Those that are not tunable.</summary>
    public IReadOnlyList<NamedConstant> Constants { get; init; } = [];

    public IReadOnlyList<Tunable> Tunables { get; init; } = [];

    public required IReadOnlyList<Input> Inputs { get; init; }

    public required Body Body { get; init; }

    /// <summary>With those that watch <c>assume</c> entries, refined inputs and <c>prove</c> entries.</summary>
    public required IReadOnlyList<Trigger> Triggers { get; init; }

    public IReadOnlyList<Example> Examples { get; init; } = [];

    public CfsTopics Topics { get; init; } = new([]);

    /// <summary>The <c>cfs:</c> section as it is written, if there is one.</summary>
    public YamlMap? CfsSection { get; init; }

    /// <summary>The same section, checked.</summary>
    public Cfs.CfsSettings? Cfs { get; init; }

    /// <summary>Whether a run ends with one more step.</summary>
    public bool UsesAtEnd { get; init; }

    /// <summary>The names that a binding can see, kept for the bindings that only a log can resolve.</summary>
    public required Module Module { get; init; }
}

/// <summary>When a monitor steps.</summary>
/// <param name="Inputs">An update of one of these makes a step.</param>
/// <param name="EveryUs">The period of the steps that time alone makes.</param>
/// <param name="MaxRate">The most steps in any one second that the flight build has room for.</param>
internal sealed record StepPolicy(IReadOnlySet<Input> Inputs, long? EveryUs, bool WaitForAll, int MaxRate)
{
    public const int DefaultRate = 200;

    /// <summary>The most steps in a closed span of time, at a given <c>max_rate</c>.</summary>
    public Int128 StepsIn(long spanUs, long rate) =>
        Inputs.Count == 0 && EveryUs is { } every ? spanUs / every + 1 : ((Int128)(spanUs / 1_000_000) + 1) * rate;
}

/// <summary>A packet that a cFS app subscribes to. Its layout's id is the message id.</summary>
internal sealed record CfsTopic(MessageLayout Layout, SourceSpan Span, SourceSpan MidSpan)
{
    /// <summary>The constant that gave the id, if one did.</summary>
    public string? MidName { get; init; }
}

/// <summary>The topics under <c>cfs:</c>, which are the messages that <c>cfs</c> bindings read.</summary>
internal sealed record CfsTopics(IReadOnlyList<CfsTopic> All) : IMessageCatalog
{
    /// <summary>The byte order of the target's payloads.</summary>
    public bool BigEndian { get; init; }

    public IEnumerable<string> MessageNames => All.Select(topic => topic.Layout.Name);

    public MessageLayout? FindMessage(string name) => All.FirstOrDefault(topic => topic.Layout.Name == name)?.Layout;
}

/// <summary>A small trace, with the firings that it must give.</summary>
/// <param name="Steps">Set when the example runs on models and defaults, not on records.</param>
/// <param name="Fires">Each episode that must occur. A trigger that is not here must not fire.</param>
/// <param name="Clear">Triggers whose verdict must be <c>clear</c>.</param>
internal sealed record Example(
    string Name,
    SourceSpan Span,
    IReadOnlyList<ExampleRecord> Records,
    long? Steps,
    IReadOnlyDictionary<Trigger, IReadOnlyList<ExpectedEpisode>> Fires,
    IReadOnlyList<Trigger> Clear
);

/// <summary>Each update names a scalar part of an input as the trace does.</summary>
internal sealed record ExampleRecord(long TimeUs, IReadOnlyList<(string Path, Scalar Value)> Updates);

internal sealed record ExpectedEpisode(long StartUs, long? EndUs);
