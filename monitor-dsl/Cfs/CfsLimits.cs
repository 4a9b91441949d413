namespace FlightMonitor.Dsl.Cfs;

/// <summary>Facts about cFS with its default settings.</summary>
internal static class CfsLimits
{
    /// <summary>A file's name holds 19 characters, and the app's ends in <c>.so</c>.</summary>
    public const int AppName = 16;

    /// <summary>An event holds 121 characters, and a trigger's has its name, a colon, and dots if the rest is cut.</summary>
    public const int TriggerName = 117;

    public const int HighestId = 0x1FFF;
    public const int CommandBit = 0x1000;
    public const int SecondaryHeaderBit = 0x0800;
    public const int HighestCode = 127;
    public const int CommandHeader = 8;
    public const int Packet = 32768;
    public const int Table = 16384;

    /// <summary>Housekeeping has to fit one packet.</summary>
    public const int Triggers = 1000;

    /// <summary>The bus routes 256 ids for all apps together.</summary>
    public const int Topics = 200;

    public static bool IsCommand(int id) => (id & (CommandBit | SecondaryHeaderBit)) == (CommandBit | SecondaryHeaderBit);

    /// <summary>Whether a packet with this id has a telemetry header, and so a time stamp.</summary>
    public static bool IsStamped(int id) => (id & (CommandBit | SecondaryHeaderBit)) == SecondaryHeaderBit;
}
