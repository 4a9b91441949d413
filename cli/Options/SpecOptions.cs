using System.CommandLine;
using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Options;

/// <summary>A spec has errors, and they have been shown.</summary>
internal sealed class BadSpecException : Exception;

/// <summary>A spec with no errors, the program that flies, and the MAVLink messages that it was checked against.</summary>
internal sealed record LoadedSpec(StepProgram Flight, Lazy<Dialect> Dialect)
{
    public CheckedSpec Spec => Flight.Spec;

    /// <summary>Every file that the spec was read from.</summary>
    public IEnumerable<string> Files => Spec.Imports.Prepend(Spec.File).Where(file => !file.IsBuiltIn).Select(file => file.Path);
}

/// <summary><c>--set</c>, <c>--dialect</c>, and the loading of a spec, for every command that takes one.</summary>
internal sealed class SpecOptions
{
    private readonly Option<string[]> settings = new("--set") { Description = "Override a constant.", HelpName = "NAME=VALUE" };

    public SpecOptions(Command command)
    {
        command.Options.Add(settings);
        DialectOption.AddTo(command);
    }

    public static Argument<string> Argument() => new("SPEC") { Description = "A spec file, or the name of a built-in rule pack." };

    public static Argument<string[]> Arguments() =>
        new("SPEC") { Description = "Spec files, or names of built-in rule packs.", Arity = ArgumentArity.OneOrMore };

    /// <summary>Runs a command on each spec, whatever becomes of the others, and returns the worst exit status.</summary>
    public int ForEach(IEnumerable<string> specs, ParseResult parsed, Terminal terminal, Func<LoadedSpec, int> run) =>
        specs
            .Select(spec =>
            {
                try
                {
                    return run(Load(spec, parsed, terminal));
                }
                catch (BadSpecException)
                {
                    return ExitStatus.Unusable;
                }
                catch (UserErrorException e)
                {
                    terminal.Fail(e.Message);
                    return ExitStatus.Unusable;
                }
                finally
                {
                    terminal.Out.Flush();
                }
            })
            .Max();

    /// <summary>Shows the spec's diagnostics, and ends the command if any is an error.</summary>
    public LoadedSpec Load(string spec, ParseResult parsed, Terminal terminal)
    {
        Dialect? loaded = null;
        var result = Compiler.Load(
            Compiler.Open(spec),
            new(path => loaded ??= DialectOption.Load(parsed, path)) { Settings = [.. (parsed.GetValue(settings) ?? []).Select(Setting)] }
        );
        foreach (var diagnostic in result.Diagnostics)
        {
            terminal.Error.WriteLine(diagnostic);
        }

        if (result.Flight is not { } flight)
        {
            var errors = result.Diagnostics.Count(diagnostic => diagnostic.IsError);
            terminal.Error.WriteLine(PlainText.Visible($"{spec}: {errors} error{(errors == 1 ? "" : "s")}"));
            throw new BadSpecException();
        }

        return new(flight, new(() => loaded ?? DialectOption.Load(parsed, flight.Spec.DialectPath)));
    }

    private static (string Name, string Value) Setting(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? (name, value)
            : throw new UserErrorException($"--set {text}: write NAME=VALUE, as in --set RESERVE=14.0");
}
