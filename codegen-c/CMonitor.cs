using FlightMonitor.CodegenC.Files;
using FlightMonitor.CodegenC.Naming;
using FlightMonitor.CodegenC.Printing;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Bindings;
using FlightMonitor.Dsl.Steps;

namespace FlightMonitor.CodegenC;

/// <summary>What the C offers beside its re-entrant core.</summary>
internal enum CShape
{
    Core,

    /// <summary>A variable for each input, a handler for each trigger and a step function, under the monitor's prefix.</summary>
    Prefixed,

    /// <summary>The same under Copilot's bare names. The program must have been lowered with <see cref="LoweringOptions.AssumesArrival"/>.</summary>
    Copilot,
}

internal sealed record COptions
{
    public CShape Shape { get; init; } = CShape.Prefixed;

    /// <summary>The messages that get a function which updates the inputs from their bytes.</summary>
    public IReadOnlyList<MessageBinding> Decoders { get; init; } = [];

    /// <summary>The start of every name, and the name of the files. By default, the monitor's name.</summary>
    public string? Prefix { get; init; }
}

/// <summary>A step program as C99.</summary>
internal sealed class CMonitor
{
    public CMonitor(StepProgram program, COptions options)
    {
        Names = new(program, options);
        (Header, Source) = DeepStack.Run(() =>
        {
            var unit = new CUnit(program, options, Names);
            var source = new SourceFileWriter(unit).Write();
            return (new HeaderWriter(unit).Write(), source);
        });
        Files =
            options.Shape == CShape.Copilot
                ? [(Names.HeaderFile, Header), (Names.SourceFile, Source), ($"{Names.Prefix}_types.h", HeaderWriter.CopilotTypes(Names))]
                : [(Names.HeaderFile, Header), (Names.SourceFile, Source)];
    }

    public CNames Names { get; }

    public string Header { get; }

    public string Source { get; }

    public IReadOnlyList<(string Name, string Text)> Files { get; }

    /// <summary>The flight code of a spec, in the given shape.</summary>
    public static CMonitor Of(StepProgram flight, CShape shape) =>
        new(shape == CShape.Copilot ? Compiler.Lower(flight.Spec, new() { AssumesArrival = true }) : flight, new() { Shape = shape });
}
