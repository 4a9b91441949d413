using System.Collections.Frozen;
using System.Globalization;
using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.Csv;

/// <summary>Reads a cell as a value of its input's type.</summary>
internal sealed class CellValues(Numerals numerals)
{
    // Spreadsheets write Booleans in their user's language.
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Yes = Words(
        "true",
        "yes",
        "on",
        "t",
        "y",
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "vero",
        "waar"
    );

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> No = Words(
        "false",
        "no",
        "off",
        "f",
        "n",
        "falsch",
        "faux",
        "falso",
        "onwaar"
    );

    public static bool IsBoolean(ReadOnlySpan<char> cell) => cell.Length > 1 && (Yes.Contains(cell) || No.Contains(cell));

    public Scalar Read(ReadOnlySpan<char> cell, WantedColumn column)
    {
        var type = column.Type;
        if (type.Kind == ScalarKind.Bool)
        {
            return Scalar.Of(ReadBoolean(cell));
        }

        if (type is EnumType named && !char.IsAsciiDigit(cell[0]) && cell[0] != '-')
        {
            return new(type, ReadName(cell, named));
        }

        if (ReferenceEquals(type, ScalarType.Duration) && char.IsLetter(cell[^1]))
        {
            return new(type, ReadDuration(cell));
        }

        if (
            column.Unit is { Length: > 0 } unit
            && !char.IsAsciiDigit(cell[^1])
            && cell.EndsWith(unit, StringComparison.Ordinal)
            && Numerals.IsNumber(cell[..^unit.Length].TrimEnd().ToString())
        )
        {
            cell = cell[..^unit.Length].TrimEnd();
        }

        return type.IsFloating ? ReadReal(numerals.Plain(cell), type) : ReadInteger(numerals.Plain(cell), type);
    }

    /// <summary>The value that a cell of no declared type seems to hold; null for text.</summary>
    public Scalar? Guess(ReadOnlySpan<char> cell)
    {
        if (IsBoolean(cell))
        {
            return Scalar.Of(Yes.Contains(cell));
        }

        var plain = numerals.Plain(cell);
        return long.TryParse(plain, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole)
                ? new(ScalarType.Int64, whole)
            : Numerals.TryReal(plain, out var real) ? Scalar.OfReal(ScalarType.Double, real)
            : null;
    }

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(params string[] words) =>
        words.ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static Scalar ReadReal(ReadOnlySpan<char> plain, ScalarType type)
    {
        var value = Numerals.TryReal(plain, out var real) ? Scalar.OfReal(type, real) : throw NotANumber();
        return double.IsInfinity(value.Real) && char.IsAsciiDigit(plain[^1])
            ? throw new CellException($"is too large for a {type}")
            : value;
    }

    private static Scalar ReadInteger(ReadOnlySpan<char> plain, ScalarType type)
    {
        Int128 value;
        if (long.TryParse(plain, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            value = whole;
        }
        else if (
            plain.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            && ulong.TryParse(plain[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bits)
        )
        {
            value = bits;
        }
        else if (!Int128.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            throw !Numerals.TryReal(plain, out var real) ? NotANumber()
            : Math.Abs(real) > 1e30 ? OutOfRange(type)
            : new CellException($"is not a whole number, as {type} needs. Give the input the type double");
        }

        return value >= type.Least && value <= type.Greatest ? Scalar.OfInteger(type, value) : throw OutOfRange(type);
    }

    private static long ReadName(ReadOnlySpan<char> cell, EnumType type)
    {
        var name = cell.StartsWith(type.Name + ".", StringComparison.Ordinal) ? cell[(type.Name.Length + 1)..] : cell;
        var (alike, found) = (0, 0L);
        foreach (var entry in type.Entries)
        {
            if (name.SequenceEqual(entry.Name))
            {
                return entry.Value;
            }

            (alike, found) = name.Equals(entry.Name, StringComparison.OrdinalIgnoreCase) ? (alike + 1, entry.Value) : (alike, found);
        }

        var names = type.Entries.Select(entry => entry.Name);
        return alike == 1
            ? found
            : throw new CellException(
                $"is not an entry of {type}. " + (Spelling.Suggest(name.ToString(), names) ?? $"It has {string.Join(", ", names.Take(12))}")
            );
    }

    private static CellException NotANumber() => new("is not a number. Leave a cell empty where there is no value");

    private static CellException OutOfRange(ScalarType type) => new($"does not fit {type}, which holds {type.Least} to {type.Greatest}");

    private bool ReadBoolean(ReadOnlySpan<char> cell) =>
        cell is "1" || Yes.Contains(cell) ? true
        : cell is "0" || No.Contains(cell) ? false
        : Numerals.TryReal(numerals.Plain(cell), out var number) && number is 0 or 1 ? number == 1
        : throw new CellException("is not a Boolean. Write true or false, 1 or 0, yes or no");

    private long ReadDuration(ReadOnlySpan<char> cell)
    {
        var digits = cell.LastIndexOfAnyInRange('0', '9') + 1;
        return
            TimeColumn.MicrosecondsIn(cell[digits..].Trim().ToString()) is { } scale
            && Numerals.TryScaled(numerals.Plain(cell[..digits]), scale, out var us)
            ? us
            : throw new CellException("is not a duration. Write microseconds, or a number with us, ms, s, min or h");
    }
}
