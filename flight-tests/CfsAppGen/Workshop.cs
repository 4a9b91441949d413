using FlightMonitor.Tests.CfsAppGen.Hosts;

namespace FlightMonitor.Tests.CfsAppGen;

[SetUpFixture]
internal sealed class Workshop
{
    [OneTimeTearDown]
    public void Remove_the_apps_that_the_tests_shared() => BuiltApp.RemoveAll();
}
