using FlightMonitor.Benchmarks.Harness;

var all = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine("Usage: ./benchmark [NAME...]");
    all.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16} {benchmark.Summary}"));
    return args is ["--help"] ? 0 : 2;
}

var status = 0;
Console.WriteLine(Bench.Machine);
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n{benchmark.Name}: {benchmark.Summary}");
    using var bench = new Bench();
    try
    {
        benchmark.Run(bench);
    }
    catch (NotInstalledException e)
    {
        Console.WriteLine($"  skipped: {e.Message}");
    }
    catch (InvalidOperationException e)
    {
        Console.WriteLine($"  FAILED: {e.Message}");
        status = 1;
    }
}

return status;
