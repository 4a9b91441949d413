using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Library;

internal sealed class ShippedSpecTests
{
    private static IEnumerable<string> Specs =>
        Directory
            .GetFiles(Project.File("specs"), "*.yaml", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Project.Root, path))
            .Order();

    private static IEnumerable<string> Worked => Specs.Where(path => Path.GetDirectoryName(path) == "specs/examples");

    private static IEnumerable<string> WithExamples =>
        Specs.Where(path => File.ReadLines(Project.File(path)).Contains("examples:")).Union(Worked);

    [TestCaseSource(nameof(WithExamples))]
    public void A_spec_passes_its_own_examples(string spec) => Run.Monitor("test", Project.File(spec)).Expect();

    [TestCaseSource(nameof(Worked))]
    public void A_worked_spec_earns_no_warning(string spec) =>
        Assert.That(Run.Monitor("check", Project.File(spec)).Expect().Error, Is.Empty);

    [Test]
    public void The_sample_flight_is_what_its_generator_writes() =>
        Assert.That(File.ReadAllBytes(Project.File("specs/examples/synthetic-flight.tlog")).SequenceEqual(SyntheticFlight.Tlog()));
}
