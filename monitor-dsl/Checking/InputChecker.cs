using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks the <c>inputs</c> section.</summary>
internal sealed class InputChecker(Module module, CfsTopics topics, int fleetSize)
{
    private static readonly SourceKind[] MessageSources = [SourceKind.Mavlink, SourceKind.Cfs, SourceKind.DataFlash, SourceKind.ULog];

    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;
    private readonly List<(Input Input, YamlValue Model)> models = [];

    public List<Input> Inputs { get; } = [];

    /// <summary>What their refined types demand of the inputs that have one.</summary>
    public List<(Input Input, Expr Condition)> Refinements { get; } = [];

    public void Declare(YamlText name, YamlValue value)
    {
        var form = diagnostics.LongForm(
            value.IsEmpty ? new YamlMap(value.Span, []) : value,
            $"the input '{name.Text}'",
            SpecKeys.Input,
            "type"
        );
        var input = Check(name, form);
        if (
            module.Scope.Declare(
                name.Text,
                new("an input", name.Span, use => input is null ? new Unknown(use) : new InputRef(input, use)),
                diagnostics
            ) && input is not null
        )
        {
            Inputs.Add(input);
        }
    }

    /// <summary>A model may read any stream, so it is checked once all are declared.</summary>
    public void CheckModels()
    {
        var binder = module.Binder;
        foreach (var (input, written) in models)
        {
            input.Model = new(input.Name, input.Span)
            {
                Definition = binder.RequirePresent(binder.Convert(binder.Bind(written), input.Type)),
            };
        }
    }

    private Input? Check(YamlText name, YamlMap form)
    {
        var (binder, errors) = (module.Binder, diagnostics.ErrorCount);
        var type = form["type"] is { } written ? module.Types.Resolve(written, binder) : null;
        var bindings = MessageSources
            .Where(source => form[BindingChecker.KeyOf(source)] is not null)
            .ToDictionary(source => source, source => Parse(form, source));
        string? unit = null;
        foreach (
            var source in bindings.Keys.Where(source => source is SourceKind.Mavlink or SourceKind.Cfs && diagnostics.ErrorCount == errors)
        )
        {
            if (CheckKnownSource(source, bindings[source], type?.Type) is { } found)
            {
                BindingDoubts.Warn(found, (form["unit"] as YamlText)?.Text.Trim(), diagnostics);
                type ??= new(found.Value.Type);
                unit ??= (found.Value as FieldOf ?? (found.Value as Cast)?.Operand as FieldOf)?.Field.Unit;
            }
        }

        if (type is null && diagnostics.ErrorCount == errors)
        {
            diagnostics.Error(
                name.Span,
                $"the input '{name.Text}' has no type",
                "Add 'type: double' or the like. Only a mavlink or cfs binding implies one."
            );
        }

        var perVehicle = diagnostics.Flag(form["per_vehicle"], "'per_vehicle'");
        if (perVehicle && (fleetSize == 0 || type?.Type.LeafCount * fleetSize > Limits.Elements))
        {
            var problem = fleetSize == 0 ? "the spec has no fleet" : $"the fleet would hold over {Limits.Elements} values of it";
            diagnostics.Error(
                form.KeySpan("per_vehicle"),
                $"'{name.Text}' is per_vehicle, and {problem}",
                "Add or mend 'fleet: {systems: [1, 2]}'."
            );
            return null;
        }

        if (type is null or { IsBroken: true })
        {
            return null;
        }

        if (type.Type.LeafCount == 0)
        {
            diagnostics.Error(
                name.Span,
                $"the input '{name.Text}' would hold no value, since {type.Type} has no numbers",
                "Bind a field, or a test of its text."
            );
            return null;
        }

        var whole = perVehicle ? type.ArrayOf(fleetSize) : type;
        var headings = form["csv"].Items().Select(heading => diagnostics.Text(heading, "a CSV heading")).OfType<string>().ToList();
        var input = new Input(name.Text, name.Span, Inputs.Count, whole.Type)
        {
            PerVehicle = perVehicle,
            Bindings = bindings,
            CsvHeadings = headings.Count > 0 ? headings : [name.Text],
            Unit = unit,
        };
        input.Default = form["default"] is { } given ? Default(input, given, whole) : null;
        models.AddRange(form["model"] is { } model ? [(input, model)] : []);
        Refinements.AddRange(whole.Refinement(new InputRef(input, name.Span), binder) is { } demand ? [(input, demand)] : []);
        return binder.Describe(input, form);
    }

    private Expr Default(Input input, YamlValue written, DeclaredType type)
    {
        var (binder, what) = (module.Binder, $"the default of '{input.Name}'");
        var value = binder.BindConstant(written, null, what);
        if (input.PerVehicle && value is not Unknown && Conversions.To(value, input.SlotType) is { } each)
        {
            value = new Compound(input.Type, [.. Enumerable.Repeat(each, fleetSize)], value.Span);
        }

        value = binder.Fold(binder.Convert(value, input.Type), what);
        type.Demand(value, binder, what);
        return value;
    }

    private IReadOnlyList<BindingSyntax> Parse(YamlMap form, SourceKind source)
    {
        var key = BindingChecker.KeyOf(source);
        var alternatives = form[key].Items().Select(item => ExpressionParser.ParseBinding(item, diagnostics)).ToList();
        alternatives.ForEach(binding => BindingChecker.CheckForm(binding, module));
        if (alternatives.Count == 0)
        {
            diagnostics.Error(form.KeySpan(key), $"the {key} binding is empty", "Write MESSAGE.field after it, or remove it.");
        }

        return alternatives;
    }

    // The dialect and the topics are known now. An alternative that they lack is an error only if none is left.
    private CheckedBinding? CheckKnownSource(SourceKind source, IReadOnlyList<BindingSyntax> alternatives, DataType? type)
    {
        if ((source == SourceKind.Cfs ? topics : module.Session.Dialect.Value) is not { } catalog)
        {
            return null;
        }

        var problems = new DiagnosticBag();
        var checker = new BindingChecker(module, source, catalog);
        var first = alternatives.Select(binding => checker.Check(binding, type, problems)).ToList().Find(found => found is not null);
        problems.Items.ToList().ForEach(problem => diagnostics.Add(problem with { IsError = problem.IsError && first is null }));

        return first;
    }
}
