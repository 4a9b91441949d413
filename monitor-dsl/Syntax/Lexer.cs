using System.Globalization;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Syntax;

internal enum TokenKind
{
    Name,

    /// <summary>A keyword or a sign.</summary>
    Symbol,
    Literal,
    Text,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End, Scalar Value = default);

/// <summary>Ends the parsing of one expression. The offsets are within its text.</summary>
internal sealed class SyntaxException(int start, int end, string message, string help) : Exception(message)
{
    public int Start => start;

    public int End => end;

    public string Help => help;
}

/// <summary>Splits an expression into tokens, one at a time.</summary>
internal sealed class Lexer(string text)
{
    public static readonly IReadOnlySet<string> Keywords = new HashSet<string>
    {
        "if",
        "then",
        "else",
        "fby",
        "implies",
        "iff",
        "or",
        "xor",
        "and",
        "since",
        "until",
        "release",
        "not",
        "in",
        "for",
        "by",
        "where",
    };

    // Longest first.
    private static readonly string[] Signs =
    [
        "==>",
        "->",
        "++",
        "||",
        "&&",
        "==",
        "!=",
        "<=",
        ">=",
        "<<",
        ">>",
        "**",
        "..",
        .. "!<>|^&+-*/%~.,()[]=".Select(c => $"{c}"),
    ];

    private int at;

    public static bool IsName(string text) => text.Length > 0 && !char.IsAsciiDigit(text[0]) && text.All(IsNamePart);

    public Token Next()
    {
        Skip(char.IsWhiteSpace);
        var start = at;
        if (at == text.Length)
        {
            var last = text.TrimEnd().Length;
            return new(TokenKind.End, "", last, last);
        }

        var c = text[at];
        if (char.IsAsciiDigit(c) || c == '.' && char.IsAsciiDigit(Peek(1)))
        {
            return Number();
        }

        if (IsNamePart(c))
        {
            var word = Skip(IsNamePart);
            return word is "true" or "True" or "TRUE" or "false" or "False" or "FALSE"
                ? new(TokenKind.Literal, word, start, at, Scalar.Of(word.Length == 4))
                : new(Keywords.Contains(word) ? TokenKind.Symbol : TokenKind.Name, word, start, at);
        }

        if (c is '"' or '\'')
        {
            at = text.IndexOf(c, start + 1) + 1;
            return at > 0
                ? new(TokenKind.Text, text[(start + 1)..(at - 1)], start, at)
                : throw new SyntaxException(
                    start,
                    text.Length,
                    "this text has no closing quote",
                    $"End it with {c}. If it holds ' #', quote the whole value for YAML."
                );
        }

        var sign = Array.Find(Signs, sign => text.AsSpan(at).StartsWith(sign)) ?? throw Stray(c);
        at += sign.Length;
        return new(
            TokenKind.Symbol,
            sign switch
            {
                "==>" or "->" => "implies",
                "||" => "or",
                "&&" => "and",
                "!" => "not",
                _ => sign,
            },
            start,
            at
        );
    }

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    private SyntaxException Stray(char c) =>
        c switch
        {
            >= '\u2018' and <= '\u201F' or '\u00AB' or '\u00BB' => new(
                at,
                at + 1,
                $"{c} is a typographic quote",
                "Write a straight quote, \" or '."
            ),
            >= '\u2010' and <= '\u2015' or '\u2212' => new(at, at + 1, $"{c} is a typographic dash", "Write a plain minus, -."),
            '\u2264' or '\u2265' or '\u2260' => new(at, at + 1, $"'{c}' is no operator", "Write <=, >= or !=."),
            '?' or ':' => new(at, at + 1, $"'{c}' is no operator", "Write a choice as 'if c then a else b'."),
            '#' => new(at, at + 1, "a comment cannot stand inside an expression", "Move it above the entry."),
            _ => new(
                at,
                at + 1,
                $"'{c}' (U+{(int)c:X4}) has no meaning in an expression",
                "Remove it. Names are ASCII letters, digits and '_'."
            ),
        };

    private Token Number()
    {
        var start = at;
        if (text[at] == '0' && char.ToLowerInvariant(Peek(1)) is ('x' or 'b') and var radix)
        {
            at += 2;
            var style = radix == 'x' ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowBinarySpecifier;
            return Integer(start, Skip(IsNamePart), style);
        }

        Skip(char.IsAsciiDigit);
        var whole = at;
        if (Peek(0) == '.' && Peek(1) != '.')
        {
            at++;
            Skip(char.IsAsciiDigit);
        }

        if (Peek(0) is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            at += 2;
            Skip(char.IsAsciiDigit);
        }

        var digits = text[start..at];
        var unit = Skip(c => IsNamePart(c) || c is '\u00B5' or '\u03BC');
        if (unit.Length > 0)
        {
            return Duration(start, digits, unit);
        }

        if (at == whole)
        {
            return Integer(start, digits, NumberStyles.None);
        }

        var real = double.Parse(digits, CultureInfo.InvariantCulture);
        return double.IsFinite(real)
            ? new(TokenKind.Literal, digits, start, at, Scalar.OfReal(ScalarType.Double, real))
            : throw new SyntaxException(start, at, "this number is too large for a double", "Write a smaller one, or 'inf'.");
    }

    private Token Integer(int start, string digits, NumberStyles style) =>
        ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out var value)
            ? new(TokenKind.Literal, text[start..at], start, at, Scalar.OfInteger(ScalarType.UInt64, value))
            : throw new SyntaxException(
                start,
                at,
                "this is no integer of at most 64 bits",
                "Check its digits, or write a decimal such as 1e20."
            );

    private Token Duration(int start, string digits, string unit)
    {
        var scale =
            Units.MicrosecondsIn(unit)
            ?? throw new SyntaxException(
                at - unit.Length,
                at,
                $"'{unit}' is no unit of time",
                "A duration ends in us, ms, s, min or h; other numbers take no suffix."
            );
        if (!decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) || amount > long.MaxValue / scale)
        {
            throw new SyntaxException(start, at, "this duration is too long", "A duration is at most 2^63 - 1 microseconds.");
        }

        return decimal.IsInteger(amount * scale)
            ? new(TokenKind.Literal, text[start..at], start, at, new(ScalarType.Duration, (long)(amount * scale)))
            : throw new SyntaxException(start, at, "this duration is no whole number of microseconds", "Round it to a microsecond.");
    }

    private char Peek(int ahead) => at + ahead < text.Length ? text[at + ahead] : '\0';

    private string Skip(Func<char, bool> belongs)
    {
        var start = at;
        while (at < text.Length && belongs(text[at]))
        {
            at++;
        }

        return text[start..at];
    }
}
