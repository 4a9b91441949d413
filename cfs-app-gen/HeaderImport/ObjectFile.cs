using System.Buffers.Binary;
using FlightMonitor.Dsl.Files;
using LibObjectFile.Dwarf;
using LibObjectFile.Elf;

namespace FlightMonitor.CfsAppGen.HeaderImport;

/// <summary>An ELF object for any processor. It is read and never run, which is what lets a cross-compiler answer.</summary>
internal sealed class ObjectFile
{
    private readonly ElfFile elf;
    private readonly List<ElfSymbol> symbols;
    private readonly Dictionary<string, ElfSymbol> named = [];

    private ObjectFile(byte[] bytes)
    {
        CheckSections(bytes);

        // The library also complains of sections that it does not know, and none of those matters here.
        ElfFile.TryRead(new MemoryStream(bytes), out var read, out var problems);
        elf = read ?? throw new InvalidDataException(problems?.ToString());
        symbols = elf.Sections.OfType<ElfSymbolTable>().FirstOrDefault()?.Entries ?? [];
        symbols.ForEach(symbol => named[symbol.Name.Value ?? ""] = symbol);
    }

    public bool BigEndian => elf.Encoding == ElfEncoding.Msb;

    /// <summary>The library fails in many ways on an object that it does not expect, and to the user they are all one.</summary>
    public static T Read<T>(byte[] bytes, Func<ObjectFile, T> read)
    {
        try
        {
            return read(new(bytes));
        }
        catch (Exception e) when (e is not UserErrorException)
        {
            throw new UserErrorException($"the compiler's object file cannot be read as ELF with DWARF 4: {e.Message}", e);
        }
    }

    public static bool IsElf(ReadOnlySpan<byte> bytes) => bytes.StartsWith("\u007fELF"u8);

    /// <summary>The 64-bit words of a constant that the object defines.</summary>
    public ulong[] Words(string symbol)
    {
        var found = named[symbol];
        var bytes = new byte[found.Size];
        var stream = ((ElfStreamSection)found.SectionLink.Section!).Stream;
        stream.Position = (long)found.Value;
        stream.ReadExactly(bytes);
        return
        [
            .. bytes
                .Chunk(8)
                .Where(word => word.Length == 8)
                .Select(word => BigEndian ? BinaryPrimitives.ReadUInt64BigEndian(word) : BinaryPrimitives.ReadUInt64LittleEndian(word)),
        ];
    }

    /// <summary>The declarations at file scope.</summary>
    public IReadOnlyList<DwarfDIE> Declarations()
    {
        if (Section(".debug_info") is not { } info)
        {
            throw new InvalidDataException("the object has none");
        }

        Relocate(info);
        var dwarf = DwarfFile.Read(
            new DwarfReaderContext
            {
                IsLittleEndian = !BigEndian,
                AddressSize = elf.FileClass == ElfFileClass.Is64 ? DwarfAddressSize.Bit64 : DwarfAddressSize.Bit32,
                DebugInfoStream = new MemoryStream(info),
                DebugAbbrevStream = new MemoryStream(Section(".debug_abbrev") ?? []),
                DebugStringStream = new MemoryStream(Section(".debug_str") ?? []),
            }
        );
        return [.. dwarf.InfoSection.Units.SelectMany(unit => unit.Root!.Children)];
    }

    // The library reads on past the end of a file, for as long as a damaged size says.
    private static void CheckSections(byte[] bytes)
    {
        if (bytes is not [_, _, _, _, 1 or 2, 1 or 2, ..])
        {
            throw new InvalidDataException("its word size or byte order is unknown");
        }

        var (word, isBig) = (bytes[4] == 2 ? 8 : 4, bytes[5] == 2);
        ulong Read(int at, int size) =>
            Enumerable.Range(0, size).Aggregate(0UL, (value, i) => (value << 8) | bytes[at + (isBig ? i : size - 1 - i)]);
        void Require(ulong start, ulong size)
        {
            if (size > (ulong)bytes.Length || start > (ulong)bytes.Length - size)
            {
                throw new InvalidDataException("a section runs past the end of the file");
            }
        }

        var (table, entry, count) = (Read(24 + (2 * word), word), Read(34 + (3 * word), 2), Read(36 + (3 * word), 2));
        if (count == 0 || Read(32 + (3 * word), 2) != 0)
        {
            throw new InvalidDataException("it has no sections, or has been linked");
        }

        Require(table, entry * count);
        for (var i = 0UL; i < count; i++)
        {
            var header = (int)(table + (i * entry));
            if (Read(header + 4, 4) != (ulong)ElfSectionType.NoBits)
            {
                Require(Read(header + 8 + (2 * word), word), Read(header + 8 + (3 * word), word));
            }
        }
    }

    private byte[]? Section(string name)
    {
        if (elf.Sections.OfType<ElfStreamSection>().FirstOrDefault(section => section.Name.Value == name) is not { } found)
        {
            return null;
        }

        var bytes = new byte[found.Stream.Length];
        found.Stream.Position = 0;
        found.Stream.ReadExactly(bytes);
        return bytes;
    }

    // The library relocates only for x86-64. Names need just one kind, the same everywhere: a 32-bit offset into the strings.
    private void Relocate(byte[] info)
    {
        foreach (var table in elf.Sections.OfType<ElfRelocationTable>().Where(table => table.Info.Section?.Name.Value == ".debug_info"))
        {
            foreach (var entry in table.Entries)
            {
                var symbol = symbols[(int)entry.SymbolIndex];
                if (symbol.SectionLink.Section?.Name.Value != ".debug_str")
                {
                    continue;
                }

                var place = info.AsSpan((int)entry.Offset, 4);
                var stored = BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(place) : BinaryPrimitives.ReadUInt32LittleEndian(place);
                var value = (uint)symbol.Value + (table.IsRelocationWithAddends ? (uint)entry.Addend : stored);
                BinaryPrimitives.WriteUInt32LittleEndian(place, BigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
            }
        }
    }
}
