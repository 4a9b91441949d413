using System.Text.RegularExpressions;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Bridge.Inspection;

/// <summary>The records of one message from one sender or instance. A table is one message, whose fields are its columns.</summary>
internal sealed record MessageSummary(string Name, Origin Origin, long Count, double? RateHz, IReadOnlyList<FieldRange> Fields);

/// <summary>A MAVLink system and component. <paramref name="Role"/> is from its heartbeat, if it sent one.</summary>
internal sealed record SenderSummary(Origin Origin, long Count, string? Role)
{
    public const string Vehicle = "vehicle";
}

/// <summary>What a log holds. <paramref name="FirstUs"/> and <paramref name="LastUs"/> are its own stamps.</summary>
internal sealed record LogSummary(string Path, LogFormat Format, long FirstUs, long LastUs, IReadOnlyList<MessageSummary> Messages)
{
    public SourceKind Kind => Format.Kind;

    public string? Sha256 { get; init; }

    public DateTime? StartUtc { get; init; }

    public long SkippedBytes { get; init; }

    public IReadOnlyList<long> RunDurationsUs { get; init; } = [];

    public IReadOnlyList<SenderSummary> Senders { get; init; } = [];

    public IReadOnlyList<LogWarning> Warnings { get; init; } = [];

    public bool HasOldCfsHeaders { get; init; }

    /// <summary>
    /// Only the fields whose full name, such as <c>BAT.Volt</c>, contains one of the patterns in any letter case. A <c>*</c> stands for
    /// anything.
    /// </summary>
    public LogSummary Filtered(IReadOnlyList<string> patterns)
    {
        if (patterns.Count == 0)
        {
            return this;
        }

        var pattern = string.Join('|', patterns.Select(text => string.Join(".*", text.Split('*').Select(Regex.Escape))));
        var wanted = new Regex(pattern, RegexOptions.IgnoreCase);
        var kept = Messages
            .Select(message => message with { Fields = [.. message.Fields.Where(field => wanted.IsMatch($"{message.Name}.{field.Name}"))] })
            .Where(message => message.Fields.Count > 0 || wanted.IsMatch(message.Name))
            .ToList();
        var names = Messages.SelectMany(message =>
            message.Fields.SelectMany(f => new[] { f.Name, $"{message.Name}.{f.Name}" }).Append(message.Name)
        );
        return kept.Count > 0
            ? this with
            {
                Messages = kept,
            }
            : throw new UserErrorException(
                $"{Path}: no message or field matches '{string.Join("' or '", patterns)}'. "
                    + (Spelling.Suggest(patterns[0], names) ?? "Leave out --filter to see them all.")
            );
    }
}
