using System.Security.Cryptography;
using System.Text;
using FlightMonitor.Dsl.Files;
using FlightMonitor.Dsl.Text;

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
        var (encoding, mark) = Encodings.ShownBy(content) ?? (Encoding.UTF8, 0);
        IsLegacyEncoding = encoding == Encoding.UTF8 && !System.Text.Unicode.Utf8.IsValid(content);
        return (IsLegacyEncoding ? Encodings.Legacy : encoding).GetString(content[mark..]);
    }
}
