using System.Text;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Bridge.Watching;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace FlightMonitor.Cli.Live;

/// <summary>Appends each event to a file as a line of Serilog's compact JSON, at once.</summary>
internal sealed class EventLog : ILogEventSink, IDisposable
{
    private readonly RenderedCompactJsonFormatter formatter = new();
    private readonly GrowingFile file;
    private readonly Logger log;

    public EventLog(string path, Action<string> failed)
    {
        file = GrowingFile.Open(path, cause => failed($"{path}: the event log has stopped: {cause}"));
        log = new LoggerConfiguration().AuditTo.Sink(this).CreateLogger();
    }

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter();
        formatter.Format(logEvent, line);
        file.Append(Encoding.UTF8.GetBytes(line.ToString()));
    }

    public void Write(WatchEvent happened)
    {
        switch (happened)
        {
            case WatchEvent.LinkChanged(var link, var state):
                var (name, level) = state.IsUp ? ("link-up", LogEventLevel.Information) : ("link-down", LogEventLevel.Warning);
                Write(log, name, level, "{link:l}: {detail:l}", $"{link}", state.Detail);
                break;
            case WatchEvent.VehicleHeard(var vehicle):
                Write(
                    log,
                    "vehicle-heard",
                    LogEventLevel.Information,
                    "Vehicle {system}/{component} heard",
                    vehicle.System,
                    vehicle.Component
                );
                break;
            case WatchEvent.VehicleSaid(var text):
                var said = log.ForContext("time_us", text.TimeUs).ForContext("severity", text.Severity);
                Write(said, "vehicle-text", LogEventLevel.Information, "System {system} says {text}", text.Origin.System, text.Text);
                break;
            case WatchEvent.EpisodeChanged change:
                Write(change);
                break;
            case WatchEvent.Trouble(var message):
                Write(log, "trouble", LogEventLevel.Error, "{message:l}", message);
                break;
        }
    }

    public void Started(CheckedSpec spec, string link) =>
        Write(
            log.ForContext("sha256", spec.File.Sha256),
            "watch-started",
            LogEventLevel.Information,
            "Watching {link:l} with {monitor:l}",
            link,
            spec.Name
        );

    public void Ended(long frames) => Write(log, "watch-ended", LogEventLevel.Information, "Ended after {frames} frames", frames);

    public void Dispose() => file.Dispose();

    private static object? Plain(ResultValue value) =>
        value switch
        {
            ResultValue.Members members => members.All.ToDictionary(member => member.Name, member => Plain(member.Value)),
            ResultValue.Items items => items.All.Select(Plain).ToList(),
            ResultValue.Literal { IsQuoted: true } name => name.Text,
            _ => $"{value}" switch
            {
                "null" => null,
                var text when bool.TryParse(text, out var truth) => truth,
                var text when decimal.TryParse(text, out var exact) => exact,
                var text => double.Parse(text),
            },
        };

    private void Write(WatchEvent.EpisodeChanged change)
    {
        var (trigger, episode) = (change.Trigger, change.Episode);
        var about = log.ForContext("system", change.Vehicle?.System)
            .ForContext("severity", Outcomes.Of(trigger.Severity))
            .ForContext("id", trigger.Id)
            .ForContext("first_step", episode.FirstStep)
            .ForContext("start_us", episode.StartUs)
            .ForContext("args", Plain(episode.Arguments));
        if (change.HasEnded)
        {
            about = about
                .ForContext("last_step", episode.LastStep)
                .ForContext("end_us", episode.EndUs)
                .ForContext("cut_short", change.IsCutShort);
            Write(about, "episode-ended", LogEventLevel.Information, "{trigger:l} ended", trigger.Name);
        }
        else
        {
            Write(about, "episode-started", LogEventLevel.Information + (int)trigger.Severity, "{trigger:l} fired", trigger.Name);
        }
    }

    private static void Write(ILogger about, string name, LogEventLevel level, string template, params object?[] values) =>
        about.ForContext("event", name).Write(level, template, values);
}
