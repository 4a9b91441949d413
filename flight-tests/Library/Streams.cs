using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Library;

/// <summary>Replays rows of numbers through a few streams, and gives back each stream's column of the trace.</summary>
internal static class Streams
{
    /// <param name="sections">The spec, but for its name.</param>
    /// <param name="header">The columns after <c>time_us</c>.</param>
    public static Dictionary<string, double[]> Replay(
        string engine,
        string sections,
        string header,
        IEnumerable<(long TimeUs, double[] Cells)> rows
    )
    {
        if (engine == "c")
        {
            Project.Tool("cc");
        }

        using var scratch = new Scratch();
        var spec = scratch.Write("spec.yaml", $"monitor: library\n{sections}\n");
        var log = scratch.Write(
            "log.csv",
            $"time_us,{header}\n{string.Concat(rows.Select(row => $"{row.TimeUs},{string.Join(',', row.Cells)}\n"))}"
        );
        Run.Monitor("replay", spec, log, "--engine", engine, "--trace", scratch.PathOf("trace.csv")).Expect();

        var trace = Array.ConvertAll(File.ReadAllLines(scratch.PathOf("trace.csv")), line => line.Split(','));
        return trace[0]
            .Index()
            .ToDictionary(
                column => column.Item,
                column =>
                    Array.ConvertAll(
                        trace[1..],
                        row =>
                            row[column.Index] switch
                            {
                                "true" => 1,
                                "false" => 0,
                                var number => double.Parse(number),
                            }
                    )
            );
    }

    public static double Bit(bool truth) => truth ? 1 : 0;
}
