using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FlightMonitor.Fuzz;

/// <summary>Has SharpFuzz make the product count the branches that it takes, and tells when an input took new ones.</summary>
internal static unsafe class Instrumentation
{
    private const int MapSize = 1 << 16;
    private const string Marker = "instrumented";

    private static readonly byte[] Seen = new byte[MapSize];

    public static bool IsApplied => File.Exists(Path.Combine(AppContext.BaseDirectory, Marker));

    public static int Edges => MapSize - Seen.AsSpan().Count((byte)0);

    /// <summary>Runs this program again from a copy of its folder, in which the product's assemblies are instrumented.</summary>
    public static int RunInstrumentedCopy(string[] arguments)
    {
        var copy = Directory.CreateTempSubdirectory("monitor-fuzz-").FullName;
        try
        {
            foreach (var path in Directory.GetFiles(AppContext.BaseDirectory))
            {
                File.Copy(path, Path.Combine(copy, Path.GetFileName(path)));
            }

            foreach (
                var path in Directory
                    .GetFiles(copy)
                    .Where(path => Path.GetFileName(path).Split('.') is ["FlightMonitor", not "Fuzz", "dll"])
            )
            {
                SharpFuzz.Fuzzer.Instrument(path, _ => true, SharpFuzz.Options.Value);
            }

            File.WriteAllText(Path.Combine(copy, Marker), "");
            using var child = Process.Start("dotnet", [Path.Combine(copy, "FlightMonitor.Fuzz.dll"), .. arguments]);
            child.WaitForExit();
            return child.ExitCode;
        }
        finally
        {
            Directory.Delete(copy, recursive: true);
        }
    }

    /// <summary>Whether a branch was taken for the first time, or a new order of magnitude of times, since the last call.</summary>
    public static bool TakeNews()
    {
        var map = new Span<byte>(SharpFuzz.Common.Trace.SharedMem, MapSize);
        var isNew = false;
        for (var at = 0; map[at..].IndexOfAnyExcept((byte)0) is >= 0 and var next;)
        {
            at += next;
            var bucket = (byte)(1 << BitOperations.Log2(map[at]));
            isNew |= (Seen[at] & bucket) == 0;
            (Seen[at], map[at]) = ((byte)(Seen[at] | bucket), 0);
        }

        SharpFuzz.Common.Trace.PrevLocation = 0;
        return isNew;
    }

    // The map must be there before any instrumented code runs.
    [ModuleInitializer]
    internal static void AllocateMap() => SharpFuzz.Common.Trace.SharedMem = (byte*)NativeMemory.AllocZeroed(MapSize);
}
