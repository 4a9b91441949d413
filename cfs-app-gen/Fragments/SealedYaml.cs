using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FlightMonitor.Dsl.Files;

namespace FlightMonitor.CfsAppGen.Fragments;

/// <summary>A file that stands alone, and so carries its own proof that nobody has edited it: a last line with its hash.</summary>
internal static partial class SealedYaml
{
    public static string Seal(string yaml) => $"{yaml}# sha256 of the lines above: {Hash(yaml)}\n";

    /// <summary>Whether this text was sealed, even if it has been edited since.</summary>
    public static bool WasSealed(string text) => text.Contains("\n# sha256 of the lines above: ", StringComparison.Ordinal);

    /// <summary>Refuses to go on when writing <paramref name="path"/> would lose someone's work.</summary>
    public static void RefuseIfEdited(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return;
        }

        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        if (LastLine().Match(text) is not { Success: true } seal || seal.Groups[1].Value != Hash(text[..seal.Index]))
        {
            throw new UserErrorException($"{path}: was edited, or was not written by this command. Move it away, or replace it with --force.");
        }
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [GeneratedRegex(@"# sha256 of the lines above: (\w+)\s*\z")]
    private static partial Regex LastLine();
}
