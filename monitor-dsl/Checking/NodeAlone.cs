using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Makes a spec of one node, so that its guarantee can be proved for any arguments that meet its rely.</summary>
internal static class NodeAlone
{
    /// <summary>
    /// A spec whose inputs are the node's parameters, whose assumption is its rely, and whose one <c>prove</c> entry, named as the
    /// node, is its guarantee. <paramref name="call"/> supplies the types of <c>any</c> parameters, and the constants of those that
    /// must be constant. Null if the node has no guarantee, needs a call and has none, or reads the spec's inputs or streams.
    /// </summary>
    public static CheckedSpec? Of(CheckedSpec spec, string node, NodeCall? call = null)
    {
        lock (spec.Module)
        {
            var declaration = spec.Module.Nodes.GetValueOrDefault(node) ?? spec.Module.Session.Library.Nodes[node];
            return DeepStack.Run(() =>
                Build(spec, declaration, call, keepsConstants: false) ?? Build(spec, declaration, call, keepsConstants: true)
            );
        }
    }

    private static CheckedSpec? Build(CheckedSpec spec, NodeDeclaration node, NodeCall? call, bool keepsConstants)
    {
        var binder = spec.Module.Binder with { Diagnostics = new DiagnosticBag() };
        List<Input> inputs = [];
        List<Expr> arguments = [];
        foreach (var (key, _) in node.Parameters)
        {
            var given = call?.Operands[arguments.Count];
            if (keepsConstants && given is Constant or Compound { IsConstant: true })
            {
                arguments.Add(given);
                continue;
            }

            if ((given?.Type ?? node.TypeOf(arguments.Count, binder)?.Type) is not { } type)
            {
                return null;
            }

            inputs.Add(new(key.Text, key.Span, inputs.Count, type));
            arguments.Add(new InputRef(inputs[^1], key.Span));
        }

        spec.Module.Session.ForgetTerms();
        var span = node.Name.Span;
        if (
            node.Instantiate(arguments, binder, span) is not NodeCall { Guarantee: { } guarantee } alone
            || binder.Diagnostics.ErrorCount > 0
            || ReadsTheSpec(spec, alone)
        )
        {
            return null;
        }

        List<Trigger> triggers = alone.Rely is { } rely
            ?
            [
                new($"{alone.Node}_rely", span, 0, rely)
                {
                    IsRequirement = true,
                    Kind = TriggerKind.Assumption,
                    Severity = Severity.Warning,
                },
            ]
            : [];
        triggers.Add(new(alone.Node, span, triggers.Count, guarantee) { IsRequirement = true, Kind = TriggerKind.Proof });

        // A parameter is its input, so only one of them is a column of the trace.
        return spec with
        {
            Inputs = inputs,
            Step = new(inputs.ToHashSet(), inputs.Count == 0 ? 1_000_000 : null, WaitForAll: true, spec.Step.MaxRate),
            Body = new([.. alone.Parameters, .. alone.Body.Streams, alone.Result], alone.Body.Machines),
            Triggers = triggers,
            Examples = [],
            Fleet = [],
        };
    }

    private static bool ReadsTheSpec(CheckedSpec spec, NodeCall call) =>
        call
            .Inner.Concat(new[] { call.Rely, call.Guarantee }.OfType<Expr>())
            .SelectMany(expr => expr.Flatten())
            .Any(part =>
                part switch
                {
                    InputRef or InputFact => true,
                    StreamRef named => spec.Body.Streams.Contains(named.Stream),
                    StateOf state => spec.Body.Machines.Contains(state.Machine.Outermost),
                    InState state => spec.Body.Machines.Contains(state.State.Machine.Outermost),
                    OutputRef output => spec.Body.Machines.Contains(output.Output.Machine.Outermost),
                    NodeCall inner => ReadsTheSpec(spec, inner),
                    _ => false,
                }
            );
}
