namespace FlightMonitor.Benchmarks.Harness;

/// <summary>A benchmark. Every class that implements this is found, so adding one is adding a file.</summary>
internal interface IBenchmark
{
    /// <summary>As given to <c>./benchmark</c>.</summary>
    string Name { get; }

    string Summary { get; }

    /// <summary>Measures and prints. A wrong answer from us or a peer is an <see cref="InvalidOperationException"/>.</summary>
    void Run(Bench bench);
}

/// <summary>Something that a benchmark needs is missing, so it is skipped by name.</summary>
internal sealed class NotInstalledException(string what) : Exception($"{what} is not installed");
