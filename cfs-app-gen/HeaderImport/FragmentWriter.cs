using System.Text;
using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>Writes imported types and constants as a file that a spec can import. Every size and offset is spelt out.</summary>
internal sealed partial class FragmentWriter(DwarfTypes described)
{
    private static readonly HashSet<string> Reserved =
    [
        .. "true false if then else fby implies iff or xor and since until release not in for by where inf it step time at_end text any".Split(' '),
    ];

    private readonly StringBuilder yaml = new();
    private readonly HashSet<string> written = [];

    public int TypeCount => written.Count;

    /// <summary>Whether a spec could declare this name.</summary>
    public static bool CanName(string name) => Name().IsMatch(name) && !Reserved.Contains(name) && ScalarType.Named(name) is null;

    public static bool IsMessageId(string name) => MessageId().IsMatch(name);

    public string Write(IReadOnlyList<string> headers, bool bigEndian, IReadOnlyList<(string Name, DataType Type)> types, IReadOnlyList<ImportedConstant> constants)
    {
        yaml.Append($"# From {PlainText.Visible(string.Join(", ", headers))}, for a {(bigEndian ? "big" : "little")}-endian target.\n");
        yaml.Append("# When the headers change, run `monitor import-c` again.\n");
        yaml.Append(constants.Count > 0 ? "constants:\n" : "");
        foreach (var constant in constants)
        {
            yaml.Append($"  {Key(constant.Name)}: {Literal(constant)}\n");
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

    private static string Literal(ImportedConstant constant) => constant switch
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
        yaml.Append(described.Spellings.TryGetValue(record, out var spelling) ? $"    c: {spelling ?? "none"}\n" : "");
        yaml.Append($"    size: {record.WireSize}\n    struct:\n");
        foreach (var field in record.Fields)
        {
            var bits = field.Bits > 0 ? $", bit: {field.Bit}, bits: {field.Bits}" : "";
            yaml.Append($"      {Key(field.Name)}: {{type: {TypeName(field.Type)}, offset: {field.Offset}{bits}}}\n");
        }

        yaml.AppendJoin("", described.LeftOut[record].Select(reason => $"      # Left out: {reason}.\n"));
    }

    [GeneratedRegex("^[A-Za-z_][A-Za-z0-9_]*$")]
    private static partial Regex Name();

    [GeneratedRegex("_(MID|MSGID|MSG_ID)$")]
    private static partial Regex MessageId();
}
