using FlightMonitor.Tests.CfsAppGen.Hosts;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.CfsAppGen;

/// <summary>Each episode's trigger, first step and time, as the app published them and as a replay gives them.</summary>
internal static class Episodes
{
    public static List<(int Trigger, long Step, long TimeUs)> InCfs(Cfs cfs, BuiltApp app) =>
        [.. cfs.Firings(app).Select(firing => ((int)firing["Trigger"], (long)firing["Step"], (long)firing["TimeUs"])).Order()];

    public static List<(int Trigger, long Step, long TimeUs)> InReplay(params string[] arguments) =>
        [
            .. Run.Monitor(["replay", .. arguments, "--json", "-"])
                .Expect(0, 1)
                .Json.GetProperty("runs")
                .EnumerateArray()
                .SelectMany(run => run.GetProperty("triggers").EnumerateArray().Index())
                .SelectMany(trigger =>
                    trigger
                        .Item.GetProperty("episodes")
                        .EnumerateArray()
                        .Select(episode =>
                            (trigger.Index, episode.GetProperty("first_step").GetInt64(), episode.GetProperty("start_us").GetInt64())
                        )
                )
                .Order(),
        ];
}
