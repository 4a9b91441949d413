using System.Globalization;
using System.Security.Cryptography;
using FlightMonitor.Benchmarks.Harness;

namespace FlightMonitor.Benchmarks.Steps;

/// <summary>step-host.c, linked to one formula's C. Ours and Copilot's get the same host and the same flags.</summary>
internal sealed record StepHost(Bench Bench, string Program)
{
    private static readonly string Sources = Path.Combine(Bench.Root, "flight-tests", "benchmarks", "Steps");

    public static StepHost Ours(Bench bench, Formula formula) =>
        Build(
            bench,
            bench.PathOf($"ours-{formula.Name}-{formula.N}"),
            folder =>
            {
                File.WriteAllText(Path.Combine(folder, "m.yaml"), formula.Spec);
                bench.Run([.. Bench.Monitor, "gen", "c", Path.Combine(folder, "m.yaml"), "-o", folder, "--copilot"]);
            }
        );

    /// <summary>Copilot takes minutes to generate and compile the long windows, so its objects are kept until their source changes.</summary>
    public static StepHost Copilot(Bench bench, Formula formula)
    {
        var source = Path.Combine(Sources, "Formulas.hs");
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(source)))[..8];
        return Build(
            bench,
            Path.Combine(Bench.Root, "artifacts", "copilot", hash, $"{formula.Name}-{formula.N}"),
            folder => bench.Run("env", "-C", folder, Bench.Tool("runghc"), source, formula.Name, $"{formula.N}")
        );
    }

    /// <summary>The mean step, and the steps at which a handler ran.</summary>
    public (double Nanoseconds, bool[] Firings) Mean(byte[] bits) =>
        (Time(bits, "firings"), Array.ConvertAll(File.ReadAllBytes(Bench.PathOf("firings")), fired => fired != 0));

    public double Longest(byte[] bits) => Time(bits);

    private static StepHost Build(Bench bench, string folder, Action<string> generate)
    {
        var (monitor, host) = (Path.Combine(folder, "m.o"), Path.Combine(folder, "host"));
        if (!File.Exists(monitor))
        {
            generate(Directory.CreateDirectory(folder).FullName);
            bench.Run("gcc", "-O2", "-c", Path.Combine(folder, "m.c"), "-o", monitor);
        }

        bench.Run("gcc", "-O2", "-I", folder, Path.Combine(Sources, "step-host.c"), monitor, "-o", host);
        return new(bench, host);
    }

    private double Time(byte[] bits, params string[] more)
    {
        File.WriteAllBytes(Bench.PathOf("input"), bits);
        return double.Parse(Bench.Run([Program, "input", .. more]).Out, CultureInfo.InvariantCulture);
    }
}
