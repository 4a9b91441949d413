using System.CommandLine;
using System.Globalization;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Options;

/// <summary>The options that say how to read a log, for every command that reads one.</summary>
internal sealed class LogInputOptions
{
    private readonly Option<string> format = new("--format") { Description = "The log's format; auto judges by content." };

    private readonly Option<string> system = new("--system")
    {
        Description = "Only the vehicle with this MAVLink system id.",
        HelpName = "N",
    };
    private readonly Option<string> period = new("--period")
    {
        Description = "The time between the rows of a CSV that has no time column, such as 100ms.",
        HelpName = "D",
    };

    private readonly Option<string> clock = new("--clock")
    {
        Description = "Time from a MAVLink log's stamps, or from the vehicle's boot clock (the default for a raw stream).",
    };

    /// <param name="linkOnly">Leaves out the options that mean nothing on a live link.</param>
    public LogInputOptions(Command command, bool linkOnly = false)
    {
        format.AcceptOnlyFromAmong(["auto", .. LogFormats.All.Select(known => known.Name)]);
        clock.AcceptOnlyFromAmong("log", "vehicle");
        Option[] options = linkOnly ? [system] : [format, system, clock, period];
        DialectOption.AddTo(command);
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Reads the value of an option such as <c>--period 100ms</c>, in microseconds.</summary>
    public static long Duration(string option, string text)
    {
        var number = text.TrimEnd("usminh".ToCharArray());
        var scale = Units.MicrosecondsIn(text[number.Length..]) ?? 0;
        return
            decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            && count is > 0 and < 2_000_000_000
            && count * scale >= 1
            ? (long)Math.Round(count * scale)
            : throw new UserErrorException($"{option} {text}: give a duration of 1us or more with its unit, such as 100ms, 2s or 5min.");
    }

    /// <summary>Reads the value of <c>--system</c>.</summary>
    public static int SystemId(string text) =>
        byte.TryParse(text, out var number)
            ? number
            : throw new UserErrorException($"--system {text}: a MAVLink system id is a number from 0 to 255.");

    /// <summary>How to read logs for a spec, whose dialect and topics apply.</summary>
    public LogOptions Read(ParseResult parsed, Terminal terminal, LoadedSpec loaded) =>
        Read(parsed, terminal, loaded.Dialect.Value) with
        {
            Topics = [.. loaded.Spec.Topics.All.Select(topic => topic.Layout)],
            BigEndianTarget = loaded.Spec.Topics.BigEndian,
            OldCfsHeaders = loaded.Spec.Cfs?.OldApi == true,
        };

    /// <param name="messages">Those that the spec was checked against, if there is one.</param>
    public LogOptions Read(ParseResult parsed, Terminal terminal, Dialect? messages = null) =>
        new()
        {
            Format = LogFormats.Named(parsed.GetValue(format) ?? "auto"),
            StandardInput = terminal.Input,
            Dialect = messages ?? DialectOption.Load(parsed),
            Clock = parsed.GetValue(clock) switch
            {
                "log" => LogClock.Log,
                "vehicle" => LogClock.Vehicle,
                _ => null,
            },
            PeriodUs = parsed.GetValue(period) is { } every ? Duration(period.Name, every) : null,
            System = parsed.GetValue(system) is { } id ? SystemId(id) : null,
        };
}
