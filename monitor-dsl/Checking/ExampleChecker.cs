using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks the <c>examples</c> section.</summary>
internal sealed class ExampleChecker(Module module, IReadOnlyList<Trigger> triggers)
{
    private const long SecondUs = 1_000_000;
    private const long MostSteps = 10_000_000;

    private readonly Binder binder = module.Binder;
    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;

    public Example Check(YamlText name, YamlValue value)
    {
        var what = $"the example '{name.Text}'";
        var form = diagnostics.Fields(value, what, SpecKeys.Example);
        List<ExampleRecord> records = [];
        foreach (var item in form["records"].Items())
        {
            records.Add(Record(item, records.LastOrDefault()?.TimeUs));
        }

        if (records.Count == 0 == form["steps"] is null)
        {
            diagnostics.Error(
                name.Span,
                $"{what} needs either 'records' or 'steps'",
                "List its records, or give a number of steps to simulate."
            );
        }

        Dictionary<Trigger, IReadOnlyList<ExpectedEpisode>> fires = [];
        foreach (var (key, episodes) in diagnostics.Entries(form["fires"], "'fires'"))
        {
            if (FindTrigger(key) is { } trigger)
            {
                fires[trigger] = [.. episodes.Items().Select(Episode)];
            }
        }

        var steps = form["steps"] is { } count ? binder.BindCount(module.Parse(count), "'steps'", 1, MostSteps) : null;
        return new(name.Text, name.Span, records, steps, fires, [.. form["clear"].Items().Select(FindTrigger).OfType<Trigger>()]);
    }

    private static string? PathOf(Expr part) =>
        part switch
        {
            InputRef whole => whole.Input.Name,
            FieldOf field when PathOf(field.Target) is { } path => $"{path}.{field.Field.Name}",
            ElementOf { Index: Constant index } element when PathOf(element.Target) is { } path => $"{path}[{index.Value}]",
            _ => null,
        };

    private ExampleRecord Record(YamlValue item, long? before)
    {
        var time = before + SecondUs ?? 0;
        List<(string, Scalar)> updates = [];
        foreach (var (key, value) in diagnostics.Entries(item, "a record"))
        {
            if (key.Text == "time")
            {
                time = Time(value);
                if (time < (before ?? 0))
                {
                    diagnostics.Error(
                        value.Span,
                        "this record is earlier than the one before it",
                        "List the records in order of time, from 0s."
                    );
                }

                continue;
            }

            var target = binder.Bind(key);
            if (PathOf(target) is not { } path)
            {
                _ =
                    target is Unknown
                        ? target
                        : binder.Error(key.Span, $"'{key.Text}' is no input, or part of one", "A record gives values to inputs.");
            }
            else if (binder.BindConstant(value, target.Type, "a record's value") is var constant and not Unknown)
            {
                updates.AddRange(target.Type.Leaves(path).Select(leaf => leaf.Path).Zip(Evaluator.Leaves(constant)));
            }
        }

        return new(time, updates);
    }

    private ExpectedEpisode Episode(YamlValue item)
    {
        if (item is not YamlText text || text.Text.IndexOf("..", StringComparison.Ordinal) is var dots && dots < 0)
        {
            return new(Time(item), null);
        }

        return new(Time(Piece(0, dots)), Time(Piece(dots + 2, text.Text.Length)));

        YamlText Piece(int start, int end) => new(text.SpanOf(start, end), text.Text[start..end], isPlain: true);
    }

    private long Time(YamlValue value) =>
        value is YamlText { Text: "0" } ? 0 : (binder.BindConstant(value, ScalarType.Duration, "a time") as Constant)?.Value.Bits ?? 0;

    private Trigger? FindTrigger(YamlValue item)
    {
        var name = diagnostics.Text(item, "a trigger's name");
        var trigger = triggers.FirstOrDefault(trigger => trigger.Name == name);
        if (trigger is null && name is not null)
        {
            diagnostics.Error(
                item.Span,
                $"no trigger is named '{name}'",
                Spelling.Suggest(name, triggers.Select(other => other.Name)) ?? "Name a trigger of this spec."
            );
        }

        return trigger;
    }
}
