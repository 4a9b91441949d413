using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using FlightMonitor.Bridge.Results;
using FlightMonitor.Dsl.Text;

namespace FlightMonitor.Cli.Reports;

/// <summary>The command line that gives the same results again.</summary>
internal static class Reproduction
{
    /// <summary>The options that change no result. Leaving them out lets the same inputs give the same bytes.</summary>
    private static readonly string[] Incidental =
    [
        "--json",
        "--html",
        "--junit",
        "--csv",
        "--trace",
        "--explain",
        "--evidence",
        "--engine",
        "--verbose",
        "--record",
        "--events",
        "--smt",
    ];

    public static Provenance Of(ParseResult parsed, Judgement? judgement = null)
    {
        var incidental = parsed
            .CommandResult.Children.OfType<OptionResult>()
            .Where(option => Incidental.Contains(option.Option.Name))
            .SelectMany(option => option.Tokens)
            .ToList();
        var words = parsed
            .Tokens.Where(token =>
                token.Type == TokenType.Option
                    ? !Incidental.Contains(token.Value)
                    : token.Type != TokenType.DoubleDash && !incidental.Exists(other => ReferenceEquals(other, token))
            )
            .Select(token =>
                token.Type == TokenType.Argument && token.Value is ['-', _, ..] && Path.Exists(token.Value)
                    ? $"./{token.Value}"
                    : token.Value
            );
        judgement ??= new();
        return new(
            typeof(Reproduction).Assembly.GetName().Version!.ToString(3),
            string.Join(' ', words.Select(Quoted).Prepend("monitor")),
            judgement.FailOn,
            judgement.Strict
        );
    }

    private static string Quoted(string word) =>
        word != "" && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-./:,+@".Contains(c) || c == '=' && word[0] != '=') ? word
        : PlainText.Visible(word) == word ? $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"
        : $"$'{string.Concat(Encoding.UTF8.GetBytes(word).Select(b => b is >= 0x20 and < 0x7F and not (byte)'\'' and not (byte)'\\' ? $"{(char)b}" : $"\\{Convert.ToString(b, 8).PadLeft(3, '0')}"))}'";
}
