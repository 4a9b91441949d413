using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>The streams and machines of a spec, a node call or a state. All names are declared first, since order never matters.</summary>
internal sealed class BodyChecker
{
    private readonly Binder binder;
    private readonly List<StreamDraft> drafts = [];
    private readonly List<MachineChecker> machines = [];

    public BodyChecker(YamlMap form, Binder binder, MachineState? state = null)
    {
        this.binder = binder;
        var diagnostics = binder.Diagnostics;
        foreach (var (name, value) in diagnostics.Entries(form["streams"], "'streams'"))
        {
            var what = $"the stream '{name.Text}'";
            var entry = diagnostics.LongForm(value, what, SpecKeys.Stream, "is");
            var stream = binder.Describe(new NamedStream(name.Text, binder.CallSite ?? name.Span), entry);
            var draft = new StreamDraft(stream, diagnostics.Required(entry, "is", name.Span, what), entry["type"], binder);
            binder.Scope.Declare(name.Text, new("a stream", name.Span, use => Inference.Use(draft, use)), diagnostics);
            drafts.Add(draft);
        }

        machines.AddRange(
            diagnostics.Entries(form["machines"], "'machines'").Select(entry => new MachineChecker(entry.Key, entry.Value, binder, state))
        );
        Body = new([.. drafts.Select(draft => draft.Stream)], [.. machines.Select(machine => machine.Machine)]);
        if (state is null)
        {
            ExposeNestedOutputs();
        }
    }

    public Body Body { get; }

    private TypeInference Inference => binder.Module.Session.Inference;

    public void Check()
    {
        drafts.ForEach(draft => Inference.Use(draft, draft.Stream.Span));
        machines.ForEach(machine => machine.Check());
    }

    // The output of a nested machine is an ordinary stream everywhere, unless its name is taken.
    private void ExposeNestedOutputs()
    {
        var nested = Body.Machines.SelectMany(machine => machine.WithNested.Skip(1)).SelectMany(machine => machine.Outputs);
        foreach (var output in nested.GroupBy(output => output.Name).Where(named => named.Count() == 1).Select(named => named.Single()))
        {
            if (binder.Scope.Find(output.Name) is null)
            {
                binder.Scope.Set(output.Name, MachineChecker.SymbolOf(output));
            }
        }
    }
}
