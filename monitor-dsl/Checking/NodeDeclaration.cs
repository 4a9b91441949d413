using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A node as it is written. Its body is checked afresh for each call, with that call's types and constants.</summary>
internal sealed class NodeDeclaration(YamlText name, YamlMap form, Module module)
{
    private long? leastTerms;

    public YamlText Name => name;

    public bool HasGuarantee => form["guarantee"] is not null;

    public IReadOnlyList<(YamlText Key, YamlValue Value)> Parameters => module.Session.Diagnostics.Entries(form["params"], "'params'");

    /// <summary>A parameter's declared type, or null for <c>any</c>.</summary>
    public DeclaredType? TypeOf(int parameter, Binder binder) =>
        Parameters[parameter].Value is YamlText { Text: "any" } ? null : module.Types.Resolve(Parameters[parameter].Value, binder);

    public Expr Call(CallSyntax call, Binder caller, SourceSpan span)
    {
        var names = Parameters.Select(parameter => parameter.Key.Text).ToList();
        var arguments = new Expr?[names.Count];
        var usage = $"Write {name.Text}({string.Join(", ", names)}).";
        Unknown? failed = null;
        foreach (var (argument, place) in call.Arguments.Select((argument, place) => (argument, place)))
        {
            var value = caller.Bind(argument.Value);
            var index = argument.Name is null ? place : names.IndexOf(argument.Name.Name);
            if (index < 0)
            {
                failed = caller.Error(
                    argument.Name!.Span,
                    $"'{name.Text}' has no parameter '{argument.Name.Name}'",
                    Spelling.Suggest(argument.Name.Name, names) ?? usage
                );
            }
            else if (index < names.Count)
            {
                arguments[index] = value;
            }
        }

        if (failed is null && (call.Arguments.Count != names.Count || arguments.Contains(null)))
        {
            failed = caller.Error(span, $"'{name.Text}' takes {names.Count} argument{(names.Count == 1 ? "" : "s")}, each once", usage);
        }

        if (caller.Calls.Contains(this))
        {
            var cycle = string.Join(" -> ", caller.Calls.SkipWhile(node => node != this).Append(this).Select(node => node.Name.Text));
            failed = caller.Error(
                span,
                $"nodes call one another: {cycle}",
                "Nodes do not recurse. A stream may read its own past through 'fby'."
            );
        }

        return failed ?? module.Session.Follow(span, () => Instantiate(arguments!, caller, span));
    }

    /// <summary>Finds the errors that need no call to show.</summary>
    public void CheckAlone()
    {
        var binder = module.Binder with { LacksArguments = true };
        Instantiate(
            [
                .. Parameters.Select(
                    (parameter, i) =>
                        TypeOf(i, binder) is { IsBroken: false } type
                            ? new InputRef(new(parameter.Key.Text, parameter.Key.Span, i, type.Type), parameter.Key.Span)
                            : (Expr)new Unknown(parameter.Key.Span)
                ),
            ],
            binder,
            name.Span
        );
    }

    public Expr Instantiate(IReadOnlyList<Expr> arguments, Binder caller, SourceSpan span)
    {
        module.Session.ExpectTerms(span, LeastTerms());
        var inner = caller with
        {
            Module = module,
            Scope = new(module.Scope),
            Calls = [.. caller.Calls, this],
            CallSite = module.IsLibrary ? span : null,
        };
        List<NamedStream> parameters = [];
        Expr? rely = null;
        foreach (var (key, _) in Parameters)
        {
            var type = TypeOf(parameters.Count, inner);
            var value = type is null ? arguments[parameters.Count] : caller.Convert(arguments[parameters.Count], type.Type);
            var parameter = new NamedStream(key.Text, inner.CallSite ?? key.Span) { Definition = value };
            inner.Scope.Declare(key.Text, new("a parameter", key.Span, use => Use(parameter, use)), inner.Diagnostics);
            rely = Binder.Both(rely, type?.Refinement(Use(parameter, parameter.Span), inner));
            parameters.Add(parameter);
        }

        var body = new BodyChecker(form, inner);
        body.Check();
        var returned = inner.Bind(inner.Diagnostics.Required(form, "returns", name.Span, $"the node '{name.Text}'"));
        var result = new NamedStream("result", returned.Span) { Definition = returned };
        rely = Binder.Both(rely, form["rely"] is { } relied ? inner.BindCondition(relied, "'rely'") : null);
        var withResult = inner with { Scope = new(inner.Scope) };
        withResult.Scope.Set("result", new("the result", name.Span, use => Use(result, use)));
        var guarantee = form["guarantee"] is { } promised ? withResult.BindCondition(promised, "'guarantee'") : null;

        // While a caller's type is inferred, a result that is only a literal must stay one.
        return returned is Unknown || module.Session.Inference.IsGuessing && Conversions.IsFlexible(returned)
            ? returned
            : new NodeCall(name.Text, parameters, body.Body, result, span) { Rely = rely, Guarantee = guarantee };
    }

    // What one call costs, from the text alone. A node that is being measured counts as nothing, since recursion is reported later.
    private long LeastTerms()
    {
        if (leastTerms is null)
        {
            leastTerms = 0;
            var written = ((form["streams"] as YamlMap)?.Entries ?? [])
                .Select(stream => (stream.Value as YamlMap)?["is"] ?? stream.Value)
                .Append(form["returns"]);
            var terms = written
                .OfType<YamlText>()
                .SelectMany(text => module.Parse(text).Flatten())
                .Sum(term =>
                    1
                    + (
                        term is CallSyntax call && module.Nodes.TryGetValue(call.Callee.Name, out var callee)
                            ? module.Session.Follow(call.Span, callee.LeastTerms)
                            : 0
                    )
                );
            leastTerms = Math.Min(terms, Limits.Expansion + 1);
        }

        return leastTerms.Value;
    }

    private static Expr Use(NamedStream stream, SourceSpan span) =>
        stream.Definition switch
        {
            Unknown unknown => unknown,
            Constant constant => new Constant(constant.Value, span) { IsUntyped = constant.IsUntyped, Name = constant.Name },
            Compound { IsConstant: true } table => table,
            _ => new StreamRef(stream, stream.Type, span),
        };
}
