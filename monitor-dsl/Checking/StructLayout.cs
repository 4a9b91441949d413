using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Checks one struct, and places its fields in a packet: as C would, unless the spec says otherwise.</summary>
internal sealed class StructLayout(Module module)
{
    private const int MostBytes = 8 * Limits.Elements;

    private readonly Binder binder = module.Binder;
    private readonly DiagnosticBag diagnostics = module.Session.Diagnostics;
    private readonly List<(StructField Field, DeclaredType Type)> fields = [];

    public DeclaredType Define(YamlText name, YamlMap form)
    {
        var errors = diagnostics.ErrorCount;
        var packed = diagnostics.Flag(form["packed"], "'packed'");
        var size = Count(form, "size", 1, MostBytes);
        var (next, end, alignment) = (0L, 0L, 1);
        foreach (var (key, value) in diagnostics.Entries(form["struct"], "a struct"))
        {
            if (Field(key, value, next, packed) is not { } field)
            {
                return DeclaredType.Broken;
            }

            next = (long)field.Offset + field.Type.WireSize;
            end = Math.Max(end, next);
            alignment = packed ? 1 : Math.Max(alignment, field.Type.WireAlignment);
            if (next > (size ?? MostBytes))
            {
                var help = size is null ? "Make the struct smaller." : "Mend the field's offset or type, or the struct's size.";
                diagnostics.Error(
                    key.Span,
                    $"the field '{key.Text}' ends at byte {next}, outside the {size ?? MostBytes} bytes of '{name.Text}'",
                    help
                );
                return DeclaredType.Broken;
            }
        }

        var leaves = fields.Sum(entry => entry.Field.Type.LeafCount);
        if (leaves > Limits.Elements || fields.Count == 0 && size is null && diagnostics.ErrorCount == errors)
        {
            diagnostics.Error(name.Span, $"the struct '{name.Text}' holds {leaves} values", $"A struct holds from 1 to {Limits.Elements}.");
            return DeclaredType.Broken;
        }

        var type = new StructType(name.Text, [.. fields.Select(entry => entry.Field)], (int)(size ?? RoundUp(end, alignment)), alignment)
        {
            CName = diagnostics.Text(form["c"], "'c'"),
        };
        return new(type, fields.Exists(entry => entry.Type.Demands is not null) ? Demands : null);
    }

    private static long RoundUp(long offset, int alignment) => (offset + alignment - 1) / alignment * alignment;

    private Expr Demands(Expr value, Binder user) =>
        fields.Select(entry => entry.Type.Refinement(new FieldOf(value, entry.Field, value.Span), user)).Aggregate(Binder.Both)!;

    private StructField? Field(YamlText key, YamlValue value, long next, bool packed)
    {
        var what = $"the field '{key.Text}'";
        var form = diagnostics.LongForm(value, what, SpecKeys.Field, "type");
        var type = module.Types.Resolve(diagnostics.Required(form, "type", key.Span, what), binder);
        if (!Scope.IsUsable(key.Text, key.Span, diagnostics, keywordsToo: true) || type.IsBroken)
        {
            return null;
        }

        var offset = Count(form, "offset", 0, MostBytes) ?? RoundUp(next, packed ? 1 : type.Type.WireAlignment);
        var field = new StructField(key.Text, type.Type, (int)offset) { Unit = diagnostics.Text(form["unit"], "a unit") };
        if ((form["bit"] ?? form["bits"]) is { } written)
        {
            if (type.Type is not ScalarType { IsFloating: false } scalar || form["bits"] is null)
            {
                diagnostics.Error(written.Span, $"{what} is no bit-field", "A bit-field has an integer, enum or bool type, and 'bits'.");
                return null;
            }

            var bit = (int)(Count(form, "bit", 0, scalar.Bits - 1) ?? 0);
            field = field with { Bit = bit, Bits = (int)(Count(form, "bits", 1, scalar.Bits - bit) ?? 1) };
        }

        fields.Add((field, type));
        return field;
    }

    private long? Count(YamlMap form, string key, long least, long most) =>
        form[key] is { } value ? binder.BindCount(module.Parse(value), $"'{key}'", least, most) : null;
}
