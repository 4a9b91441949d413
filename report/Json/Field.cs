using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace FlightMonitor.Report.Json;

/// <summary>A place in a JSON document, which may hold nothing. Reading it as what it is not throws an <see cref="InvalidDataException"/> that names it.</summary>
internal sealed record Field(JsonElement Element, string Path)
{
    public bool IsAbsent => Element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsTrue => Element.ValueKind == JsonValueKind.True;

    public string Text => Element.ValueKind == JsonValueKind.String ? Decoded(() => Element.GetString()!) : throw Wrong("text");

    public string? TextOrNull => IsAbsent ? null : Text;

    public long Integer =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetInt64(out var number) ? number : throw Wrong("a whole number");

    public long Count => Integer is >= 0 and var count ? count : throw Wrong("zero or more");

    public long CountOrZero => IsAbsent ? 0 : Count;

    public Field this[string name] =>
        Element.ValueKind == JsonValueKind.Object
            ? new(Decoded(() => Element.TryGetProperty(name, out var member) ? member : default), Path == "" ? name : $"{Path}.{name}")
            : throw Wrong("an object");

    public string OneOf(params string[] words) => words.Contains(Text) ? Text : throw Wrong(Words.Listed(words, "or"));

    public List<T> Items<T>(Func<Field, T> read) =>
        Element.ValueKind == JsonValueKind.Array
            ? [.. Element.EnumerateArray().Select((item, i) => read(new(item, $"{Path}[{i}]")))]
            : throw Wrong("a list");

    public List<T> ItemsOrNone<T>(Func<Field, T> read) => IsAbsent ? [] : Items(read);

    public List<(string Name, T Value)> Members<T>(Func<Field, T> read) =>
        IsAbsent ? []
        : Element.ValueKind == JsonValueKind.Object
            ? Decoded(() =>
                Element.EnumerateObject().Select(member => (member.Name, read(new(member.Value, $"{Path}.{member.Name}")))).ToList()
            )
        : throw Wrong("an object");

    /// <summary>Null if it is absent.</summary>
    public T? As<T>(Func<JsonTypeInfo<T>> shape)
        where T : class
    {
        try
        {
            return IsAbsent ? null
                : HasHole(Element) ? throw Wrong("free of nulls in lists and of numbers out of range")
                : Element.Deserialize(shape());
        }
        catch (JsonException e)
        {
            throw (this with { Path = Path + e.Path?.TrimStart('$') }).Wrong("as monitor writes it");
        }
    }

    public InvalidDataException Wrong(string expected) =>
        new($"it is not a result that monitor wrote: '{Path}' {(IsAbsent ? "is missing" : $"should be {expected}")}.");

    private static bool HasHole(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element.EnumerateObject().Any(member => HasHole(member.Value)),
            JsonValueKind.Array => element.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Null || HasHole(item)),
            JsonValueKind.Number => !element.TryGetDouble(out var number) || !double.IsFinite(number),
            _ => false,
        };

    private T Decoded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Wrong("valid Unicode");
        }
    }
}
