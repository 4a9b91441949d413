using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks the triggers, and makes those that watch assumptions, refined inputs and proved claims.</summary>
internal sealed class TriggerChecker(Module module)
{
    private readonly Binder binder = module.Binder;
    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;
    private readonly Dictionary<string, Trigger> byName = [];

    public List<Trigger> Triggers { get; } = [];

    public void AddTrigger(YamlText name, YamlValue value)
    {
        var form = diagnostics.LongForm(value, $"the trigger '{name.Text}'", SpecKeys.Trigger, "when");
        if (form["when"] is not null && form["require"] is not null)
        {
            diagnostics.Error(
                form.KeySpan("require"),
                $"'{name.Text}' has both 'when' and 'require'",
                "Keep one: 'when' fires while true, and 'require' while false."
            );
        }

        var hasNeither = form["when"] is null && form["require"] is null;
        var isMisspelt = form.Entries.Any(entry => !SpecKeys.Trigger.Contains(entry.Key.Text));
        if (hasNeither && !isMisspelt)
        {
            diagnostics.Error(
                name.Span,
                $"'{name.Text}' has no condition",
                "Add 'when' to fire while it is true, or 'require' to fire while it is false."
            );
        }

        var condition = hasNeither
            ? new Unknown(name.Span)
            : binder.RequireBool(binder.Bind(form["when"] ?? form["require"]!), "a trigger");
        var severity = diagnostics.Choice(form["severity"], "a severity", "info", "warning", "error", "critical") ?? "error";
        Add(name, form, condition, TriggerKind.Trigger, Enum.Parse<Severity>(severity, ignoreCase: true));
    }

    public void AddClaim(YamlText name, YamlValue value, TriggerKind kind)
    {
        var what = kind == TriggerKind.Proof ? "a 'prove' entry" : "an assumption";
        var form = diagnostics.LongForm(value, what, SpecKeys.Claim, "is");
        var condition = binder.RequireBool(binder.Bind(diagnostics.Required(form, "is", name.Span, what)), what);
        if (condition.IsFuture)
        {
            condition = binder.Error(
                condition.Span,
                $"{what} cannot use a future operator",
                "Say it with past operators, or make it a trigger."
            );
        }

        if (Scope.IsUsable(name.Text, name.Span, diagnostics) && byName.TryGetValue(name.Text, out var first))
        {
            diagnostics.Error(
                name.Span,
                $"'{name.Text}' is watched as a trigger, and {first.Span.ShortPlace} has one of that name",
                "Rename one of them."
            );
        }

        Add(name, form, condition, kind, kind == TriggerKind.Proof ? Severity.Error : Severity.Warning);
    }

    public void AddRefinedInput(Input input, Expr condition, Func<string, bool> isTaken)
    {
        var name = $"{input.Name}_in_range";
        while (isTaken(name) || byName.ContainsKey(name))
        {
            name += "_";
        }

        Triggers.Add(
            byName[name] = new(name, input.Span, Triggers.Count, condition)
            {
                IsRequirement = true,
                Kind = TriggerKind.RefinedInput,
                Severity = Severity.Warning,
                Text = $"The input {input.Name} keeps to its refined type.",
                Arguments = input.Type.LeafCount == 1 ? [(input.Name, new InputRef(input, input.Span))] : [],
            }
        );
    }

    private void Add(YamlText name, YamlMap form, Expr condition, TriggerKind kind, Severity severity)
    {
        var trigger = new Trigger(name.Text, name.Span, Triggers.Count, condition)
        {
            IsRequirement = form["when"] is null,
            Kind = kind,
            Severity = severity,
            Id = diagnostics.Text(form["id"], "an id"),
            Arguments = Arguments(form["args"]),
        };
        Triggers.Add(byName[name.Text] = binder.Describe(trigger, form));
    }

    private List<(string Name, Expr Value)> Arguments(YamlValue? written)
    {
        List<(string Name, Expr Value)> arguments = [];
        foreach (var (key, value) in written is YamlMap map ? map.Entries : written.Items().Select(item => ((item as YamlText)!, item)))
        {
            var bound = binder.RequirePresent(binder.Bind(value));
            if (key is null || !Lexer.IsName(key.Text) || arguments.Exists(other => other.Name == key.Text))
            {
                if (bound is not Unknown)
                {
                    diagnostics.Error(
                        (key ?? value).Span,
                        "each argument needs a name of its own",
                        "List names, or write a map, as in 'args: {low: b.volts}'."
                    );
                }
            }
            else if (Scope.IsUsable(key.Text, key.Span, diagnostics, keywordsToo: true))
            {
                arguments.Add((key.Text, bound));
            }
        }

        return arguments;
    }
}
