using FlightMonitor.Bridge.Logs;
using FlightMonitor.Dsl.Messages;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Bridge.DataFlash;

/// <summary>The clocks that ArduPilot has stamped records with, from the oldest to the newest.</summary>
internal enum StampKind
{
    None,

    /// <summary>No stamp, but a record that is written at this rate.</summary>
    TenHertz,
    GpsWeekMs,
    BootMs,
    BootUs,
}

/// <summary>One kind of record, as its <c>FMT</c> record defines it.</summary>
internal sealed class DataFlashFormat
{
    public const byte FmtType = 128;
    public const int FmtLength = 89;
    public const int HeaderLength = 3;

    /// <summary>The extra field in which a text log keeps a flight mode's name.</summary>
    public const string ModeName = "ModeName";

    /// <param name="isText">A text log holds scaled values already, so its payloads hold them as doubles.</param>
    public DataFlashFormat(uint type, int length, string name, string letters, string columns, bool isText)
    {
        (Length, Letters, Definition) = (length, letters, $"{length} {name} {letters} {columns}");
        var names = columns.Split(',', StringSplitOptions.TrimEntries);
        var fields = new List<StructField>();
        var (offset, size) = (0, isText ? 0 : length - HeaderLength);
        foreach (var letter in letters)
        {
            var column = fields.Count < names.Length ? names[fields.Count] : "";
            if (FieldOf(letter, column, offset, isText) is not { } field)
            {
                break;
            }

            var end = offset + (letter == 'g' && !isText ? 2 : (field.Stored ?? field.Type).WireSize);
            if (!isText && end > length - HeaderLength)
            {
                break;
            }

            if (letter == 'g' && !isText)
            {
                Halves = [.. Halves, (offset, size)];
                (field, size) = (field with { Offset = size }, size + sizeof(float));
            }

            fields.Add(field);
            (offset, size) = (end, Math.Max(size, end));
        }

        Fields = [.. fields];
        if (isText && letters.Contains('M'))
        {
            fields.Add(new(ModeName, new TextType(24), size));
            size += 24;
        }

        Layout = new(name, type, new(name, [.. fields.Where(field => field.Name.Length > 0).DistinctBy(field => field.Name)], size));
        (Stamp, StampField) = FindStamp(name);
        StampOffset = Stamp == StampKind.None ? 0 : Fields[StampField].Offset;
        IsNoted = name is "FMTU" or "UNIT" or "MULT" or "MSG" or "GPS";
    }

    public MessageLayout Layout { get; }

    /// <summary>A binary record's length, with its header.</summary>
    public int Length { get; }

    public string Letters { get; }

    /// <summary>Equal for two formats that define the same thing.</summary>
    public string Definition { get; }

    /// <summary>One for each of <see cref="Letters"/>, up to the first that is unknown or does not fit.</summary>
    public StructField[] Fields { get; }

    /// <summary>Half-precision floats, which are widened to a place after the record's own bytes.</summary>
    public (int From, int To)[] Halves { get; } = [];

    public StampKind Stamp { get; }

    public int StampField { get; }

    public int StampOffset { get; }

    /// <summary>Whether the reader itself still learns something from these records.</summary>
    public bool IsNoted { get; set; }

    public bool IsSubscribed { get; set; }

    public IRecordReceiver? Receiver { get; set; }

    public long LatestStampUs { get; set; }

    /// <summary>From <c>FMTU</c>: a letter for each field's unit, and one for its multiplier.</summary>
    public (string Units, string Multipliers) UnitIds { get; set; } = ("", "");

    public static DataFlashFormat OfFmt(bool isText) => new(FmtType, FmtLength, "FMT", "BBnNZ", "Type,Length,Name,Format,Columns", isText);

    public static bool IsName(ReadOnlySpan<byte> name)
    {
        foreach (var c in name)
        {
            if (c is <= (byte)' ' or > (byte)'~' or (byte)',')
            {
                return false;
            }
        }

        return !name.IsEmpty;
    }

    private static StructField? FieldOf(char letter, string name, int offset, bool isText)
    {
        StructField Scaled(ScalarType stored, double divisor) =>
            isText ? new(name, ScalarType.Double, offset) : new(name, ScalarType.Double, offset) { Stored = stored, Divisor = divisor };
        DataType? type = letter switch
        {
            'b' => ScalarType.Int8,
            'B' or 'M' => ScalarType.UInt8,
            'h' => ScalarType.Int16,
            'H' => ScalarType.UInt16,
            'i' => ScalarType.Int32,
            'I' => ScalarType.UInt32,
            'q' => ScalarType.Int64,
            'Q' => ScalarType.UInt64,
            'f' or 'g' => isText ? ScalarType.Double : ScalarType.Float,
            'd' => ScalarType.Double,
            'n' => new TextType(4),
            'N' => new TextType(16),
            'Z' => new TextType(64),
            'a' => new ArrayType(ScalarType.Int16, 32),
            _ => null,
        };
        return letter switch
        {
            'c' => Scaled(ScalarType.Int16, 100),
            'C' => Scaled(ScalarType.UInt16, 100),
            'e' => Scaled(ScalarType.Int32, 100),
            'E' => Scaled(ScalarType.UInt32, 100),
            'L' => Scaled(ScalarType.Int32, 1e7),
            _ => type is null ? null : new(name, type, offset),
        };
    }

    // An old GPS record's TimeMS is the time of the GPS week, and that of a raw inertial sample is the sensor's own.
    private (StampKind Kind, int Field) FindStamp(string name)
    {
        var isGps = name is "GPS" or "GPS2";
        var isRaw = name.StartsWith("ACC", StringComparison.Ordinal) || name.StartsWith("GYR", StringComparison.Ordinal);
        return Fields
            .Select(
                (field, i) =>
                    (
                        Kind: (field.Name, Letters[i]) switch
                        {
                            ("TimeUS", 'Q' or 'q') => StampKind.BootUs,
                            ("StartTime", 'Q') when name == "TIME" => StampKind.BootUs,
                            ("T", 'I' or 'i') when isGps => StampKind.BootMs,
                            ("TimeMS" or "Time", 'I' or 'i') when name == "GPS" => StampKind.GpsWeekMs,
                            ("TimeMS", 'I' or 'i') when i == 0 && !isGps && !isRaw => StampKind.BootMs,
                            ("ThrIn", _) when name == "CTUN" => StampKind.TenHertz,
                            _ => StampKind.None,
                        },
                        Field: i
                    )
            )
            .DefaultIfEmpty()
            .MaxBy(stamp => stamp.Kind);
    }
}
