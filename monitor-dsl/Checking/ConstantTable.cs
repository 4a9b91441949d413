using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A module's constants, each computed when it is first needed.</summary>
internal sealed class ConstantTable(Module module)
{
    private readonly OrderedDictionary<string, (YamlText Name, YamlMap Form)> declared = [];
    private readonly Dictionary<string, Declaration?> computed = [];
    private readonly Dictionary<string, YamlText> settings = [];
    private readonly List<string> open = [];

    private DiagnosticBag Diagnostics => module.Session.Diagnostics;

    /// <summary>A use of a constant's value, under its name.</summary>
    public static Expr Named(Expr value, string name, SourceSpan span) =>
        value switch
        {
            Constant constant => new Constant(constant.Value, span) { IsUntyped = constant.IsUntyped, Name = name },
            Compound => new Compound(value.Type, value.Operands, span) { Name = name },
            _ => value,
        };

    public void Declare(YamlText name, YamlValue value)
    {
        var form = Diagnostics.LongForm(value, $"the constant '{name.Text}'", SpecKeys.Constant, "is");
        if (module.Scope.Declare(name.Text, new("a constant", name.Span, use => Use(name.Text, use)), Diagnostics))
        {
            declared[name.Text] = (name, form);
        }
    }

    /// <summary>Applies one <c>--set</c>.</summary>
    public void Set(string name, string value)
    {
        var file = new SourceFile("--set", $"{name}={value}");
        settings[name] = new(new(file, file.Text.Length - value.Length, file.Text.Length), value, isPlain: false);
        if (!declared.ContainsKey(name))
        {
            var help =
                declared.Count == 0 ? "The spec has no constants." : $"Its constants are {string.Join(", ", declared.Keys.Take(30))}.";
            Diagnostics.Error(
                new(file, 0, name.Length),
                $"the spec has no constant '{name}'",
                Spelling.Suggest(name, declared.Keys) ?? help
            );
        }
    }

    /// <summary>Every constant and tunable that has no error.</summary>
    public List<Declaration> All() => [.. declared.Keys.Select(name => Find(name, declared[name].Name.Span)).OfType<Declaration>()];

    private Expr Use(string name, SourceSpan span) =>
        Find(name, span) switch
        {
            Tunable tunable => new TunableRef(tunable, span),
            NamedConstant constant => Named(constant.Value, name, span),
            _ => new Unknown(span),
        };

    private Declaration? Find(string name, SourceSpan use)
    {
        if (computed.TryGetValue(name, out var known))
        {
            return known;
        }

        if (open.IndexOf(name) is var first and >= 0)
        {
            Diagnostics.Error(
                use,
                $"constants are defined by one another: {string.Join(" -> ", open[first..])} -> {name}",
                "Give one of them a value."
            );
            return null;
        }

        open.Add(name);
        known = module.Session.Follow(use, () => Compute(declared[name].Name, declared[name].Form));
        open.RemoveAt(open.Count - 1);
        return computed[name] = known;
    }

    private Declaration? Compute(YamlText name, YamlMap form)
    {
        var binder = module.Binder;
        var what = $"the constant '{name.Text}'";
        var type = form["type"] is { } written ? module.Types.Resolve(written, binder) : null;
        var value = binder.BindConstant(Diagnostics.Required(form, "is", name.Span, what), type?.Type, what);
        if (settings.TryGetValue(name.Text, out var setting) && value is not Unknown)
        {
            value = Overridden(value, binder.BindConstant(setting, type?.Type, what), binder);
        }

        if (value is Unknown)
        {
            return null;
        }

        type?.Demand(value, binder, what);
        Declaration result = new NamedConstant(name.Text, name.Span, value);
        if (Diagnostics.Flag(form["tunable"], "'tunable'"))
        {
            var tunable = new Tunable(name.Text, name.Span, value);
            tunable.Refinement = type?.Refinement(new TunableRef(tunable, name.Span), binder);
            result = tunable;
        }

        return binder.Describe(result, form);
    }

    // A setting keeps the kind of the spec's own value, so that RESERVE=14 does not turn x / RESERVE into an integer division.
    private static Expr Overridden(Expr own, Expr setting, Binder binder) =>
        own switch
        {
            Constant { IsUntyped: true, Value.Type.IsInteger: true } when setting.Type is ScalarType { IsNumber: true } => setting,
            _ when Conversions.IsFlexible(own) && Conversions.Retype(setting, own.Type, staysUntyped: true) is { } same => same,
            _ => binder.Fold(binder.Convert(setting, own.Type), "a setting"),
        };
}
