using FlightMonitor.CodegenC.Naming;
using FlightMonitor.CodegenC.Printing;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.App;

internal sealed record EnumEntry(string Macro, string Name);

/// <summary>A function that appends an enum's value to an event's text.</summary>
internal sealed record EnumText(string Function, string Type, IReadOnlyList<EnumEntry> Entries, string AsNumber);

/// <summary>The C that goes through a value part by part, which a template cannot write, since types nest.</summary>
internal sealed class ValueCode(CNames core, string prefix)
{
    private readonly OrderedDictionary<EnumType, EnumText> enums = [];

    /// <summary>Those that <see cref="Describe"/> has used.</summary>
    public IReadOnlyList<EnumText> Enums => [.. enums.Values];

    public static string Literal(Scalar value) => value.Type.IsFloating ? CLiterals.Real(value) : CLiterals.Integer(value);

    /// <summary>Statements that write a report's arguments into <c>Firing</c>, laid out as <paramref name="packed"/>, and after <c>Text</c>.</summary>
    public string Describe(Place report, StructType packed)
    {
        List<string> lines = [];
        foreach (var (argument, type) in MemoryType.MembersOf(report["args"].Type).Where(argument => argument.Type.LeafCount > 0))
        {
            var (value, place) = ($"Report->args.{core.Member(report["args"].Type, argument)}", packed.Find(argument)!);
            lines.AddRange(lines.Count > 0 ? [""] : []);
            lines.AddRange(Pack(value, type, place.Type, $"{place.Offset}", 0));
            lines.Add(Append($"\" {argument}=\""));
            lines.AddRange(Block($"if (Report->has.{core.Member(report["has"].Type, argument)})", Say(value, type, 0)));
            lines.AddRange(Block("else", [Append("\"none\"")]));
        }

        return string.Join('\n', Indented(lines));
    }

    /// <summary>Statements that return a reason if <paramref name="value"/> has a Boolean or an enum that its type does not have.</summary>
    public IEnumerable<string> CheckChoices(string value, DataType type, string name, int depth = 0)
    {
        switch (type)
        {
            case ArrayType array:
                var each = CheckChoices($"{value}[i{depth}]", array.Element, name, depth + 1).ToList();
                return each.Count == 0 ? [] : Loop(array, depth, each);
            case StructType record:
                return MemoryType
                    .MembersOf(record)
                    .SelectMany(part => CheckChoices($"{value}.{core.Member(record, part.Name)}", part.Type, name, depth));
            case EnumType named:
                var others = named.Entries.DistinctBy(entry => entry.Value).Select(entry => $"{value} != {core.Entry(named, entry.Name)}");
                return Block($"if ({string.Join(" && ", others)})", [$"return \"{name} has a value that its enum does not\";"]);
            case ScalarType { Kind: ScalarKind.Bool }:
                return Block($"if (*(const unsigned char *)&{value} > 1)", [$"return \"{name} is neither true nor false\";"]);
            default:
                return [];
        }
    }

    public string Initialiser(Expr constant) =>
        constant switch
        {
            Constant { Value: { Type: EnumType named } value } when named.NameOf(value.Bits) is { } entry => core.Entry(named, entry),
            Constant { Value: { Type.Kind: ScalarKind.Bool } value } => $"{value}",
            Constant leaf => Literal(leaf.Value),
            _ => $"{{{string.Join(", ", constant.Operands.Where(part => part.Type.LeafCount > 0).Select(Initialiser))}}}",
        };

    public static IEnumerable<string> Indented(IEnumerable<string> lines) => lines.Select(line => line.Length > 0 ? $"    {line}" : "");

    private static List<string> Block(string head, IEnumerable<string> body) => [head, "{", .. Indented(body), "}"];

    private static List<string> Loop(ArrayType array, int depth, IEnumerable<string> body, string also = "") =>
        Block($"for (size_t i{depth} = 0; i{depth} < {array.Length}{also}; i{depth}++)", body);

    private static string Formatted(string value, ScalarType type) =>
        type switch
        {
            { Kind: ScalarKind.Bool } => $"\"%s\", {value} ? \"true\" : \"false\"",
            { IsFloating: true } => $"\"%.{(type.Bits == 32 ? 7 : 15)}g\", (double){value}",
            _ when type == ScalarType.Duration => $"\"%.15gs\", (double){value} / 1e6",
            { IsSigned: true } => type.Bits < 64 ? $"\"%ld\", (long){value}" : $"\"%lld\", (long long){value}",
            _ => type.Bits < 64 ? $"\"%lu\", (unsigned long){value}" : $"\"%llu\", (unsigned long long){value}",
        };

    private string Append(string arguments) => $"{prefix}_Append(Text, {arguments});";

    private IEnumerable<string> Pack(string value, DataType type, DataType packed, string offset, int depth) =>
        type switch
        {
            ScalarType or ArrayType { Element: ScalarType } => [$"memcpy(&Firing->Args[{offset}], &{value}, {packed.WireSize});"],
            ArrayType array when ((ArrayType)packed).Element is var element => Loop(
                array,
                depth,
                Pack($"{value}[i{depth}]", array.Element, element, $"{offset} + i{depth} * {element.WireSize}", depth + 1)
            ),
            _ => MemoryType
                .MembersOf(type)
                .Zip(
                    ((StructType)packed).Fields,
                    (part, place) =>
                        Pack($"{value}.{core.Member(type, part.Name)}", part.Type, place.Type, $"{offset} + {place.Offset}", depth)
                )
                .SelectMany(lines => lines),
        };

    private List<string> Say(string value, DataType type, int depth) =>
        type switch
        {
            EnumType named => [$"{TextOf(named).Function}(Text, {value});"],
            ScalarType scalar => [Append(Formatted(value, scalar))],
            ArrayType array =>
            [
                .. Loop(
                    array,
                    depth,
                    [Append($"\"%s\", i{depth} == 0 ? \"[\" : \",\""), .. Say($"{value}[i{depth}]", array.Element, depth + 1)],
                    " && Text->Length < sizeof(Text->Chars)"
                ),
                Append("\"]\""),
            ],
            _ =>
            [
                .. MemoryType
                    .MembersOf(type)
                    .SelectMany(
                        (part, i) =>
                            Say($"{value}.{core.Member(type, part.Name)}", part.Type, depth)
                                .Prepend(Append($"\"{(i == 0 ? '{' : ',')}{part.Name}=\""))
                    ),
                Append("\"}\""),
            ],
        };

    private EnumText TextOf(EnumType type) =>
        enums.TryGetValue(type, out var known)
            ? known
            : enums[type] = new(
                $"{prefix}_AppendEnum{enums.Count}",
                core.Type(type),
                [.. type.Entries.DistinctBy(entry => entry.Value).Select(entry => new EnumEntry(core.Entry(type, entry.Name), entry.Name))],
                Formatted("Value", type)
            );
}
