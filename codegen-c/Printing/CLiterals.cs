using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>Numbers as C reads them back exactly.</summary>
internal static class CLiterals
{
    public static string Integer(Scalar value)
    {
        var (type, number) = (value.Type, value.Integer);
        var text = type switch
        {
            { IsSigned: true, Bits: >= 32 } when number == type.Least => $"INT{type.Bits}_MIN",
            { Kind: ScalarKind.Int64 } => $"{(number < 0 ? "-" : "")}INT64_C({Int128.Abs(number)})",
            { Kind: ScalarKind.UInt64 } => $"UINT64_C({number})",
            { Kind: ScalarKind.UInt32 } => $"{number}u",
            _ => $"{number}",
        };
        return text[0] == '-' ? $"({text})" : text;
    }

    /// <summary>An infinity or a NaN needs math.h.</summary>
    public static string Real(Scalar value)
    {
        var (number, isFloat) = (value.Real, value.Type.Kind == ScalarKind.Float);
        var digits = value.ToString().ToLowerInvariant();
        var text =
            double.IsNaN(number) ? $"({value.Type})NAN"
            : double.IsInfinity(number) ? $"{(number < 0 ? "-" : "")}({value.Type})INFINITY"
            : $"{digits}{(digits.AsSpan().ContainsAny('.', 'e') ? "" : ".0")}{(isFloat ? "f" : "")}";
        return text[0] is '-' or '(' ? $"({text})" : text;
    }
}
