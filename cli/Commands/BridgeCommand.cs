using System.CommandLine;
using System.Globalization;
using FlightMonitor.Bridge.Cfs;
using FlightMonitor.Bridge.Links;
using FlightMonitor.Cli.Options;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Commands;

internal static class BridgeCommand
{
    public static Command Create(Terminal terminal)
    {
        var spec = SpecOptions.Argument();
        var source = new Argument<string>("LOG|LINK") { Description = $"A MAVLink log, recorded packets, or a link: {LinkAddress.Forms}." };
        var to = new Option<string>("--to")
        {
            Description = "Where cFS's ci_lab listens, usually on port 1234.",
            HelpName = "udp:HOST:PORT",
            Required = true,
        };
        var rate = new Option<string>("--rate")
        {
            Description = $"Send a log at N packets a second, not at its own pace. Over {Pacer.SafeRate} may lose some.",
            HelpName = "N",
        };
        var wake = new Option<string>("--wake")
        {
            Description =
                $"The id of the command that makes ci_lab read on, above {Pacer.SafeRate} packets a second. Default: 0x1885, its housekeeping request.",
            HelpName = "MID|none",
        };
        var command = new Command("bridge", "Feed a running cFS the MAVLink messages or recorded packets that a spec reads.")
        {
            spec,
            source,
            to,
            rate,
            wake,
        };
        var (specs, logs) = (new SpecOptions(command), new LogInputOptions(command));
        command.SetAction(parsed =>
        {
            var from = parsed.GetRequiredValue(source);
            var link = LinkAddress.IsLink(from) && !File.Exists(from) ? LinkAddress.Parse(from) : null;
            var pacer = new Pacer(Rate(parsed.GetValue(rate), link), Wake(parsed.GetValue(wake)));
            var target = Target(parsed.GetRequiredValue(to));
            var loaded = specs.Load(parsed.GetRequiredValue(spec), parsed, terminal);
            using var uplink = new Uplink(target, pacer, terminal.Interrupted);
            var run = new BridgeRun(loaded.Spec, logs.Read(parsed, terminal, loaded), uplink, terminal.Warn, terminal.Interrupted);
            terminal.FinishesWhenInterrupted = true;
            if (terminal.ErrorIsInteractive)
            {
                terminal.Error.WriteLine(PlainText.Visible($"Sending {from} to {target}. Ctrl-C ends the run."));
            }

            if (link is null)
            {
                run.SendLog(from);
            }
            else
            {
                run.SendLink(link, state => terminal.Error.WriteLine(PlainText.Visible($"{link}: {state.Detail}")));
            }

            terminal.Out.WriteLine(run.Summary);
            return ExitStatus.Well;
        });
        return command;
    }

    private static LinkAddress Target(string text) =>
        text.Split(':') is ["udp" or "udpout", _, _, ..]
            ? LinkAddress.Parse(text)
            : throw new UserErrorException($"--to {text}: write udp:HOST:PORT, such as udp:127.0.0.1:1234");

    private static double? Rate(string? text, LinkAddress? link) =>
        text is null ? null
        : link is not null ? throw new UserErrorException("--rate is for a log: a link keeps its own pace")
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var rate) && rate is >= 0.001 and <= 1e6 ? rate
        : throw new UserErrorException($"--rate {text}: give packets a second, from 0.001 to 1000000");

    private static int? Wake(string? text) =>
        text switch
        {
            null => Pacer.DefaultWakeMid,
            "none" => null,
            ['0', 'x' or 'X', .. var digits]
                when int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var id)
                    && id is > 0 and <= CfsLimits.HighestId
                    && CfsLimits.IsCommand(id) => id,
            _ => throw new UserErrorException($"--wake {text}: give a command's message id, from 0x1800 to 0x1FFF, or none"),
        };
}
