using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Report.Text;

/// <summary>What <c>monitor check</c> says of a spec with no errors.</summary>
internal static class CheckSummary
{
    public static void Write(StepProgram program, TextWriter output)
    {
        var spec = program.Spec;
        output.WriteLine(
            $"{spec.Name} ({PlainText.Visible(spec.File.Path)}): {Words.Counted(spec.Inputs.Count, "input")}, {Words.Counted(spec.Triggers.Count, "trigger")}"
        );
        var rate = program.Storage.Peaks.Keys.Any(room => room.RateFor(2L * room.Size) is not null)
            ? $", with room for {spec.Step.MaxRate} steps a second"
            : "";
        output.WriteLine($"  state size: {program.StateBytes():N0} bytes{rate}; inputs: {program.InputBytes():N0} bytes");
        var width = spec.Triggers.Select(trigger => trigger.Name.Length).DefaultIfEmpty().Max();
        foreach (var trigger in spec.Triggers)
        {
            var severity = Outcomes.Of(trigger.Severity);
            output.WriteLine($"  {trigger.Name.PadRight(width)}  {severity,-8}  worst delay: {program.WorstDelay(trigger)}");
        }
    }
}
