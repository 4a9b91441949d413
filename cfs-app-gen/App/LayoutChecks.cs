using System.Text.RegularExpressions;
using FlightMonitor.CfsAppGen.Fragments;
using FlightMonitor.CfsAppGen.HeaderImport;
using FlightMonitor.Dsl.Cfs;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CfsAppGen.App;

/// <param name="Macro">The check is made only if the headers define this.</param>
internal sealed record LayoutCheck(string Name, string Condition, string? Macro = null);

internal sealed record LayoutGroup(string Title, List<LayoutCheck> Checks);

internal sealed record BitFieldCheck(string Type, string Path, string Container, int Offset, string Mask, bool IsBool, bool IsSigned);

/// <summary>A constant whose value C cannot compare in the size of an array.</summary>
internal sealed record ValueCheck(string Name, string Value);

/// <summary>What the app asserts of the mission's headers: each size, offset and number that it uses, and no other.</summary>
internal sealed partial class LayoutChecks
{
    private readonly string prefix;
    private readonly List<string> importedFromC;
    private readonly HashSet<string> made = [];
    private readonly HashSet<string> names = [];

    /// <param name="bindings">The value and the condition of every binding that reads a topic.</param>
    public LayoutChecks(CheckedSpec spec, CfsSettings settings, string prefix, IReadOnlyList<Expr> bindings)
    {
        (this.prefix, Includes) = (prefix, settings.Includes);
        importedFromC = [.. spec.Imports.Select(file => file.Text).Where(HeaderImporter.Wrote)];
        foreach (var topic in spec.Topics.All)
        {
            Groups.Add(new($"The topic {topic.Layout.Name}.", []));
            var whole = Enter(new(null, "", 0, topic.Layout.Payload));
            foreach (var read in bindings.SelectMany(Reads).Where(read => PacketOf(read)?.Layout.Id == topic.Layout.Id))
            {
                CheckAll(Follow(read, whole));
            }
        }

        Groups.Add(new("Ids and other numbers.", []));
        CheckConstants(spec, settings);
        Groups.RemoveAll(group => group.Checks.Count == 0);
    }

    public IReadOnlyList<string> Includes { get; }

    public List<LayoutGroup> Groups { get; } = [];

    public List<BitFieldCheck> BitFields { get; } = [];

    public List<ValueCheck> WrappedIds { get; } = [];

    public List<ValueCheck> Reals { get; } = [];

    private static Packet? PacketOf(Expr expr) => expr as Packet ?? (expr is FieldOf or ElementOf ? PacketOf(expr.Operands[0]) : null);

    // The longest paths into a packet.
    private static IEnumerable<Expr> Reads(Expr binding)
    {
        var paths = binding.Flatten().Where(part => PacketOf(part) is not null).ToList();
        return paths.Except(paths.SelectMany(path => path.Operands.Take(1)));
    }

    private static string Literal(Int128 value) =>
        value == long.MinValue ? $"(-{long.MaxValue}LL - 1)" : $"{value}{(value > long.MaxValue ? "ULL" : "")}";

    private Place Follow(Expr read, Place whole) =>
        read switch
        {
            FieldOf part => Field(Follow(part.Target, whole), part.Field),
            ElementOf element => Element(Follow(element.Target, whole)),
            _ => whole,
        };

    private void CheckAll(Place place)
    {
        if (place.Type is ArrayType)
        {
            CheckAll(Element(place));
        }
        else if (place.Type is StructType record)
        {
            record.Fields.ToList().ForEach(part => CheckAll(Field(place, part)));
        }
    }

    // The outermost struct that C has a name for is the one that offsets are measured in.
    private Place Enter(Place place)
    {
        if (place is not { Root: null, Type: StructType { CName: not FragmentWriter.NoCName } record })
        {
            return place;
        }

        var root = record.CName ?? record.Name;
        if (!CType().IsMatch(root))
        {
            throw new UserErrorException(
                $"the 'c' of the type {record.Name} is '{root}'. Write a typedef's name, 'struct NAME', 'union NAME' or 'none'."
            );
        }

        Add($"SizeOf_{root}", $"sizeof({root}) == {record.WireSize}");
        return new(root, "", 0, record);
    }

