using FlightMonitor.Bridge.Mavlink.Dialects;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Cli.Editing;

/// <summary>The built-in specs that have rules, as against those that are only imported.</summary>
internal static class RulePacks
{
    public static IEnumerable<string> Names => BuiltInSpecs.Names.Where(name => BuiltInSpecs.Find(name)!.Text.Contains("\ntriggers:"));

    public static SourceFile Open(string? name) =>
        name is not null && Names.Contains(name)
            ? BuiltInSpecs.Find(name)!
            : throw new UserErrorException(
                $"{(name is null ? "name the pack to copy" : $"there is no pack '{name}'")}. The packs are {string.Join(", ", Names)}."
            );

    public static void List(TextWriter output)
    {
        foreach (var (name, spec) in Names.Select(name => (name, Load(name))))
        {
            output.WriteLine($"{name,-8}{spec.Triggers.Count} rules  {spec.Description}");
        }

        output.WriteLine("\nRun one: monitor replay PACK LOG.  See its rules: monitor packs PACK.  Copy it: monitor packs PACK -o FILE.");
    }

    public static void Show(string name, TextWriter output)
    {
        var spec = Load(name);
        output.WriteLine($"{name}: {spec.Description}\n");
        foreach (var rule in spec.Triggers)
        {
            output.WriteLine($"{rule.Id}  {rule.Name} ({Outcomes.Of(rule.Severity)})\n    {rule.Text}");
        }

        // As they are written, so that their units and comments show too.
        var constants = spec.File.Text.Split('\n').SkipWhile(line => line != "constants:").Skip(1).TakeWhile(line => line.StartsWith(' '));
        output.WriteLine($"\nThresholds, which --set NAME=VALUE changes:\n{string.Join('\n', constants)}");
    }

    private static CheckedSpec Load(string name) => Compiler.Load(Open(name), new(_ => Dialect.BuiltIn)).Spec!;
}
