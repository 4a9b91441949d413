using System.Security.Cryptography;
using System.Text;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.Dsl.Source;

/// <summary>A spec's text, whatever encoding and line ends it was saved with.</summary>
internal sealed class SourceFile
{
    private readonly byte[] bytes;
    private int[]? lineStarts;

    public SourceFile(string path, byte[] bytes)
    {
        Path = path;
        this.bytes = bytes;
        Text = Decode(bytes).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    public SourceFile(string path, string text)
        : this(path, Encoding.UTF8.GetBytes(text)) { }

    /// <summary>As the user named it; for a built-in file, its name.</summary>
    public string Path { get; }

    public string Text { get; }

    public bool IsBuiltIn { get; init; }

    /// <summary>Whether the bytes were not Unicode, and were read as Windows-1252.</summary>
    public bool IsLegacyEncoding { get; private set; }

    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private int[] LineStarts => lineStarts ??= [0, .. Enumerable.Range(0, Text.Length).Where(i => Text[i] == '\n').Select(i => i + 1)];

    public static SourceFile Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw new UserErrorException($"{path}: this is a folder, not a spec file");
        }

        try
        {
            using var file = File.OpenRead(path);
            using var content = new MemoryStream();
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0;)
            {
                content.Write(block, 0, count);
                if (content.Length > Limits.FileBytes)
                {
                    throw new UserErrorException($"{path}: a spec may hold at most {Limits.FileBytes >> 20} MB; is this a log?");
                }
            }

            return new(path, content.ToArray());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = e is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "no such file" : e.Message;
            throw new UserErrorException($"{path}: {cause}", e);
        }
    }

    /// <summary>The line and column of an offset, both from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        var found = Array.BinarySearch(LineStarts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + 1, offset - LineStarts[line] + 1);
    }

    public string LineText(int line) => Text[LineStarts[line - 1]..(line < LineStarts.Length ? LineStarts[line] - 1 : Text.Length)];

    private string Decode(ReadOnlySpan<byte> content)
    {
        (Encoding Encoding, int Mark) marked = content switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };
        IsLegacyEncoding = marked.Encoding == Encoding.UTF8 && !System.Text.Unicode.Utf8.IsValid(content);
        var encoding = IsLegacyEncoding ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : marked.Encoding;
        return encoding.GetString(content[marked.Mark..]);
    }
}
