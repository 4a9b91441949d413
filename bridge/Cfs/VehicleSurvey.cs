using FlightMonitor.Bridge.Logs;
using FlightMonitor.Bridge.Mavlink;
using FlightMonitor.Dsl.Messages;

namespace FlightMonitor.Bridge.Cfs;

/// <summary>Tells which senders are vehicles. A file is read once ahead, since a vehicle is heard from before its first heartbeat.</summary>
internal sealed class VehicleSurvey : ILogSink, IRecordReceiver
{
    private const byte AutopilotComponent = 1;

    private readonly HashSet<Origin> vehicles = [];
    private readonly HashSet<Origin> others = [];
    private bool isComplete;

    public static VehicleSurvey Of(string path, LogOptions options)
    {
        var survey = new VehicleSurvey();

        // Standard input and pipes have no length, and can be read only once.
        if (
            path != "-"
            && new FileInfo(path) is { Exists: true } file
            && ((FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is { Exists: true, Length: > 0 }
        )
        {
            using var reader = LogFormats.Open(path, options, survey);
            while (reader.Format.Kind == SourceKind.Mavlink && reader.ReadMore()) { }

            survey.isComplete = true;
        }

        return survey;
    }

    /// <summary>Where the heartbeats are still to come, a sender that has sent none is a vehicle if it has an autopilot's component id.</summary>
    public bool IsVehicle(Origin sender) =>
        vehicles.Contains(sender)
        || (isComplete ? vehicles.Count == 0 : sender.Component == AutopilotComponent && !others.Contains(sender));

    public IRecordReceiver? Subscribe(MessageLayout layout) => layout.Id == Heartbeat.Id ? this : null;

    public void Receive(long timeUs, ReadOnlySpan<byte> payload, Origin origin) =>
        (Heartbeat.IsFromVehicle(payload) ? vehicles : others).Add(origin);

    public void EndRun(long firstStampUs, long durationUs) { }
}
