using System.CommandLine;
using FlightMonitor.Bridge.Links;
using FlightMonitor.Bridge.Watching;
using FlightMonitor.Cli.Live;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Files;
using CompiledMonitor = FlightMonitor.Dsl.Runtime.CompiledMonitor;

namespace FlightMonitor.Cli.Commands;

internal static class WatchCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var link = new Argument<string>("LINK") { Description = LinkAddress.Forms + "." };
        var record = new Option<string>("--record") { Description = "Record to a new tlog, which replays the same.", HelpName = "FILE" };
        var events = new Option<string>("--events") { Description = "Append each event to a file, as a line of JSON.", HelpName = "FILE" };
        var duration = new Option<string>("--duration")
        {
            Description = "End after this long, such as 10min, as Ctrl-C does.",
            HelpName = "D",
        };
        var heartbeat = new Option<bool>("--heartbeat")
        {
            Description = "Send a heartbeat each second, for a peer that is silent until it hears one.",
        };
        var request = new Option<int?>("--request-streams")
        {
            Description = "Ask each vehicle to send its telemetry at this rate.",
            HelpName = "HZ",
        };
        var verbose = new Option<bool>("--verbose") { Description = "Show all that a vehicle says, and not only its warnings." };
        var command = new Command("watch", "Run a spec's monitors on a live MAVLink link.")
        {
            spec,
            link,
            record,
            events,
            duration,
            heartbeat,
            request,
            verbose,
        };
        var (specs, outputs, engines) = (new SpecOptions(command), new ResultOptions(command, isLive: true), new EngineOption(command));
        var input = new LogInputOptions(command, linkOnly: true);
        command.SetAction(parsed =>
        {
            var address = LinkAddress.Parse(parsed.GetRequiredValue(link));
            var limit = parsed.GetValue(duration) is { } text
                ? TimeSpan.FromSeconds(Math.Min(LogInputOptions.Duration(duration.Name, text) / 1e6, 1e10))
                : TimeSpan.MaxValue;
            var loaded = specs.Load(parsed.GetRequiredValue(spec), parsed, terminal);
            outputs.Check(parsed, loaded.Files, record, events);
            var engine = engines.Read(parsed);
            var monitor = new CompiledMonitor(loaded.Flight, engine);
            var options = new WatchOptions(address, input.Read(parsed, terminal, loaded))
            {
                RecordPath = parsed.GetValue(record),
                WillRerun = outputs.NeedsRerun(parsed),
                SendsHeartbeats = parsed.GetValue(heartbeat),
                RequestedHz = parsed.GetValue(request) is < 1 or > 1000
                    ? throw new UserErrorException($"{request.Name}: give a rate from 1 to 1000.")
                    : parsed.GetValue(request),
            };
            using var display = new WatchDisplay(terminal, parsed.GetValue(events))
            {
                ShowsChatter = parsed.GetValue(verbose),
                HasStandardOutput = !outputs.TakesStandardOutput(parsed),
            };
            terminal.FinishesWhenInterrupted = true;
            display.Log?.Started(loaded.Spec, $"{address}");
            using var watch = new LiveWatch(monitor, options, display.Tell);
            display.Follow(watch, $"{loaded.Spec.Name} on {address}", limit);
            try
            {
                return outputs.Deliver(parsed, terminal, new(loaded.Spec, engine, watch.Finish(outputs.NeedsHashes(parsed)), watch.Rerun));
            }
            finally
            {
                display.Log?.Ended(watch.Reader.Frames);
            }
        });
        return command;
    }
}
