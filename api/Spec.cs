using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Api;

/// <summary>A checked and compiled spec. It never changes, so any number of runs may share it, on any threads.</summary>
public sealed class Spec
{
    private Spec(CompiledMonitor monitor, Dialect dialect, IReadOnlyList<string> warnings)
    {
        (Monitor, Dialect, Warnings) = (monitor, dialect, warnings);
        Triggers = [.. monitor.Spec.Triggers.Select(trigger => new Trigger(trigger))];
    }

    /// <summary>The value of its <c>monitor</c> key.</summary>
    public string Name => Monitor.Spec.Name;

    /// <summary>Its triggers, followed by those that watch its assumptions, refined inputs and <c>prove</c> entries.</summary>
    public IReadOnlyList<Trigger> Triggers { get; }

    /// <summary>Its warnings, each as <c>monitor check</c> prints it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal CompiledMonitor Monitor { get; }

    internal Dialect Dialect { get; }

    /// <summary>Loads a spec file, or the built-in rule pack of this name.</summary>
    /// <param name="constants">Constants to override, each with its value as <c>--set</c> takes it.</param>
    /// <exception cref="SpecException">The spec cannot be read, or has errors.</exception>
    public static Spec Load(string pathOrPack, IReadOnlyDictionary<string, string>? constants = null)
    {
        ArgumentNullException.ThrowIfNull(pathOrPack);
        return Compile(() => Compiler.Open(pathOrPack), constants);
    }

    /// <summary>Loads a spec from its text. The files that it names are relative to the working folder.</summary>
    /// <param name="constants">Constants to override, each with its value as <c>--set</c> takes it.</param>
    /// <exception cref="SpecException">The spec has errors.</exception>
    public static Spec Parse(string yaml, IReadOnlyDictionary<string, string>? constants = null)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        return yaml.Length <= Limits.FileBytes
            ? Compile(() => new("(text)", yaml), constants)
            : throw new SpecException([$"a spec may hold at most {Limits.FileBytes >> 20} MB"]);
    }

    /// <summary>Starts a run that reads MAVLink through the spec's <c>mavlink</c> bindings.</summary>
    /// <param name="system">The vehicle's system id. A spec with a <c>fleet</c> names its own vehicles, and ignores this.</param>
    /// <exception cref="SpecException">No input has a <c>mavlink</c> binding.</exception>
    public MavlinkRun StartMavlink(byte system)
    {
        using var culture = InvariantCulture.Enter();
        return new(this, system);
    }

    /// <summary>Starts a run whose inputs are given by name, whatever their bindings.</summary>
    public ValueRun StartValues()
    {
        using var culture = InvariantCulture.Enter();
        return new(this);
    }

    private static Spec Compile(Func<SourceFile> open, IReadOnlyDictionary<string, string>? constants)
    {
        using var culture = InvariantCulture.Enter();
        try
        {
            Dialect? dialect = null;
            var result = Compiler.Load(open(), new(DialectOf) { Settings = [.. constants?.Select(pair => (pair.Key, pair.Value)) ?? []] });
            return result.Flight is { } flight
                ? new(new(flight), DialectOf(flight.Spec.DialectPath), [.. result.Diagnostics.Select(warning => $"{warning}")])
                : throw new SpecException([.. result.Diagnostics.Where(found => found.IsError).Select(error => $"{error}")]);

            Dialect DialectOf(string? path) => dialect ??= Dialect.Load(path is null ? [] : [path]);
        }
        catch (UserErrorException e)
        {
            throw new SpecException([e.Message]);
        }
    }
}
