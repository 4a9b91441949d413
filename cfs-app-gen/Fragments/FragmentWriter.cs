using System.Text;
using System.Text.RegularExpressions;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.Fragments;

/// <summary>A named number: <paramref name="Whole"/> when it is an integer.</summary>
internal sealed record FragmentConstant(string Name, Int128? Whole, double Real = 0)
{
    /// <summary>The text of a constant that C has as a struct, so that only a running program can compare it.</summary>
    public const string WrappedId = "a CFE_SB_MsgId_t in C";

    public string? Text { get; init; }
}

/// <summary>Writes types and constants as a file that a spec can import. Every size and offset is spelt out.</summary>
/// <param name="leftOut">The members of each struct that a spec cannot read, with the reason.</param>
internal sealed partial class FragmentWriter(IReadOnlyDictionary<StructType, List<string>>? leftOut = null)
{
    /// <summary>The <c>c</c> of a struct that C has no name for.</summary>
    public const string NoCName = "none";

    // Names that the language gives a meaning, which an import must not take from it.
    private static readonly HashSet<string> Reserved = ["inf", "it", "step", "time", "at_end", "text", "any", "FLEET"];

    private readonly StringBuilder yaml = new();
    private readonly HashSet<string> written = [];

    public int TypeCount => written.Count;

    /// <summary>Whether a spec could declare this name.</summary>
    public static bool CanName(string name) =>
        CanNamePart(name)
        && name.ToUpperInvariant() is not ("TRUE" or "FALSE")
        && !Lexer.Keywords.Contains(name)
        && !Reserved.Contains(name)
        && ScalarType.Named(name) is null;

    /// <summary>Whether a field or an enum's entry could have this name.</summary>
    public static bool CanNamePart(string name) => Lexer.IsName(name) && name.Length <= Limits.NameLength;

    public static bool IsMessageId(string name) => MessageId().IsMatch(name);

    public string Write(
        IEnumerable<string> comments,
        IReadOnlyList<(string Name, DataType Type)> types,
        IReadOnlyList<FragmentConstant> constants
    )
    {
        yaml.AppendJoin("", comments.Select(line => $"# {PlainText.Visible(line)}\n"));
        yaml.Append(constants.Count > 0 ? "constants:\n" : "");
        foreach (var constant in constants)
        {
            var value = constant.Text is null ? Literal(constant) : $"{{is: {Literal(constant)}, text: {constant.Text}}}";
            yaml.Append($"  {Key(constant.Name)}: {value}\n");
        }

        yaml.Append(types.Count > 0 ? "types:\n" : "");
        foreach (var (name, type) in types)
        {
            Declare(type);
            if (written.Add(name))
            {
                yaml.Append($"  {Key(name)}: {TypeName(type)}\n");
            }
        }

        return yaml.ToString();
    }

    private static string Literal(FragmentConstant constant) =>
        constant switch
        {
            { Whole: { } whole } when whole >= 0 && (IsMessageId(constant.Name) || whole > int.MaxValue) => $"0x{(ulong)whole:X4}",
            { Whole: { } whole } => $"{whole}",
            _ => $"{constant.Real:R}".ToLowerInvariant() is var text && text.AsSpan().ContainsAny(".e") ? text : $"{text}.0",
        };

    private static string Key(string name) => name.ToUpperInvariant() is "NULL" or "TRUE" or "FALSE" ? $"\"{name}\"" : name;

    private static string TypeName(DataType type) => type is ArrayType ? $"\"{type.Name}\"" : Key(type.Name);

    private void Declare(DataType type)
    {
        switch (type)
        {
            case ArrayType array:
                Declare(array.Element);
                break;
            case EnumType named when written.Add(named.Name):
                yaml.Append($"  {Key(named.Name)}:\n    base: {named.Kind.ToString().ToLowerInvariant()}\n    enum:\n");
                yaml.AppendJoin("", named.Entries.Select(entry => $"      {Key(entry.Name)}: {new Scalar(named, entry.Value).Integer}\n"));
                break;
            case StructType record when written.Add(record.Name):
                DeclareStruct(record);
                break;
        }
    }

    private void DeclareStruct(StructType record)
    {
        foreach (var field in record.Fields)
        {
            Declare(field.Type);
        }

        yaml.Append($"  {Key(record.Name)}:\n");
        yaml.Append(record.CName is null ? "" : $"    c: {record.CName}\n");
        yaml.Append($"    size: {record.WireSize}\n    struct:\n");
        foreach (var field in record.Fields)
        {
            var bits = field.Bits > 0 ? $", bit: {field.Bit}, bits: {field.Bits}" : "";
            yaml.Append($"      {Key(field.Name)}: {{type: {TypeName(field.Type)}, offset: {field.Offset}{bits}}}\n");
        }

        yaml.AppendJoin("", (leftOut?.GetValueOrDefault(record) ?? []).Select(reason => $"      # Left out: {reason}.\n"));
    }

    [GeneratedRegex("_(MID|MSGID|MSG_ID)$")]
    private static partial Regex MessageId();
}
