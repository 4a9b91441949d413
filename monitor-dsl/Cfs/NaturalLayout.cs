using System.Runtime.CompilerServices;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Cfs;

/// <summary>How the app's own packets hold a value: each part apart from the others, aligned to its size, with no bit-fields.</summary>
internal static class NaturalLayout
{
    private static readonly ConditionalWeakTable<StructType, StructType> Known = [];

    public static DataType Of(DataType type) =>
        type switch
        {
            ArrayType array => array with { Element = Of(array.Element) },
            StructType record => Known.GetValue(
                record,
                _ => Struct(record.Name, record.Fields.Select(field => (field.Name, Of(field.Type))))
            ),
            _ => type,
        };

    /// <summary>The fields keep the layouts that they have.</summary>
    public static StructType Struct(string name, IEnumerable<(string Name, DataType Type)> fields)
    {
        var (placed, end, alignment) = (new List<StructField>(), 0, 1);
        foreach (var (field, type) in fields)
        {
            placed.Add(new(field, type, RoundUp(end, type.WireAlignment)));
            (end, alignment) = (placed[^1].Offset + type.WireSize, Math.Max(alignment, type.WireAlignment));
        }

        return new(name, placed, RoundUp(end, alignment), alignment);
    }

    public static int RoundUp(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;
}
