using System.Security.Cryptography;
using System.Text;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.App;

/// <summary>Every name that the app makes from the spec's, within cFS's limits.</summary>
internal sealed class AppNames
{
    private const int LongestName = 19;

    public AppNames(string app, CheckedSpec spec)
    {
        App = app;
        Prefix = app.ToUpperInvariant();
        Triggers = Macros(spec.Triggers.Select(trigger => trigger.Name), "TRIGGER", []);
        Topics = Macros(spec.Topics.MessageNames, "TOPIC", ["MAVLINK"]);
    }

    public string App { get; }

    /// <summary>Starts each C name, and is the app's name in cFE.</summary>
    public string Prefix { get; }

    /// <summary>The prefix of the monitor's own C. It is the app's, since cFS loads all apps into one namespace and two may share a spec.</summary>
    public string Core => $"{App}_core";

    public string Entry => Prefix.Length + "_Main".Length <= LongestName ? $"{Prefix}_Main" : $"{Prefix}_Go";

    /// <summary>The table's file, without <c>.tbl</c>.</summary>
    public string TableFile =>
        App.Length switch
        {
            <= 11 => $"{App}_tbl",
            <= 15 => App,
            _ => $"{App[..11]}{Hash(App)[2..6].ToLowerInvariant()}",
        };

    /// <summary>The macro for each trigger's number.</summary>
    public IReadOnlyList<string> Triggers { get; }

    public IReadOnlyList<string> Topics { get; }

    public string MavlinkTopic => $"{Prefix}_MAVLINK_TOPIC";

    /// <summary>32 bits of a hash, as a C literal.</summary>
    public static string Hash(string text) => $"0x{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8]}";

    public static string Id(long mid) => $"0x{mid:X4}";

    /// <summary>cFE's name for the type that stores a scalar.</summary>
    public static string TypeOf(ScalarType type) => type.Kind == ScalarKind.Bool ? "uint8" : type.Kind.ToString().ToLowerInvariant();

    // Two names may differ only in their case.
    private List<string> Macros(IEnumerable<string> names, string suffix, HashSet<string> taken) =>
        [
            .. names.Select(name =>
            {
                var word = name.ToUpperInvariant();
                while (!taken.Add(word))
                {
                    word += "_2";
                }

                return $"{Prefix}_{word}_{suffix}";
            }),
        ];
}
