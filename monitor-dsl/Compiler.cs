using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl;

/// <summary>A spec's diagnostics and, if none is an error, the program that flies.</summary>
internal sealed record LoadResult(IReadOnlyList<Diagnostic> Diagnostics, StepProgram? Flight)
{
    public CheckedSpec? Spec => Flight?.Spec;
}

/// <summary>The passes: text, YAML, checked spec, stream equations, step program.</summary>
internal static class Compiler
{
    /// <summary>A spec file, or the built-in rule pack of that name.</summary>
    public static SourceFile Open(string spec)
    {
        if (!File.Exists(spec) && BuiltInSpecs.Find(spec) is { } builtIn)
        {
            return builtIn;
        }

        return Path.Exists(spec) || Spelling.Suggest(spec, BuiltInSpecs.Names) is not { } near
            ? SourceFile.Read(spec)
            : throw new UserErrorException($"{spec}: no such file or rule pack. {near}");
    }

    public static LoadResult Load(SourceFile file, LoadOptions options) =>
        DeepStack.Run(() =>
        {
            var diagnostics = new DiagnosticBag();
            StepProgram? flight = null;
            try
            {
                if (YamlReader.Read(file, diagnostics) is { } document && new SpecChecker(options, diagnostics).Check(document) is { } spec)
                {
                    // Cycles show only in the equations, which are therefore built even for a spec with other errors.
                    var system = new EquationBuilder(spec, LoweringOptions.Flight, diagnostics).Build();
                    if (spec.Inputs.Any(input => input.Model is not null))
                    {
                        new EquationBuilder(spec, new() { UsesModels = true }, diagnostics).Build();
                    }

                    flight = diagnostics.ErrorCount == 0 ? Sized(new ProgramBuilder(spec, LoweringOptions.Flight, system).Build()) : null;
                }
            }
            catch (LimitException limit)
            {
                diagnostics.Add(limit.Diagnostic);
            }

            return new LoadResult(diagnostics.Items, flight);
        });

    /// <summary>Lowers a checked spec again, for a trace, a simulation or a proof.</summary>
    public static StepProgram Lower(CheckedSpec spec, LoweringOptions options) =>
        DeepStack.Run(() =>
        {
            var diagnostics = new DiagnosticBag();
            try
            {
                var system = new EquationBuilder(spec, options, diagnostics).Build();
                if (diagnostics.ErrorCount == 0)
                {
                    return Sized(new ProgramBuilder(spec, options, system).Build());
                }
            }
            catch (LimitException limit)
            {
                diagnostics.Add(limit.Diagnostic);
            }

            var first = diagnostics.Items[0];
            throw new UserErrorException($"{first.Span}: {first.Message}. {first.Help}");
        });

    private static StepProgram Sized(StepProgram program) =>
        program.StateBytes() + program.InputBytes() <= Limits.StateBytes
            ? program
            : throw new LimitException(
                program.Spec.NameSpan,
                $"this monitor would need over {Limits.StateBytes >> 20} MB of memory",
                "Use smaller arrays, ranges or windows, or a lower 'max_rate'."
            );
}
