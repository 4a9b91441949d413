using FlightMonitor.Bridge.Links;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>Feeds a running cFS what a spec reads of one log or link.</summary>
internal sealed class BridgeRun(CheckedSpec spec, LogOptions options, Uplink uplink, Action<string> warn, CancellationToken interrupted)
    : ILogSink
{
    private static readonly string Crowded =
        $"Over {Pacer.SafeRate} packets a second can overflow the app's pipe, which Linux cuts to 10 for an ordinary user. "
        + "Starting cFS with fs.mqueue.msg_max set to 50 allows 80 a second. Look at Lost in the app's housekeeping.";

    private static readonly TimeSpan LinkPatience = TimeSpan.FromMilliseconds(100);

    private ILogSink? forwarder;

    /// <summary>What was sent, in a sentence.</summary>
    public string Summary =>
        $"Sent {uplink.Sent} packets in {uplink.Elapsed.TotalSeconds:0.0} s"
        + (forwarder is MavlinkForwarder mavlink ? $": {mavlink.Messages} MAVLink messages and {uplink.Sent - mavlink.Messages} marks" : "")
        + (uplink.Pacer.Wakes > 0 ? $". Also sent {uplink.Pacer.Wakes} commands to wake ci_lab." : ".");

    private Dialect Dialect => (Dialect)options.Dialect!;

    public void SendLog(string path)
    {
        using var reader = LogFormats.Open(path, options, this);
        forwarder = reader.Format.Kind switch
        {
            SourceKind.Mavlink => Mavlink(() => VehicleSurvey.Of(path, options), isLive: false),
            SourceKind.Cfs => Recording(),
            _ => throw new UserErrorException(
                $"{path}: is a {reader.Format.Name} log, and only MAVLink and space packets can be sent to cFS"
            ),
        };
        if (uplink.Pacer.IsOverSafeRate)
        {
            warn(Crowded);
        }

        while (!interrupted.IsCancellationRequested && reader.ReadMore()) { }

        Finish(path, reader.Warnings);
        if (uplink.Pacer.LongestDelay > TimeSpan.FromSeconds(1))
        {
            var effect =
                spec.Cfs?.PacketClock == true
                    ? ""
                    : " With 'clock: arrival' the app saw that slower pace; 'clock: packet' keeps the log's times.";
            warn(
                $"The log is faster than ci_lab, so packets were held back by up to {uplink.Pacer.LongestDelay.TotalSeconds:0} s.{effect}"
            );
        }
    }

    public void SendLink(LinkAddress address, Action<LinkState> changed)
    {
        var mavlink = Mavlink(() => new(), isLive: true);
        forwarder = mavlink;
        using var link = address.Open(changed);
        var reader = new LinkReader(link, Dialect, this);
        var (warned, callAt) = (false, TimeSpan.Zero);
        while (!interrupted.IsCancellationRequested)
        {
            // A peer that listens sends nothing until it has heard from us.
            if (address.Scheme == "udpout" && uplink.Elapsed >= callAt)
            {
                reader.Send("HEARTBEAT", ("type", Heartbeat.OnboardComputer), ("autopilot", Heartbeat.NoAutopilot), ("mavlink_version", 3));
                callAt = uplink.Elapsed + TimeSpan.FromSeconds(1);
            }

            reader.Poll(LinkPatience);
            if (reader.Frames > 0)
            {
                mavlink.PassTime(reader.Timeline.NowUs);
            }

            if (uplink.Pacer.WasCrowded && !warned)
            {
                warn(Crowded);
                warned = true;
            }
        }

        reader.Finish();
        Finish($"{address}", reader.Warnings);
    }

    public IRecordReceiver? Subscribe(MessageLayout layout) => forwarder!.Subscribe(layout);

    public void EndRun(long firstStampUs, long durationUs) => forwarder!.EndRun(firstStampUs, durationUs);

    private MavlinkForwarder Mavlink(Func<VehicleSurvey> survey, bool isLive)
    {
        var messages = AppFeeds.Mavlink(spec, Dialect);
        return messages.Count == 0
            ? throw new UserErrorException($"{spec.File.Path}: the app reads no MAVLink: no input has a mavlink binding and no cfs one")
            : new(
                uplink,
                (spec.Cfs?.Ids ?? AppIds.Default).Mavlink,
                messages.ToDictionary(message => message.Layout.Id, message => message.HearsEveryone),
                survey(),
                options.System
            )
            {
                IsLive = isLive,
                HeardVehicle = WarnOfSystem,
            };
    }

    private void WarnOfSystem(int system)
    {
        if (system != 1 && options.System is null && spec.Fleet.Count == 0)
        {
            warn($"A vehicle is system {system}, which the app hears only if it was generated with --system {system}.");
        }
    }

    private PacketForwarder Recording()
    {
        if (spec.Topics.All.Count == 0)
        {
            throw new UserErrorException($"{spec.File.Path}: has no topics under 'cfs:', so it reads no recorded packet");
        }

        foreach (
            var (name, id, size) in spec.Topics.All.Select(topic =>
                (topic.Layout.Name, (int)topic.Layout.Id, topic.Layout.Payload.WireSize)
            )
        )
        {
            if (size is < Uplink.ShortestPacket or > Uplink.LongestPacket)
            {
                throw new UserErrorException(
                    $"{spec.File.Path}: the topic '{name}' has {size} bytes, and ci_lab takes packets of {Uplink.ShortestPacket} to {Uplink.LongestPacket}"
                );
            }

            if ((id & CfsLimits.CommandBit) != 0)
            {
                warn($"The topic '{name}' (0x{id:X4}) is a command, so the app that owns it will obey each one that was recorded.");
            }
        }

        return new(uplink);
    }

    private void Finish(string source, LogWarnings warnings)
    {
        var mavlink = forwarder as MavlinkForwarder;
        mavlink?.Interrupt();
        uplink.Finish();
        warnings.All.ToList().ForEach(warning => warn($"{source}: {warning.Message}"));
        if ((mavlink?.Messages ?? uplink.Sent) == 0)
        {
            throw new UserErrorException(
                $"{source}: had nothing that the spec reads{(options.System is { } id ? $" from system {id}" : "")}"
            );
        }
    }
}
