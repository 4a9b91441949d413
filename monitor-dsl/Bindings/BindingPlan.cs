using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Bindings;

/// <summary>An input, and the one of its bindings that fits.</summary>
internal sealed record BoundInput(Input Input, CheckedBinding Binding);

/// <summary>The inputs that one kind of message updates.</summary>
internal sealed record MessageBinding(SourceKind Source, MessageLayout Layout, IReadOnlyList<BoundInput> Inputs)
{
    /// <summary>Whether a message from someone other than the vehicle can update an input.</summary>
    public bool HearsEveryone { get; } = Inputs.Any(input => input.Binding.HearsEveryone && !input.Input.PerVehicle);
}

/// <summary>A spec's bindings of one kind, resolved against the messages that a dialect or a log defines.</summary>
/// <param name="Unresolved">The inputs that have a binding of this kind and none that fits, with why each alternative does not.</param>
internal sealed record BindingPlan(IReadOnlyList<MessageBinding> Messages, IReadOnlyDictionary<Input, IReadOnlyList<Diagnostic>> Unresolved)
{
    public static BindingPlan Resolve(CheckedSpec spec, SourceKind source, IMessageCatalog catalog)
    {
        lock (spec.Module)
        {
            spec.Module.Session.ForgetTerms();
            return DeepStack.Run(() => Resolve(spec, source, new BindingChecker(spec.Module, source, catalog)));
        }
    }

    /// <summary>The inputs with neither a default nor a binding of this kind. A trigger that reads one has no data.</summary>
    public static IEnumerable<Input> Unbound(CheckedSpec spec, SourceKind source) =>
        spec.Inputs.Where(input => input.Default is null && !input.Bindings.ContainsKey(source));

    /// <summary>Every name that a binding of this kind may mean as its message, to tell cheaply which messages cannot matter.</summary>
    public static HashSet<string> MessageNames(CheckedSpec spec, SourceKind source) =>
        [
            .. spec
                .Inputs.SelectMany(input => input.Bindings.GetValueOrDefault(source, []))
                .SelectMany(binding => BindingChecker.MessageNames(binding, spec.Module))
                .Select(name => name.Name),
        ];

    public MessageBinding? For(MessageLayout layout) => Messages.FirstOrDefault(message => message.Layout == layout);

    private static BindingPlan Resolve(CheckedSpec spec, SourceKind source, BindingChecker checker)
    {
        List<BoundInput> resolved = [];
        Dictionary<Input, IReadOnlyList<Diagnostic>> unresolved = [];
        foreach (var input in spec.Inputs.Where(input => input.Bindings.ContainsKey(source)))
        {
            var problems = new DiagnosticBag();
            if (
                input
                    .Bindings[source]
                    .Select(written => checker.Check(written, input.SlotType, problems))
                    .FirstOrDefault(found => found is not null) is
                { } binding
            )
            {
                resolved.Add(new(input, binding));
            }
            else
            {
                unresolved[input] = problems.Items;
            }
        }

        return new(
            [.. resolved.GroupBy(pair => pair.Binding.Layout).Select(same => new MessageBinding(source, same.Key, [.. same]))],
            unresolved
        );
    }
}
