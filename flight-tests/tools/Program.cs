using FlightMonitor.Dsl.Files;
using FlightMonitor.Tests.Support;
using FlightMonitor.Tools;

// Makes the generated files that the project keeps. Run it with: dotnet run -c Release --project flight-tests/tools -- ARGUMENTS
try
{
    switch (args)
    {
        case ["catalogue", var folder, _, ..]:
            CatalogueTables.Write(folder, args[2..]);
            return 0;
        case ["sample-flight", var path]:
            AtomicFile.Write(path, stream => stream.Write(SyntheticFlight.Tlog()));
            return 0;
        default:
            Console.Error.WriteLine(
                """
                catalogue bridge/Mavlink/Dialects DIALECT.xml...      the built-in MAVLink messages and enum entries
                sample-flight specs/examples/synthetic-flight.tlog    the sample log
                """
            );
            return 2;
    }
}
catch (UserErrorException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}