    private Place Element(Place array) =>
        Check(array with { Path = $"{array.Path}[0]", Type = ((ArrayType)array.Type).Element }, checkOffset: false);

    private Place Field(Place owner, StructField part)
    {
        var place = new Place(owner.Root, $"{owner.Path}.{part.Name}".TrimStart('.'), owner.Offset + part.Offset, part.Type);
        if (part.Bits == 0 || place.Root is null)
        {
            return Check(place, checkOffset: true);
        }

        var mask = (ulong.MaxValue >> (64 - part.Bits)) << part.Bit;
        var check = new BitFieldCheck(
            place.Root,
            place.Path,
            $"uint{part.Type.WireSize * 8}",
            place.Offset,
            $"0x{mask:X}U",
            part.Type == ScalarType.Bool,
            part.Type is ScalarType { IsSigned: true }
        );
        CheckEntries(part.Type);
        BitFields.AddRange(BitFields.Contains(check) ? [] : [check]);
        return place;
    }

    private Place Check(Place place, bool checkOffset)
    {
        if (place.Root is null)
        {
            return Enter(place);
        }

        var (what, value) = ($"{place.Root}_{place.Path}", $"{prefix}_FIELD({place.Root}, {place.Path})");
        if (checkOffset)
        {
            Add($"OffsetOf_{what}", $"offsetof({place.Root}, {place.Path}) == {place.Offset}");
        }

        Add($"SizeOf_{what}", $"sizeof({value}) == {place.Type.WireSize}");
        CheckEntries(place.Type);
        if (place.Type is ScalarType { IsNumber: true } number)
        {
            Add($"KindOf_{what}", $"{prefix}_{(number.IsFloating ? "REAL" : number.IsSigned ? "SIGNED" : "UNSIGNED")}({value})");
        }

        return place;
    }

    private void CheckEntries(DataType type)
    {
        if (type is EnumType named && importedFromC.Exists(text => text.Contains($"\n  {named.Name}:", StringComparison.Ordinal)))
        {
            foreach (var entry in named.Entries)
            {
                Add($"ValueOf_{entry.Name}", $"({entry.Name}) == {Literal(new Scalar(named, entry.Value).Integer)}");
            }
        }
    }

    // A constant leaves no trace once it is folded into another, so the spec's own words tell which it uses.
    private void CheckConstants(CheckedSpec spec, CfsSettings settings)
    {
        var written = spec.Imports.Append(spec.File).Where(file => !HeaderImporter.Wrote(file.Text));
        var words = written.SelectMany(file => Word().Matches(Comment().Replace(file.Text, ""))).Select(word => word.Value).ToHashSet();
        var ids = settings
            .Actions.SelectMany(action => action.Constants)
            .SelectMany(expr => expr.Flatten())
            .OfType<Constant>()
            .Select(use => use.Name)
            .Concat(spec.Topics.All.Select(topic => topic.MidName))
            .ToHashSet();
        foreach (var constant in spec.Constants)
        {
            var isFromC = HeaderImporter.Wrote(constant.Span.File.Text);
            if (constant.Value is not Constant { Value: var value } || !(isFromC ? words : ids!).Contains(constant.Name))
            {
                continue;
            }

            if (constant.Text == FragmentConstant.WrappedId)
            {
                WrappedIds.Add(new(constant.Name, Literal(value.Integer)));
            }
            else if (isFromC && value.Type.IsFloating)
            {
                Reals.Add(new(constant.Name, ValueCode.Literal(value)));
            }
            else if (value.Type.IsInteger)
            {
                Add($"ValueOf_{constant.Name}", $"({constant.Name}) == {Literal(value.Integer)}", isFromC ? null : constant.Name);
            }
        }
    }

    private void Add(string what, string condition, string? macro = null)
    {
        if (made.Add(condition))
        {
            var name = string.Join('_', Word().Matches(what).Select(word => word.Value));
            Groups[^1].Checks.Add(new(names.Add(name) ? name : $"{name}_{made.Count}", condition, macro));
        }
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(^|\s)#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\A((struct|union) )?[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex CType();

    /// <summary>A part of a packet, as C would reach it from the struct <paramref name="Root"/>.</summary>
    private sealed record Place(string? Root, string Path, int Offset, DataType Type);
}
