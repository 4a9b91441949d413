using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Tests.Differential.Engines;
using FlightMonitor.Tests.Differential.Generation;
using FlightMonitor.Tests.Differential.Terms;

namespace FlightMonitor.Tests.Differential;

/// <summary>One sample, loaded and ready to be judged in any engine.</summary>
internal sealed class Trial(Sample sample)
{
    private readonly Lazy<Referee> referee = new(() => new(sample));

    public Sample Sample => sample;

    public Referee Referee => referee.Value;

    /// <summary>The program that flies, once the spec has been accepted.</summary>
    public StepProgram? Program { get; private set; }

    public Departure? Load() =>
        Guarded(() =>
        {
            var loaded = Interpreted.Load(SamplePrinter.Yaml(sample));
            Program = loaded.Flight;
            return loaded
                .Diagnostics.Where(diagnostic => diagnostic.IsError)
                .Select(error => new Departure(
                    $"refused ({string.Concat(error.Message.Where(char.IsAsciiLetterLower).Take(16))})",
                    $"{error}"
                ));
        });

    /// <summary>With the flight build's rooms; if one runs out, with replay's too; and one sample in four as a trace.</summary>
    public Departure? Interpret() => Load() ?? Guarded(InterpreterDepartures);

    /// <summary>The failure, told with the smallest sample found that fails in the same way.</summary>
    public string Explain(Departure departure, Func<Trial, Departure?> check)
    {
        var smallest = new Trial(Shrinker.Shrink(sample, candidate => check(new(candidate))?.Kind == departure.Kind));
        return $"Seed {sample.Seed}: {check(smallest)}\n--- spec.yaml\n{SamplePrinter.Yaml(smallest.Sample)}--- input.csv\n{SamplePrinter.Csv(smallest.Sample)}"
            + $"--- expected.csv\n{(smallest.Program is null ? "" : smallest.Referee.Trace())}";
    }

    private static Departure? Guarded(Func<IEnumerable<Departure>> check)
    {
        try
        {
            return check().FirstOrDefault();
        }
        catch (Exception crash)
        {
            return new($"crash ({crash.GetType().Name} in {crash.TargetSite?.Name})", $"{crash}");
        }
    }

    private IEnumerable<Departure> InterpreterDepartures()
    {
        var flight = new CompiledMonitor(Program!, keepsFlightRooms: true);
        var flown = Interpreted.Run(sample, flight);
        var roomy = flown.RoomFaults > 0 ? new(Program!) : flight;
        return
        [
            .. Referee.Judge(flown, hasFlightRooms: true).Take(1),
            .. flown.RoomFaults > 0 ? Referee.Judge(Interpreted.Run(sample, roomy), hasFlightRooms: false).Take(1) : [],
            .. Referee.JudgeResult(Interpreted.Result(sample, roomy)).Take(1),
            .. sample.Seed % 4 == 0 ? Referee.JudgeTrace(Interpreted.Trace(sample, Program!)).Take(1) : [],
        ];
    }
}
