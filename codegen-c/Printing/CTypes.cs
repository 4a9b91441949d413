using FlightMonitor.CodegenC.Naming;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>Prints declarations, and the definitions of the types that they use.</summary>
internal sealed class CTypes(CNames names)
{
    private readonly HashSet<DataType> met = [];

    /// <summary>The named types that have been used, each after those inside it.</summary>
    public List<DataType> Named { get; } = [];

    public List<Room> Rooms { get; } = [];

    public string Declaration(DataType type, string name)
    {
        var (element, brackets) = Split(type);
        return $"{NameOf(element)} {name}{brackets}";
    }

    public string NameOf(DataType type)
    {
        Use(type);
        return names.Type(type);
    }

    public void Use(DataType type)
    {
        var element = Split(type).Element;
        if (element is ScalarType and not EnumType || !met.Add(element))
        {
            return;
        }

        if (element is not EnumType)
        {
            Stored(element).ForEach(member => Use(member.Type));
        }

        if (element.Name.Length > 0)
        {
            Named.Add(element);
        }
    }

    public void Define(DataType type, CWriter output)
    {
        output.Gap();
        if (type is EnumType choices)
        {
            output.Line($"typedef {CNames.Stored(choices)} {names.Type(type)};");
            foreach (var (entry, value) in choices.Entries)
            {
                var number = CLiterals.Integer(new(choices, value));
                output.Line($"#define {names.Entry(choices, entry)} (({names.Type(type)}){number})");
            }
        }
        else
        {
            output.Block($"typedef struct {names.Tag(type)}", () => Members(type, output), $" {names.Type(type)};");
        }
    }

    private static List<(string Name, DataType Type)> Stored(DataType owner) =>
        [.. MemoryType.MembersOf(owner).Where(member => !MemoryLayout.IsEmpty(member.Type))];

    private (DataType Element, string Brackets) Split(DataType type)
    {
        var brackets = "";
        for (; type is ArrayType or RingType; type = type is ArrayType array ? array.Element : ((RingType)type).Element)
        {
            brackets += type is RingType ring ? $"[{names.Room(ring.Room)}]" : $"[{((ArrayType)type).Length}]";
            Rooms.AddRange(type is RingType { Room: var room } ? [room] : []);
        }

        return (type, brackets);
    }

    private void Members(DataType owner, CWriter output)
    {
        var members = Stored(owner);
        foreach (var (name, type) in members)
        {
            var (element, brackets) = Split(type);
            var note = owner is RecordType record ? record.Members[name].Note : ((StructType)owner).Find(name)!.Unit;
            var declarator = names.Member(owner, name) + brackets;
            if (element is RecordType { Name: "" })
            {
                if (note is not null)
                {
                    output.Comment(note);
                }

                output.Block("struct", () => Members(element, output), $" {declarator};");
            }
            else
            {
                var remark = note is null ? "" : $" /* {CWriter.Commentary(note.Length > 100 ? $"{note[..100]}..." : note)} */";
                output.Line($"{names.Type(element)} {declarator};{remark}");
            }
        }

        if (members.Count == 0)
        {
            output.Line("uint8_t unused;");
        }
    }
}
