using FlightMonitor.CfsAppGen.Fragments;
using FlightMonitor.Dsl;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;
using LibObjectFile.Dwarf;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>Turns a compiler's description of C types into the language's types.</summary>
internal sealed class DwarfTypes
{
    private const int Deepest = 100;
    private const int MostBytes = 8 * Limits.Elements;

    private readonly Dictionary<DwarfDIE, DataType?> converted = [];
    private readonly Dictionary<DwarfDIE, string> typedefNames = [];
    private readonly HashSet<string> taken = [];
    private int depth;

    private DwarfTypes(IReadOnlyList<DwarfDIE> declarations, bool bigEndian)
    {
        BigEndian = bigEndian;
        Enumerators =
        [
            .. declarations
                .Concat(declarations.SelectMany(Nested))
                .Where(die => die.Tag == DwarfTag.Enumerator)
                .Select(die => NameOf(die)!),
        ];
        var typedefs = declarations.Where(die => die.Tag == DwarfTag.Typedef).ToList();
        foreach (var typedef in typedefs)
        {
            taken.Add(NameOf(typedef)!);
            if (Unqualified(TypeOf(typedef)) is { } target && IsTagged(target))
            {
                typedefNames.TryAdd(target, NameOf(typedef)!);
            }
        }

        var tagged = declarations.Where(die => IsTagged(die) && NameOf(die) is not null && !typedefNames.ContainsKey(die));
        Declared =
        [
            .. typedefs
                .Concat(tagged)
                .Select(die => (Name: NameOf(die)!, Tagged: IsTagged(die), Type: Convert(die, "")))
                .Where(found => found.Type is not null)
                .Select(found => (found.Name, found.Tagged ? found.Type!.Name : found.Name, found.Type!)),
        ];
    }

    public bool BigEndian { get; }

    /// <summary>Each type declared at file scope: its name in C, its name in a spec, and what it stands for.</summary>
    public IReadOnlyList<(string CName, string Name, DataType Type)> Declared { get; }

    public IReadOnlyList<string> Enumerators { get; }

    /// <summary>The members of each struct that a spec cannot read, with the reason.</summary>
    public Dictionary<StructType, List<string>> LeftOut { get; } = [];

    public static DwarfTypes Read(byte[] elf) =>
        ObjectFile.Read(elf, compiled => new DwarfTypes(compiled.Declarations(), compiled.BigEndian));

    private static IEnumerable<DwarfDIE> Nested(DwarfDIE die) => die.Children.Concat(die.Children.SelectMany(Nested));

    private static string? NameOf(DwarfDIE die) => die.FindAttributeByKey(DwarfAttributeKind.Name)?.ValueAsObject as string;

    private static DwarfDIE? TypeOf(DwarfDIE die) => die.FindAttributeByKey(DwarfAttributeKind.Type)?.ValueAsObject as DwarfDIE;

    private static long? Number(DwarfDIE die, DwarfAttributeKind kind) => die.FindAttributeByKey(kind)?.ValueAsI64;

    private static bool IsRecord(DwarfDIE die) => die.Tag.Value is DwarfTag.StructureType or DwarfTag.UnionType;

    private static bool IsTagged(DwarfDIE die) => IsRecord(die) || die.Tag == DwarfTag.EnumerationType;

    private static DwarfDIE? Unqualified(DwarfDIE? die, bool throughTypedefs = false)
    {
        for (
            var steps = 0;
            die?.Tag.Value is DwarfTag.ConstType or DwarfTag.VolatileType or DwarfTag.AtomicType
                || throughTypedefs && die?.Tag.Value is DwarfTag.Typedef;
            steps++
        )
        {
            die = steps < Deepest ? TypeOf(die) : throw TooDeep();
        }

        return die;
    }

    private static DwarfDIE? Underlying(DwarfDIE? die) => Unqualified(die, throughTypedefs: true);

    private static UserErrorException TooDeep() => new($"the headers' types nest more than {Deepest} deep");

    private static ScalarType? Integer(long? bytes, bool signed) => ScalarType.Named($"{(signed ? "int" : "uint")}{bytes * 8}");

    private static ScalarType? Base(DwarfDIE die) =>
        (Number(die, DwarfAttributeKind.Encoding), Number(die, DwarfAttributeKind.ByteSize)) switch
        {
            _ when Number(die, DwarfAttributeKind.Endianity) is > 0 => null,
            (2, 1) => ScalarType.Bool,
            (4, 4) => ScalarType.Float,
            (4, 8) => ScalarType.Double,
            (5 or 6, var bytes) => Integer(bytes, signed: true),
            (2 or 7 or 8 or 0x10, var bytes) => Integer(bytes, signed: false),
            _ => null,
        };

    private DataType? Convert(DwarfDIE? described, string nameIfNone)
    {
        if (Underlying(described) is not { } die)
        {
            return null;
        }

        if (!converted.TryGetValue(die, out var type))
        {
            depth = depth < Deepest ? depth + 1 : throw TooDeep();
            converted[die] = type = die.Tag.Value switch
            {
                DwarfTag.BaseType => Base(die),
                DwarfTag.ArrayType => Array(die, nameIfNone.Length > 0 ? nameIfNone : $"{NameOf(described!)}_element"),
                DwarfTag.EnumerationType => Enum(die, nameIfNone),
                DwarfTag.StructureType or DwarfTag.UnionType => Record(die, nameIfNone),
                _ => null,
            };
            depth--;
        }

        return type;
    }

