using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks the sections that say when a monitor steps and whom it hears: <c>step</c>, <c>fleet</c> and the cFS topics.</summary>
internal sealed class ScheduleChecker(Module module)
{
    private const int HighestRate = 1_000_000_000;

    private readonly Binder binder = module.Binder;
    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;

    public StepPolicy Step(YamlValue? written, IReadOnlyList<Input> inputs, SourceSpan owner)
    {
        var form = diagnostics.Fields(written ?? new YamlMap(owner, []), "'step'", SpecKeys.Step);
        long? every = null;
        if (
            form["every"] is { } period
            && binder.BindConstant(period, ScalarType.Duration, "'every'") is Constant { Value.Bits: var length }
        )
        {
            every = Math.Max(length, 1);
            if (length <= 0)
            {
                diagnostics.Error(period.Span, "'every' must be longer than 0", "Write a period such as 100ms.");
            }
        }

        var onAll = form["inputs"] is YamlText { Text: "all" } || form["inputs"] is null && form["every"] is null;
        var stepping = onAll ? inputs : form["inputs"].Items().Select(item => FindInput(item, inputs)).OfType<Input>();
        if (form["inputs"] is { } listed && listed.Items().Count == 0 && form["every"] is null)
        {
            diagnostics.Error(form.KeySpan("inputs"), "this monitor would never step", "Name an input, or add 'every'.");
        }

        if (form["every"] is null && module.Session.FirstAge is { } age)
        {
            diagnostics.Warn(age, "silence makes no steps, so 'age' may grow unnoticed", "Add a period: 'step: {inputs: all, every: 1s}'.");
        }

        // Periodic steps that would use up the default rate by themselves come on top of it.
        var periodic = every is { } us ? 1_000_000 / us + 1 : 0;
        var rate = form["max_rate"] is { } stated ? binder.BindCount(module.Parse(stated), "'max_rate'", 1, HighestRate) : null;
        rate ??= StepPolicy.DefaultRate + (periodic >= StepPolicy.DefaultRate ? periodic : 0);
        return new(stepping.ToHashSet(), every, diagnostics.Flag(form["wait_for_all"], "'wait_for_all'"), (int)rate);
    }

    /// <summary>The fleet's systems. Declares <c>FLEET</c>, which is computed when it is first needed, as constants are.</summary>
    public Lazy<IReadOnlyList<int>> Fleet(YamlMap spec)
    {
        if (spec["fleet"] is not { } written)
        {
            return new([]);
        }

        var isOpen = false;
        var systems = new Lazy<IReadOnlyList<int>>(() =>
        {
            isOpen = true;
            var found = Systems(diagnostics.Fields(written, "'fleet'", SpecKeys.Fleet));
            isOpen = false;
            return found;
        });
        module.Scope.Declare("FLEET", new("a constant", spec.KeySpan("fleet"), Size), diagnostics);
        return systems;

        Expr Size(SourceSpan use) =>
            isOpen
                ? binder.Error(use, "the fleet's size depends on itself", "Give it a number.")
                : Conversions.Literal(systems.Value.Count, use, "FLEET")!;
    }

    public CfsTopics Topics(YamlMap cfs)
    {
        var isBig = diagnostics.Choice(cfs["endian"], "'endian'", "little", "big") == "big";
        List<CfsTopic> topics = [];
        foreach (var (name, value) in diagnostics.Entries(cfs["topics"], "'topics'"))
        {
            var what = $"the topic '{name.Text}'";
            var form = diagnostics.Fields(value, what, SpecKeys.Topic);
            var (mid, written) = (diagnostics.Required(form, "mid", name.Span, what), diagnostics.Required(form, "type", name.Span, what));
            var id = binder.BindCount(module.Parse(mid), "a message id", 0, CfsLimits.HighestId);
            var type = module.Types.Resolve(written, binder).Type;
            if (type is not StructType)
            {
                diagnostics.Error(
                    written.Span,
                    $"a topic's type is a struct, and this is {type}",
                    "Declare a struct that covers the whole packet."
                );
            }

            if (Scope.IsUsable(name.Text, name.Span, diagnostics))
            {
                var layout = new MessageLayout(name.Text, (uint)(id ?? 0), type as StructType ?? (StructType)Unknown.NoType)
                {
                    BigEndian = isBig,
                };
                topics.Add(new(layout, name.Span, mid.Span) { MidName = (module.Parse(mid) as NameSyntax)?.Name });
            }
        }

        return new(topics) { BigEndian = isBig };
    }

    private List<int> Systems(YamlMap form)
    {
        List<int> systems = [];
        if (form["size"] is { } size && form["systems"] is null)
        {
            return [.. Enumerable.Range(1, (int)(binder.BindCount(module.Parse(size), "a fleet's size", 1, Limits.Fleet) ?? 1))];
        }

        foreach (var item in form["systems"].Items())
        {
            var system = binder.BindCount(module.Parse(item), "a system id", 0, 255);
            if (system is not null && systems.Contains((int)system))
            {
                diagnostics.Error(item.Span, $"the system {system} is listed twice", "Remove one.");
            }

            systems.Add((int)(system ?? -1));
        }

        if (systems.Count == 0 || form["size"] is not null)
        {
            diagnostics.Error(
                form.Span,
                "a fleet has either 'systems' or 'size'",
                "Write 'fleet: {systems: [1, 2, 3]}' or 'fleet: {size: 3}'."
            );
            systems.Add(1);
        }

        return systems;
    }

    private Input? FindInput(YamlValue item, IReadOnlyList<Input> inputs)
    {
        var name = diagnostics.Text(item, "an input's name");
        if (name is not null && module.Scope.Find(name) is not { Kind: "an input" })
        {
            diagnostics.Error(
                item.Span,
                $"no input is named '{name}'",
                Spelling.Suggest(name, inputs.Select(input => input.Name)) ?? "List inputs, or write 'all'."
            );
        }

        return inputs.FirstOrDefault(input => input.Name == name);
    }
}
