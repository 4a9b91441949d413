using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

/// <summary>A binding, checked against one message.</summary>
/// <param name="HearsEveryone">It mentions <c>sender</c>.</param>
internal sealed record CheckedBinding(MessageLayout Layout, Expr Value, Expr? Where, bool HearsEveryone);

/// <summary>Checks bindings of one kind against the messages that a dialect, a log or the spec's topics define.</summary>
internal sealed class BindingChecker(Module module, SourceKind source, IMessageCatalog catalog)
{
    private static readonly StructType Sender = new(
        "sender",
        [new("system", ScalarType.UInt8, 0), new("component", ScalarType.UInt8, 1)],
        2
    );

    public static string KeyOf(SourceKind source) =>
        source switch
        {
            SourceKind.Mavlink => "mavlink",
            SourceKind.DataFlash => "dataflash",
            SourceKind.ULog => "ulog",
            SourceKind.Cfs => "cfs",
            _ => "csv",
        };

    /// <summary>What can be checked before any message is known.</summary>
    public static void CheckForm(BindingSyntax binding, Module module)
    {
        var diagnostics = module.Session.Diagnostics;
        var parts = Parts(binding);
        var stateful = parts.Find(part =>
            part is InfixSyntax { Operator: "fby" or "++" or "since" or "until" or "release" }
            || part is CallSyntax { Callee.Name: var name } && Binder.HasMemory(name) && !module.Nodes.ContainsKey(name)
        );
        if (stateful is not null)
        {
            diagnostics.Error(stateful.Span, "a binding has no memory", "Bind the field to an input, and move this part into a stream.");
        }
        else if (MessageNames(binding, module).Count == 0 && binding.Value is not BrokenSyntax)
        {
            diagnostics.Error(binding.Value.Span, "this binding names no message", "Write MESSAGE.field.");
        }
    }

    /// <summary>The names that may be the binding's message, likeliest first.</summary>
    public static List<NameSyntax> MessageNames(BindingSyntax binding, Module module)
    {
        var parts = Parts(binding);
        var owners = parts.OfType<MemberSyntax>().Select(member => member.Target).OfType<NameSyntax>().ToList();
        return
        [
            .. owners
                .Where(name => name.Name != "sender")
                .OrderBy(name => module.Types.Names.Contains(name.Name) || IsConstant(name) ? 1 : 0)
                .Concat(parts.OfType<NameSyntax>().Where(name => !owners.Contains(name) && !IsConstant(name))),
        ];

        bool IsConstant(NameSyntax name) => module.Scope.Find(name.Name) is { Kind: "a constant" };
    }

    /// <summary>The binding at the given type if there is one, or null with the cause in <paramref name="diagnostics"/>.</summary>
    public CheckedBinding? Check(BindingSyntax binding, DataType? type, DiagnosticBag diagnostics)
    {
        var errors = diagnostics.ErrorCount;
        if (FindMessage(binding, diagnostics) is not { } layout)
        {
            return null;
        }

        var binder = new Binder(module, ScopeOf(layout), diagnostics);
        var value = binder.Bind(binding.Value);
        var where = binding.Where is null ? null : binder.RequireBool(binder.Bind(binding.Where), "'where'");
        if (!binder.RequireStateless(value, "a binding") || where is not null && !binder.RequireStateless(where, "a binding"))
        {
            return null;
        }

        value = type is null && value.Type is not TextType ? value : binder.CastParts(value, type ?? ScalarType.Bool);
        var namesSender = value.Flatten().Concat(where?.Flatten() ?? []).Any(part => part is BuiltIn { Kind: not BuiltInKind.Instance });
        if (source == SourceKind.ULog && where?.Flatten().Exists(part => part is BuiltIn) != true)
        {
            var span = binding.Value.Span;
            where = Binder.Both(
                new Operation(
                    Op.Equal,
                    ScalarType.Bool,
                    span,
                    new BuiltIn(BuiltInKind.Instance, span),
                    new Constant(new(ScalarType.UInt8, 0), span)
                ),
                where
            );
        }

        return diagnostics.ErrorCount > errors || value is Unknown || where is Unknown ? null : new(layout, value, where, namesSender);
    }

    private static List<ExpressionSyntax> Parts(BindingSyntax binding) => [.. binding.Value.Flatten(), .. binding.Where?.Flatten() ?? []];

    private MessageLayout? FindMessage(BindingSyntax binding, DiagnosticBag diagnostics)
    {
        // A bare field may be spelt like another message, so a name before a dot, if there is one, is the only candidate.
        var names = MessageNames(binding, module);
        var isOwner =
            names.Count > 0 && Parts(binding).Exists(part => part is MemberSyntax member && ReferenceEquals(member.Target, names[0]));
        var layout = names
            .Take(isOwner ? 1 : names.Count)
            .Select(name => catalog.FindMessage(name.Name))
            .FirstOrDefault(found => found is not null);
        if (layout is null && names is [var first, ..])
        {
            var (owner, help) = source switch
            {
                SourceKind.Mavlink => ("the dialect has no message", "Name the XML file that defines it with 'dialect:' or --dialect."),
                SourceKind.Cfs => ("there is no topic", "Declare it under 'cfs: topics:'."),
                _ => ("the log has no message", "'monitor inspect' lists those that it has."),
            };
            diagnostics.Error(first.Span, $"{owner} '{first.Name}'", Spelling.Suggest(first.Name, catalog.MessageNames) ?? help);
        }

        return layout;
    }

    private Scope ScopeOf(MessageLayout layout)
    {
        var scope = new Scope(module.Scope);
        if (source == SourceKind.Mavlink)
        {
            Set(
                "sender",
                use => new Compound(
                    Sender,
                    [new BuiltIn(BuiltInKind.SenderSystem, use), new BuiltIn(BuiltInKind.SenderComponent, use)],
                    use
                )
            );
        }

        foreach (var field in layout.Payload.Fields)
        {
            Set(field.Name, use => new FieldOf(new Packet(layout, use), field, use));
        }

        if (source == SourceKind.ULog)
        {
            Set("instance", use => new BuiltIn(BuiltInKind.Instance, use));
        }

        Set(layout.Name, use => new Packet(layout, use));
        return scope;

        void Set(string name, Func<SourceSpan, Expr> use) => scope.Set(name, new("a field", default, use));
    }
}
