using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A module's named types, each resolved when it is first needed.</summary>
internal sealed class TypeTable(Module module)
{
    private readonly OrderedDictionary<string, (YamlText Name, YamlValue Value)> declared = [];
    private readonly Dictionary<string, DeclaredType> resolved = [];
    private readonly List<string> open = [];

    public IEnumerable<string> Names => ScalarType.BuiltIn.Select(type => type.Name).Concat(declared.Keys);

    private DiagnosticBag Diagnostics => module.Session.Diagnostics;

    public void Declare(YamlText name, YamlValue value)
    {
        if (name.Text == "any" || ScalarType.Named(name.Text) is not null)
        {
            Diagnostics.Error(name.Span, $"'{name.Text}' is built in", "Choose another name.");
        }
        else if (Scope.IsUsable(name.Text, name.Span, Diagnostics) && !declared.TryAdd(name.Text, (name, value)))
        {
            Diagnostics.Error(
                name.Span,
                $"'{name.Text}' is already a type, at {declared[name.Text].Name.Span.ShortPlace}",
                "Rename one of them."
            );
        }
    }

    public void ResolveAll() => declared.Values.ToList().ForEach(type => Find(type.Name.Text, type.Name.Span));

    public DeclaredType Resolve(YamlValue written, Binder binder) => Resolve(module.Parse(written), binder);

    public DeclaredType? Find(string name, SourceSpan use)
    {
        if (ScalarType.Named(name) is { } builtIn)
        {
            return new(builtIn);
        }

        if (resolved.TryGetValue(name, out var known) || !declared.TryGetValue(name, out var declaration))
        {
            return known;
        }

        if (open.IndexOf(name) is var first and >= 0)
        {
            Diagnostics.Error(
                use,
                $"a type contains itself: {string.Join(" -> ", open[first..])} -> {name}",
                "A value has a fixed size: break the cycle."
            );
            return DeclaredType.Broken;
        }

        open.Add(name);
        known = module.Session.Follow(use, () => Define(declaration.Name, declaration.Value));
        open.RemoveAt(open.Count - 1);
        return resolved[name] = known;
    }

    private static int Depth(DataType type) => type is ArrayType array ? 1 + Depth(array.Element) : 0;

    private DeclaredType Resolve(ExpressionSyntax syntax, Binder binder)
    {
        // The last bracket is the innermost array, as in C.
        List<ExpressionSyntax> lengths = [];
        var element = syntax;
        for (; element is IndexSyntax array; element = array.Target)
        {
            lengths.Add(array.Index);
        }

        var type = element is NameSyntax name ? Find(name.Name, name.Span) : null;
        if (type is null && element is not BrokenSyntax)
        {
            var written = element.Span.Text;
            var near = Spelling.Suggest(written == "int" ? "int32_" : written, Names);
            binder.Error(element.Span, $"'{written}' is no type", near ?? "Write a type such as bool, int32, double or uint16[10].");
        }

        type ??= DeclaredType.Broken;
        foreach (var written in lengths)
        {
            var length = binder.BindCount(written, "an array's length", 1, Limits.Elements);
            var tooLarge =
                length * Math.Max(type.Type.LeafCount, type.Type.WireSize / 8) > Limits.Elements || Depth(type.Type) >= Limits.YamlDepth;
            if (tooLarge)
            {
                binder.Error(syntax.Span, $"this type holds over {Limits.Elements} values", "Make it smaller.");
            }

            type = length is null || tooLarge ? DeclaredType.Broken : type.ArrayOf((int)length);
        }

        return type;
    }

    private DeclaredType Define(YamlText name, YamlValue value)
    {
        if (value is not YamlMap)
        {
            return Resolve(value, module.Binder);
        }

        var what = $"the type '{name.Text}'";
        var form = Diagnostics.Fields(value, what, SpecKeys.Type);
        string[][] kinds =
        [
            ["struct", "packed", "size"],
            ["enum", "base"],
            ["refine", "where"],
        ];
        var kind = Array.Find(kinds, kind => form[kind[0]] is not null);
        if (kind is null)
        {
            Diagnostics.Error(name.Span, $"{what} is of no kind", "Give it a 'struct', an 'enum' or a 'refine'.");
            return DeclaredType.Broken;
        }

        foreach (var key in kinds.Where(other => other != kind).SelectMany(other => other).Where(key => form[key] is not null))
        {
            Diagnostics.Error(form.KeySpan(key), $"'{key}' does not go with '{kind[0]}'", "Remove it, or declare a second type.");
        }

        return kind[0] switch
        {
            "struct" => new StructLayout(module).Define(name, form),
            "enum" => Enum(name, form),
            _ => Refined(Resolve(form["refine"]!, module.Binder), Diagnostics.Required(form, "where", name.Span, what)),
        };
    }

    private DeclaredType Enum(YamlText name, YamlMap form)
    {
        var binder = module.Binder;
        var stored = form["base"] is { } written ? Resolve(written, binder).Type : ScalarType.Int32;
        if (stored is not ScalarType { IsInteger: true } integer)
        {
            binder.Error(form["base"]!.Span, "an enum's base must be an integer type", "Write one of int8 to uint64.");
            return DeclaredType.Broken;
        }

        List<(string, long)> entries = [];
        foreach (var (entry, value) in Diagnostics.Entries(form["enum"], "an enum"))
        {
            var number = binder.BindConstant(value, integer, $"the entry '{entry.Text}'");
            if (Scope.IsUsable(entry.Text, entry.Span, Diagnostics, keywordsToo: true))
            {
                entries.Add((entry.Text, (number as Constant)?.Value.Bits ?? 0));
            }
        }

        return new(new EnumType(name.Text, integer, entries));
    }

    private DeclaredType Refined(DeclaredType basis, YamlValue condition)
    {
        var errors = Diagnostics.ErrorCount;
        if (!basis.IsBroken && Meets(new InputRef(new("it", condition.Span, 0, basis.Type), condition.Span), module.Binder) is var tried)
        {
            module.Binder.RequireStateless(tried, "a refinement", allowed: expr => expr is InputRef { Input.Name: "it" });
        }

        return Diagnostics.ErrorCount > errors || basis.IsBroken
            ? basis
            : new(basis.Type, (value, binder) => Binder.Both(basis.Refinement(value, binder), Meets(value, binder))!);

        Expr Meets(Expr value, Binder user)
        {
            var scope = new Scope(module.Scope);
            scope.Set("it", new("the value", condition.Span, _ => value));
            return new Binder(module, scope, user.Diagnostics).BindCondition(condition, "a refinement");
        }
    }
}
