using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Transitions;

namespace FlightMonitor.Prover;

/// <summary>A node as a spec of its own, and the calls that behave just as it does, which may therefore use its guarantee.</summary>
internal sealed record LoneNode(string Name, CheckedSpec Spec, bool IsCalled, List<WatchTerm> Calls)
{
    /// <summary>Each node with a guarantee, once for each set of types that it is called with.</summary>
    public static List<LoneNode> AllOf(SpecModel model, List<Advice> advice)
    {
        var spec = model.Spec;
        var calls = model.Watches.Where(watch => watch.Watch.Kind == WatchKind.Guarantee).ToList();
        var nodes = Called(spec, calls);
        var called = calls.Select(watch => watch.Watch.Name).ToHashSet();
        foreach (var (name, node) in spec.Module.Nodes.Where(node => !called.Contains(node.Key)))
        {
            if (NodeAlone.Of(spec, name) is { } alone)
            {
                nodes.Add(new(name, alone, IsCalled: false, []));
            }
            else if (node.HasGuarantee)
            {
                advice.Add(
                    new(
                        "not-proved",
                        $"{node.Name.Span.ShortPlace}: the guarantee of '{name}' is not proved, since it needs a call to give it types or constants."
                    )
                );
            }
        }

        return nodes;
    }

    private static List<LoneNode> Called(CheckedSpec spec, List<WatchTerm> calls)
    {
        OrderedDictionary<string, (string Signature, LoneNode Node)> nodes = [];
        Dictionary<DataType, int> types = [];
        foreach (var watch in calls)
        {
            var call = watch.Watch.Contract!.Value.Call;
            if (NodeAlone.Of(spec, call.Node, call) is not { } alone)
            {
                continue;
            }

            var arguments = call
                .Parameters.Select(parameter =>
                    (Value: parameter.Definition, IsFree: alone.Inputs.Any(input => input.Name == parameter.Name))
                )
                .ToList();
            var signature =
                $"{call.Node}({string.Join(", ", arguments.Select(argument => argument.IsFree ? argument.Value.Type.Name : Spelt(argument.Value)))})";

            // Arguments that are spelt alike may still differ: two types may share a name, and 1 is not int32(1).
            arguments.ForEach(argument => types.TryAdd(argument.Value.Type, types.Count));
            var key =
                $"{signature} {string.Join(' ', arguments.Select(argument => (types[argument.Value.Type], !argument.IsFree && HasLiteral(argument.Value))))}";
            nodes.TryAdd(key, (signature, new(call.Node, alone, IsCalled: true, [])));
            var node = nodes[key].Node;
            node.Calls.AddRange(node.BehavesAs(call) ? [watch] : []);
        }

        var variants = nodes.Values.CountBy(entry => entry.Node.Name).ToDictionary();
        return [.. nodes.Values.Select(entry => variants[entry.Node.Name] > 1 ? entry.Node with { Name = entry.Signature } : entry.Node)];
    }

    private static string Spelt(Expr constant) =>
        string.Join(
            ' ',
            Evaluator.Leaves(constant).Select(leaf => leaf.Type == ScalarType.Duration ? Durations.Format(leaf.Bits) : $"{leaf}")
        );

    private static bool HasLiteral(Expr argument) =>
        argument is Constant or Compound { IsConstant: true } && argument.Flatten().Exists(part => part is Constant { IsUntyped: true });

    // Given constants, these are worked out as the spec is checked, and what they leave may be a literal, whose arithmetic is exact.
    private static bool Folds(Expr term) => term is Conditional or ElementOf or Operation { Op: Op.Pow };

    private static IEnumerable<Expr> TermsOf(NodeCall call) =>
        TermsOf(call.Inner.Concat(new[] { call.Rely, call.Guarantee }.OfType<Expr>()));

    private static IEnumerable<Expr> TermsOf(IEnumerable<Expr> roots) =>
        roots.SelectMany(root => root.Flatten()).SelectMany(term => term is NodeCall inner ? TermsOf(inner).Prepend(term) : [term]);

    // Alone, a node counts steps from its own start, has a period if it has no parameters, and gives each literal one type.
    private bool BehavesAs(NodeCall call)
    {
        var terms = TermsOf(call).ToList();
        return !call.Operands.Any(HasLiteral)
            && !terms.Exists(term => term is BuiltIn { Kind: not BuiltInKind.Time })
            && !(Spec.Inputs.Count == 0 && terms.Exists(term => term is BuiltIn or Temporal { Interval.Clock: ClockKind.Time }))
            && terms.Count(Folds) == TermsOf(Spec.Body.Expressions.Concat(Spec.Triggers.Select(trigger => trigger.Condition))).Count(Folds);
    }
}
