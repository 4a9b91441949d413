using FlightMonitor.Fuzz;
using FlightMonitor.Fuzz.Targets;

if (
    args is not [var name, var count, var folder]
    || !long.TryParse(count, out var inputs)
    || FuzzTarget.All.All(target => target.Name != name)
)
{
    Console.Error.WriteLine("usage: dotnet run -c Release --project flight-tests/fuzz -- TARGET INPUTS FOLDER");
    Console.Error.WriteLine(
        "Runs TARGET on that many inputs. FOLDER keeps the corpus, the count so far and the findings, so a run can be resumed."
    );
    Console.Error.WriteLine($"Targets: {string.Join(' ', FuzzTarget.All.Select(target => target.Name))}");
    return 2;
}

return Instrumentation.IsApplied
    ? new Campaign(FuzzTarget.All.First(target => target.Name == name), Path.Combine(folder, name)).Run(inputs)
    : Instrumentation.RunInstrumentedCopy(args);
