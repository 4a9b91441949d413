namespace FlightMonitor.CfsAppGen.App;

internal sealed record AppEvent(int Id, string Name, string Meaning);

/// <summary>The events of every app. Ground systems key on the ids, so none may change.</summary>
internal static class AppEvents
{
    public const int FirstTrigger = 100;

    public static IReadOnlyList<AppEvent> All { get; } =
    [
        new(1, "INIT_INF_EID", "The app has started"),
        new(2, "NOOP_INF_EID", "No-op, with the version and the spec's hash"),
        new(3, "RESET_INF_EID", "The counters were reset"),
        new(4, "APP_STATE_INF_EID", "The app's state was set"),
        new(5, "TRIGGER_STATE_INF_EID", "A trigger's state was set"),
        new(6, "RESTART_INF_EID", "The monitor was restarted by command"),
        new(7, "ACTION_INF_EID", "An action's command was sent"),
        new(8, "TABLE_INF_EID", "New tunable values are in use"),
        new(9, "CDS_INF_EID", "States were restored from the Critical Data Store"),
        new(10, "RUN_START_INF_EID", "A bridged run started"),
        new(11, "RUN_END_INF_EID", "A bridged run ended; an error if packets were lost"),
        new(20, "CC_ERR_EID", "A command had an unknown code"),
        new(21, "CMD_LEN_ERR_EID", "A command had the wrong length; once for each command"),
        new(22, "CMD_VALUE_ERR_EID", "A command had an invalid state or trigger"),
        new(23, "MID_ERR_EID", "A packet had an unknown id; once"),
        new(24, "TOPIC_LEN_ERR_EID", "A packet had the wrong length; once for each topic"),
        new(25, "LOST_ERR_EID", "Packets were lost; once for each topic"),
        new(26, "TIME_JUMP_ERR_EID", "Time jumped, so the monitor restarted"),
        new(27, "FAULT_ERR_EID", "The monitor had a fault; once"),
        new(28, "SUPPRESSED_ERR_EID", "Events were suppressed"),
        new(29, "ACTION_ERR_EID", "An action's command could not be sent"),
        new(30, "TABLE_ERR_EID", "A table was rejected"),
        new(31, "CDS_ERR_EID", "States cannot be saved or restored"),
        new(32, "PIPE_ERR_EID", "A pipe failed, so the app exits"),
        new(33, "LAYOUT_ERR_EID", "The spec disagrees with a header, so the app exits"),
    ];
}
