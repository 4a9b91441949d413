using System.CommandLine;
using FlightMonitor.CodegenC;
using Engine = FlightMonitor.Dsl.Runtime.Engine;

namespace FlightMonitor.Cli.Options;

/// <summary><c>--engine</c>, for every command that runs a monitor.</summary>
internal sealed class EngineOption
{
    private readonly Option<string> engine = new("--engine")
    {
        Description = "c generates the flight code, compiles it with CC, and runs that on the same steps.",
        DefaultValueFactory = _ => "interpreter",
    };

    public EngineOption(Command command) => command.Options.Add(engine.AcceptOnlyFromAmong("interpreter", "c"));

    /// <summary>Null for the interpreter.</summary>
    public Engine? Read(ParseResult parsed) => parsed.GetValue(engine) == "c" ? CEngine.Compile : null;
}
