using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Checking;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>Checks one entry of <c>actions</c>.</summary>
internal sealed class ActionChecker(CheckedSpec spec, Binder binder)
{
    private const long DefaultCooldownUs = 1_000_000;
    private const long LongestCooldownUs = 1L << 52;

    private static readonly string[] Keys = ["on", "mid", "code", "payload", "cooldown"];

    private readonly DiagnosticBag diagnostics = binder.Diagnostics;
    private readonly List<(int Offset, Scalar Value)> payload = [];

    public CfsAction? Check(YamlText name, YamlValue value)
    {
        var (what, errors) = ($"the action '{name.Text}'", diagnostics.ErrorCount);
        var form = diagnostics.Fields(value, what, Keys);
        Scope.IsUsable(name.Text, name.Span, diagnostics, keywordsToo: true);
        var on = FindTrigger(diagnostics.Required(form, "on", name.Span, what));
        var (mid, code) = (diagnostics.Required(form, "mid", name.Span, what), diagnostics.Required(form, "code", name.Span, what));
        var (id, number) = (
            IdChecker.Id(mid, binder, isCommand: true),
            binder.BindCount(spec.Module.Parse(code), "a command code", 0, CfsLimits.HighestCode)
        );
        var written = form["payload"].Items().Select(binder.Bind).ToList();
        var values = written.Select(PayloadValue).ToList();
        var cooldown = Cooldown(form["cooldown"]);
        if (on is null || id is null || number is null || diagnostics.ErrorCount > errors || Unknown.Among(values) is not null)
        {
            return null;
        }

        if (values.Sum(part => (long)part.Type.WireSize) > CfsLimits.Packet / 2)
        {
            diagnostics.Error(form.KeySpan("payload"), $"the payload of {what} has over {CfsLimits.Packet / 2} bytes", "Shorten it.");
            return null;
        }

        var layout = NaturalLayout.Struct(name.Text, values.Select(part => ("", part.Type)));
        values.Zip(layout.Fields).ToList().ForEach(part => Place(part.First, part.Second.Offset));
        return new(
            name.Text,
            name.Span,
            on,
            id.Value,
            (int)number,
            payload,
            layout.WireSize,
            cooldown,
            [binder.Bind(mid), binder.Bind(code), .. written]
        );
    }

    private Trigger? FindTrigger(YamlValue written)
    {
        var name = diagnostics.Text(written, "'on'");
        var trigger = spec.Triggers.FirstOrDefault(trigger => trigger.Name == name);
        if (name is not null && trigger is null && spec.Module.Scope.Find(name) is not { Kind: "a trigger" })
        {
            var help =
                Spelling.Suggest(name, spec.Triggers.Select(known => known.Name)) ?? "Name the trigger whose episodes send this command.";
            diagnostics.Error(written.Span, $"no trigger is named '{name}'", help);
        }

        return trigger;
    }

    private Expr PayloadValue(Expr written)
    {
        var value = binder.Fold(written, "a payload's value");
        return
            value.Flatten().Exists(part => part is Constant { IsUntyped: true } && part.Type != ScalarType.Bool)
            && value.Type is not StructType
            ? binder.Error(
                written.Span,
                "a payload's value needs a type, which gives its size",
                "Write a cast, such as uint16(12) or float(0.5)."
            )
            : value;
    }

    private long Cooldown(YamlValue? written)
    {
        if (written is null || binder.BindConstant(written, ScalarType.Duration, "'cooldown'") is not Constant { Value.Bits: var length })
        {
            return DefaultCooldownUs;
        }

        if (length is < 0 or > LongestCooldownUs)
        {
            diagnostics.Error(written.Span, "'cooldown' is from 0s to a century", "Write a duration such as 10s.");
        }

        return length;
    }

    private void Place(Expr value, int offset)
    {
        switch (value.Type)
        {
            case ArrayType array:
                value.Operands.Index().ToList().ForEach(part => Place(part.Item, offset + (part.Index * array.Element.WireSize)));
                break;
            case StructType record
                when record.Fields.Zip(record.Fields.Skip(1), (a, b) => a.Offset + a.Type.WireSize > b.Offset).Contains(true)
                    || record.Fields.Any(field => field.Bits > 0):
                diagnostics.Error(
                    value.Span,
                    $"'{record.Name}' has bit-fields or overlapping fields",
                    "Write the payload as a list of plain values."
                );
                break;
            case StructType record:
                value.Operands.Zip(record.Fields).ToList().ForEach(part => Place(part.First, offset + part.Second.Offset));
                break;
            default:
                payload.Add((offset, ((Constant)value).Value));
                break;
        }
    }
}
