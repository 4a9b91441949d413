using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>An atom or a list in a solver's answer.</summary>
internal sealed partial record SExpression(string? Atom, IReadOnlyList<SExpression> Items)
{
    /// <summary>The value of each constant in a model, however the solver wraps its definitions.</summary>
    public static Dictionary<string, SExpression> ReadModel(string text)
    {
        Dictionary<string, SExpression> model = [];
        Stack<List<SExpression>> open = new(
            [
                [],
            ]
        );
        foreach (var token in Tokens().Matches(text).Select(match => match.Value))
        {
            if (token == "(")
            {
                open.Push([]);
            }
            else if (token != ")")
            {
                open.Peek().Add(new(token.Trim('|'), []));
            }
            else if (open.Count > 1)
            {
                var items = open.Pop();
                open.Peek().Add(new(null, items));
                if (items is [{ Atom: "define-fun" }, { Atom: { } name }, { Items: [] }, _, var value])
                {
                    model[name] = value;
                }
            }
        }

        return model;
    }

    /// <summary>An integer or a real; null if it is written in any other way.</summary>
    public Rational? Number =>
        Items switch
        {
            [] => Atom is not null && Decimal().IsMatch(Atom) ? Rational.Parse(Atom.TrimEnd('?')) : null,
            [{ Atom: "-" }, { Number: { } size }] => -size,
            [{ Atom: "/" }, { Number: { } top }, { Number: { Top.IsZero: false } bottom }] => top / bottom,
            _ => null,
        };

    /// <summary>A bit-vector, unsigned.</summary>
    public ulong? Bits =>
        this switch
        {
            { Atom: ['#', 'b', .. var digits] } when ulong.TryParse(digits, NumberStyles.AllowBinarySpecifier, null, out var bits) => bits,
            { Atom: ['#', 'x', .. var digits] } when ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var bits) => bits,
            { Items: [{ Atom: "_" }, { Atom: ['b', 'v', .. var digits] }, _] } when ulong.TryParse(digits, out var bits) => bits,
            _ => null,
        };

    public static string Of(BigInteger value) => value < 0 ? $"(- {-value})" : $"{value}";

    public static string Of(Rational value) =>
        value.Top < 0 ? $"(- {Of(-value)})"
        : value.Bottom.IsOne ? $"{value.Top}.0"
        : $"(/ {value.Top}.0 {value.Bottom}.0)";

    [GeneratedRegex("""[()]|\|[^|]*\||"[^"]*"|[^\s()]+""")]
    private static partial Regex Tokens();

    // Z3 marks a decimal that it has cut short.
    [GeneratedRegex(@"^-?[0-9]+(\.[0-9]+)?\??$")]
    private static partial Regex Decimal();
}