    private string Name(DwarfDIE die, string nameIfNone)
    {
        if (typedefNames.TryGetValue(die, out var typedef) && FragmentWriter.CanName(typedef))
        {
            return typedef;
        }

        // C keeps tags apart from typedefs, and a spec does not. It also has words of its own.
        var name = typedef ?? NameOf(die) ?? nameIfNone;
        name = FragmentWriter.CanNamePart(name) && name.Length < Limits.NameLength - 8 ? name : $"unnamed_{taken.Count}";
        while (!FragmentWriter.CanName(name) || !taken.Add(name))
        {
            name += "_";
        }

        return name;
    }

    private DataType? Array(DwarfDIE die, string nameIfNone)
    {
        var type = Convert(TypeOf(die), nameIfNone);
        foreach (var range in die.Children.Where(child => child.Tag == DwarfTag.SubrangeType).Reverse())
        {
            var length = Number(range, DwarfAttributeKind.Count) ?? Number(range, DwarfAttributeKind.UpperBound) + 1 ?? 0;
            type =
                type is not null
                && length is > 0 and <= Limits.Elements
                && length * type.LeafCount <= Limits.Elements
                && length * type.WireSize <= MostBytes
                    ? new ArrayType(type, (int)length)
                    : null;
        }

        return type;
    }

    private EnumType? Enum(DwarfDIE die, string nameIfNone)
    {
        var values = die
            .Children.Select(entry => (Name: NameOf(entry)!, Value: entry.FindAttributeByKey(DwarfAttributeKind.ConstValue)!))
            .Where(entry => FragmentWriter.CanNamePart(entry.Name))
            .ToList();
        var signed = Convert(TypeOf(die), "") is ScalarType declared
            ? declared.IsSigned
            : values.Any(entry => entry.Value.Form.Value == DwarfAttributeForm.Sdata && entry.Value.ValueAsI64 < 0);
        return values.Count > 0 && Integer(Number(die, DwarfAttributeKind.ByteSize), signed) is { } stored
            ? new(
                Name(die, nameIfNone),
                stored,
                [.. values.Select(entry => (entry.Name, Scalar.OfInteger(stored, entry.Value.ValueAsI64).Bits))]
            )
            : null;
    }

    private StructType? Record(DwarfDIE die, string nameIfNone)
    {
        if (Number(die, DwarfAttributeKind.ByteSize) is not ({ } size and > 0 and <= MostBytes))
        {
            return null;
        }

        var name = Name(die, nameIfNone);
        var (fields, leftOut) = (new List<StructField>(), new List<string>());
        AddMembers(die, 0);
        if (fields.Count == 0)
        {
            return null;
        }

        var tagged = NameOf(die) is { } tag ? $"{(die.Tag == DwarfTag.UnionType ? "union" : "struct")} {tag}" : FragmentWriter.NoCName;
        var type = new StructType(name, fields, (int)size)
        {
            CName = typedefNames.GetValueOrDefault(die, tagged) is var spelling && spelling != name ? spelling : null,
        };
        LeftOut[type] = leftOut;
        return type;

        void AddMembers(DwarfDIE record, int start)
        {
            foreach (var member in record.Children.Where(child => child.Tag == DwarfTag.Member))
            {
                var offset = start + (int)(Number(member, DwarfAttributeKind.DataMemberLocation) ?? 0);
                if (NameOf(member) is not { } field)
                {
                    // As in C, the members of an unnamed struct or union belong to the one around it.
                    if (Underlying(TypeOf(member)) is { } inner && IsRecord(inner))
                    {
                        depth = depth < Deepest ? depth + 1 : throw TooDeep();
                        AddMembers(inner, offset);
                        depth--;
                    }
                }
                else if (!FragmentWriter.CanNamePart(field))
                {
                    leftOut.Add("a member whose name a spec cannot spell");
                }
                else if (
                    Convert(TypeOf(member), $"{name}_{field}") is not { } memberType
                    || fields.Sum(part => part.Type.LeafCount) + memberType.LeafCount > Limits.Elements
                )
                {
                    leftOut.Add($"{field}, which is too large, or is not a number or a fixed array or struct of numbers");
                }
                else if (Number(member, DwarfAttributeKind.BitSize) is not { } bits)
                {
                    fields.Add(new(field, memberType, offset));
                }
                else if (
                    BitField(field, (ScalarType)memberType, FirstBit(member, start, offset, memberType, bits), (int)bits, (int)size) is
                    { } placed
                )
                {
                    fields.Add(placed);
                }
                else
                {
                    leftOut.Add($"{field}, a bit-field that no integer inside the struct covers");
                }
            }
        }
    }

    // Counted from the struct's start in the order in which the target hands out bits.
    private long FirstBit(DwarfDIE member, int start, int offset, DataType type, long bits)
    {
        if (Number(member, DwarfAttributeKind.DataBitOffset) is { } first)
        {
            return (start * 8L) + first;
        }

        var fromTop = Number(member, DwarfAttributeKind.BitOffset) ?? 0;
        var unit = (Number(member, DwarfAttributeKind.ByteSize) ?? type.WireSize) * 8;
        return (offset * 8L) + (BigEndian ? fromTop : unit - fromTop - bits);
    }

    // In a packed struct the declared integer may not cover the bits, or may reach past the end; then another size is used.
    private StructField? BitField(string name, ScalarType declared, long first, int bits, int structSize)
    {
        foreach (var size in new[] { declared.WireSize, 1, 2, 4, 8 })
        {
            foreach (var offset in new[] { first / 8 / size * size, Math.Min(first / 8, structSize - size) })
            {
                var skipped = (int)(first - (offset * 8));
                if (offset >= 0 && offset + size <= structSize && skipped + bits <= size * 8)
                {
                    var type = size == declared.WireSize ? declared : Integer(size, declared.IsSigned)!;
                    return new(name, type, (int)offset) { Bit = BigEndian ? (size * 8) - skipped - bits : skipped, Bits = bits };
                }
            }
        }

        return null;
    }
}
