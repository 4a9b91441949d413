using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Warns of bindings that are valid, but would give an input a value that its rules do not expect.</summary>
internal static class BindingDoubts
{
    /// <param name="unit">The input's, if it states one.</param>
    public static void Warn(CheckedBinding binding, string? unit, DiagnosticBag diagnostics)
    {
        OfInvalidValues(binding, diagnostics);
        if (BareField(binding.Value) is not { } part)
        {
            return;
        }

        var name = $"{binding.Layout.Name}.{part.Field.Name}";
        if (Units.Differ(part.Field.Unit, unit))
        {
            diagnostics.Warn(
                part.Span,
                $"{name} is in {part.Field.Unit}, and the input is in {unit}",
                "Units are never converted: scale the field in the binding, or mend the input's unit."
            );
        }

        if (
            binding.Value is Cast { Type: ScalarType { IsInteger: true } to, Operand.Type: ScalarType { IsNumber: true } from }
            && Conversions.Wider(from, to) != to
        )
        {
            diagnostics.Warn(
                part.Span,
                $"{name} is {from}, and {to} cannot hold all its values",
                $"Give the input the type {from}, or write {to}(...) if they are meant to {(from.IsFloating ? "be cut" : "wrap")}."
            );
        }
    }

    /// <summary>The field that a value is, or is an element of, with nothing done to it but the cast to its input's type.</summary>
    private static FieldOf? BareField(Expr value) =>
        value switch
        {
            Cast cast when cast.Span == cast.Operand.Span => BareField(cast.Operand),
            ElementOf element => BareField(element.Target),
            _ => value as FieldOf,
        };

    // A field may have a value that says "unknown", which the binding would take for a reading.
    private static void OfInvalidValues(CheckedBinding binding, DiagnosticBag diagnostics)
    {
        var parts = binding.Value.Flatten();
        var tests = parts
            .Where(part => part is Operation { Op: Op.Equal or Op.NotEqual or Op.IsNaN or Op.IsFinite })
            .Append(binding.Where)
            .Concat(parts.OfType<Conditional>().Select(choice => choice.Condition));
        var tested = tests.SelectMany(test => test?.Flatten() ?? []).OfType<FieldOf>().Select(part => part.Field).ToList();
        foreach (var part in parts.OfType<FieldOf>().Where(part => part.Field.Invalid is not null && !tested.Contains(part.Field)))
        {
            var (name, invalid) = (part.Field.Name + (part.Type is ArrayType ? "[0]" : ""), part.Field.Invalid!.Value);
            diagnostics.Warn(
                part.Span,
                $"{binding.Layout.Name}.{part.Field.Name} is {invalid} when it is unknown, and this binding takes that for a reading",
                $"Add 'where {(double.IsNaN(invalid) ? $"not isnan({name})" : $"{name} != {invalid}")}'."
            );
        }
    }
}
