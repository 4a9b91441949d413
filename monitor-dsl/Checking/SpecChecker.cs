using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks a whole spec, section by section.</summary>
internal sealed class SpecChecker(LoadOptions options, DiagnosticBag diagnostics)
{
    private const int Format = 1;

    private readonly Module module = new(new(diagnostics));

    /// <summary>The spec as far as it could be checked, or null if a file that it imports is missing.</summary>
    public CheckedSpec? Check(YamlValue document)
    {
        var root = diagnostics.Fields(document, "a spec", SpecKeys.Spec);
        var top = new SourceSpan(document.Span.File, 0, 0);
        if (diagnostics.Text(root["format"], "'format'") is { } format && format != $"{Format}")
        {
            diagnostics.Error(
                root["format"]!.Span,
                $"this spec has format {format}, and this program reads format {Format}",
                "Use a newer release of the program."
            );
            return null;
        }

        var name = diagnostics.Required(root, "monitor", top, "the spec");
        var dialect = UseDialect(root["dialect"]);
        var imports = new Imports(module);
        imports.Follow(root);
        if (imports.AreIncomplete)
        {
            return null;
        }

        module.Declare(root);
        var schedule = new ScheduleChecker(module);
        var fleet = schedule.Fleet(root);
        options.Settings.ToList().ForEach(setting => module.Constants.Set(setting.Name, setting.Value));
        var cfs = diagnostics.Fields(root["cfs"] ?? new YamlMap(top, []), "'cfs'", SpecKeys.Cfs);
        var topics = schedule.Topics(cfs);

        var inputs = new InputChecker(module, topics, fleet.Value.Count);
        Each(root, "inputs", inputs.Declare);
        var body = new BodyChecker(root, module.Binder);
        Each(root, "triggers", (key, _) => module.Scope.Declare(key.Text, new("a trigger", key.Span, null), diagnostics));

        var constants = module.Constants.All();
        module.Types.ResolveAll();
        body.Check();
        inputs.CheckModels();
        var triggers = Triggers(root, inputs);
        var step = schedule.Step(root["step"], inputs.Inputs, top);
        var usesAtEnd = module.Session.UsesAtEnd;
        module.Nodes.Values.ToList().ForEach(node => node.CheckAlone());

        List<Example> examples = [];
        Each(root, "examples", (key, value) => examples.Add(new ExampleChecker(module, triggers).Check(key, value)));
        var spec = new CheckedSpec
        {
            Name = MonitorName(name),
            NameSpan = name.Span,
            Description = diagnostics.Text(root["description"], "the description"),
            Imports = imports.Files,
            Settings = options.Settings,
            DialectPath = dialect,
            Step = step,
            Fleet = fleet.Value,
            Constants = [.. constants.OfType<NamedConstant>()],
            Tunables = [.. constants.OfType<Tunable>()],
            Inputs = inputs.Inputs,
            Body = body.Body,
            Triggers = triggers,
            Examples = examples,
            Topics = topics,
            CfsSection = root["cfs"] is null ? null : cfs,
            UsesAtEnd = usesAtEnd,
            Module = module,
        };
        return spec.CfsSection is null ? spec : spec with { Cfs = new Cfs.CfsChecker(spec, diagnostics).Check() };
    }

    private void Each(YamlMap root, string section, Action<YamlText, YamlValue> check)
    {
        foreach (var (key, value) in diagnostics.Entries(root[section], $"'{section}'"))
        {
            check(key, value);
        }
    }

    private string MonitorName(YamlValue written)
    {
        var name = diagnostics.Text(written, "the monitor's name");
        if (name is not null && Scope.IsUsable(name, written.Span, diagnostics, keywordsToo: true) && name[0] == '_')
        {
            diagnostics.Error(written.Span, "the monitor's name prefixes C names, so it starts with a letter", "Remove the '_'.");
        }

        return name ?? "";
    }

    private string? UseDialect(YamlValue? written)
    {
        var path = diagnostics.Text(written, "'dialect'") is { } relative
            ? Path.Combine(Path.GetDirectoryName(written!.Span.File.Path) ?? "", relative)
            : null;
        module.Session.Dialect = new(Load);

        // A dialect that is named is loaded even if no binding needs it, so that its errors show here.
        _ = path is null ? null : module.Session.Dialect.Value;
        return path;

        IMessageCatalog? Load()
        {
            try
            {
                return options.Dialect(path);
            }
            catch (UserErrorException e) when (written is not null)
            {
                diagnostics.Error(written.Span, e.Message, "Name a MAVLink XML file, relative to this spec.");
                return null;
            }
        }
    }

    private List<Trigger> Triggers(YamlMap root, InputChecker inputs)
    {
        var checker = new TriggerChecker(module);
        Each(root, "triggers", checker.AddTrigger);
        Each(root, "assume", (key, value) => checker.AddClaim(key, value, TriggerKind.Assumption));
        foreach (var (input, condition) in inputs.Refinements)
        {
            checker.AddRefinedInput(
                input,
                condition,
                name => module.Scope.Find(name) is not null || (root["prove"] as YamlMap)?[name] is not null
            );
        }

        Each(root, "prove", (key, value) => checker.AddClaim(key, value, TriggerKind.Proof));
        return checker.Triggers;
    }
}
