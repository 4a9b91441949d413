using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>The <c>cfs:</c> section apart from its topics, with every default filled in.</summary>
internal sealed record CfsSettings(string App, AppIds Ids)
{
    /// <summary>For cFE 6.7, and not 7.</summary>
    public bool OldApi { get; init; }

    /// <summary>Time comes from the packets' stamps, and not from their arrival.</summary>
    public bool PacketClock { get; init; }

    /// <summary>The app's state at power-on: <c>active</c>, <c>passive</c> or <c>disabled</c>.</summary>
    public string Start { get; init; } = "active";

    public IReadOnlyList<string> Includes { get; init; } = [];

    public IReadOnlyList<CfsAction> Actions { get; init; } = [];
}

/// <summary>The message ids that an app owns.</summary>
internal sealed record AppIds(int Command, int SendHk, int Hk, int Firing, int Mavlink)
{
    public static readonly AppIds Default = new(0x18E0, 0x18E1, 0x08E0, 0x08E1, 0x08E2);
}

/// <summary>A command that an episode sends.</summary>
/// <param name="Payload">Its values, each at its offset in C's natural layout.</param>
/// <param name="Constants">The parts of the spec that gave its numbers, which may name constants of the mission's headers.</param>
internal sealed record CfsAction(
    string Name,
    SourceSpan Span,
    Trigger On,
    int Mid,
    int Code,
    IReadOnlyList<(int Offset, Scalar Value)> Payload,
    int PayloadSize,
    long CooldownUs,
    IReadOnlyList<Expr> Constants
);
