using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Syntax;

/// <summary>Parses one expression by precedence climbing.</summary>
internal sealed class ExpressionParser
{
    private readonly YamlText source;
    private readonly Lexer lexer;
    private Token token;
    private Token ahead;
    private int lastEnd;
    private int nesting;

    // The height of the tallest tree finished so far inside the expression being parsed.
    private int height;

    private ExpressionParser(YamlText source)
    {
        this.source = source;
        lexer = new(source.Text);
        token = lexer.Next();
        ahead = lexer.Next();
    }

    private enum Level
    {
        None,
        Delay,
        Implies,
        Or,
        And,
        Since,
        Not,
        Compare,
        BitOr,
        BitXor,
        BitAnd,
        Shift,
        Add,
        Multiply,
        Negate,
        Power,
    }

    private Level InfixLevel =>
        token.Kind != TokenKind.Symbol
            ? Level.None
            : token.Text switch
            {
                "fby" or "++" => Level.Delay,
                "implies" or "iff" => Level.Implies,
                "or" or "xor" => Level.Or,
                "and" => Level.And,
                "since" or "until" or "release" => Level.Since,
                "==" or "!=" or "<" or "<=" or ">" or ">=" or "in" => Level.Compare,
                "|" => Level.BitOr,
                "^" => Level.BitXor,
                "&" => Level.BitAnd,
                "<<" or ">>" => Level.Shift,
                "+" or "-" => Level.Add,
                "*" or "/" or "%" => Level.Multiply,
                "**" => Level.Power,
                _ => Level.None,
            };

    /// <summary>The expression that a value spells. A YAML list is an array.</summary>
    public static ExpressionSyntax Parse(YamlValue value, DiagnosticBag diagnostics) =>
        value is YamlList list
            ? new ListSyntax(list.Span, [.. list.Items.Select(item => Parse(item, diagnostics))])
            : Parse(value, diagnostics, allowsWhere: false).Value;

    public static BindingSyntax ParseBinding(YamlValue value, DiagnosticBag diagnostics) => Parse(value, diagnostics, allowsWhere: true);

    private static BindingSyntax Parse(YamlValue value, DiagnosticBag diagnostics, bool allowsWhere)
    {
        if (value is YamlText text)
        {
            try
            {
                return new ExpressionParser(text).Whole(allowsWhere);
            }
            catch (SyntaxException e)
            {
                var rest = text.Span.File.Text.AsSpan(text.Span.End).TrimStart(' ');
                var wasCut = text.IsPlain && e.End == text.Text.Length && rest.StartsWith("#");
                diagnostics.Error(
                    text.SpanOf(e.Start, e.End),
                    e.Message,
                    wasCut ? $"{e.Help} YAML cuts a value at ' #': quote it if that is part of it." : e.Help
                );
            }
        }
        else if (value is not YamlBroken)
        {
            diagnostics.Error(value.Span, "an expression is needed here, and YAML reads this as a map or a list", YamlRepair.QuoteIt);
        }

        return new(new BrokenSyntax(value.Span), null);
    }

    private BindingSyntax Whole(bool allowsWhere)
    {
        var whole = new BindingSyntax(Expression(), allowsWhere && Take("where") ? Expression() : null);
        return token.Kind == TokenKind.End
            ? whole
            : throw Unexpected("an operator or the end", "Join the two parts with an operator, or remove one.");
    }

    private ExpressionSyntax Expression(Level least = Level.Delay)
    {
        if (++nesting > Limits.Nesting)
        {
            throw TooDeep($"is nested more than {Limits.Nesting} deep");
        }

        var (start, beside) = (token.Start, height);
        height = 0;
        var left = Prefixed();
        for (Level level; (level = InfixLevel) >= least;)
        {
            left = level == Level.Compare ? Comparison(start, left) : Infix(start, left, level);
            Grow();
        }

        height = Math.Max(beside, height + 1);
        nesting--;
        return left;
    }

    private InfixSyntax Infix(int start, ExpressionSyntax left, Level level)
    {
        var name = Advance().Text;
        var interval = level == Level.Since && Take("[") ? Interval(lastEnd - 1, Expression()) : null;
        var right = Expression(level is Level.Delay or Level.Implies or Level.Power ? level : level + 1);
        return level == Level.Since && InfixLevel == Level.Since
            ? throw new SyntaxException(
                token.Start,
                token.End,
                $"'{name}' and '{token.Text}' do not chain",
                "Put brackets around one of them."
            )
            : new(From(start), name, left, right, interval);
    }

    private ComparisonSyntax Comparison(int start, ExpressionSyntax first)
    {
        List<ExpressionSyntax> operands = [first];
        List<string> operators = [];
        while (InfixLevel == Level.Compare)
        {
            operators.Add(Advance().Text);
            operands.Add(Expression(Level.BitOr));
            Grow();
        }

        return new(From(start), operands, operators);
    }

    private ExpressionSyntax Prefixed()
    {
        var start = token.Start;
        if (Take("if"))
        {
            var condition = Expression();
            Expect("then", "Write 'if c then a else b'.");
            var then = Expression();
            Expect("else", "An 'if' needs both branches.");
            var otherwise = Expression();
            return new IfSyntax(From(start), condition, then, otherwise);
        }

        if (Is("not") || Is("-") || Is("~") || Is("+"))
        {
            var name = Advance().Text;
            var operand = Expression(name == "not" ? Level.Not : Level.Negate);
            return new PrefixSyntax(From(start), name, operand);
        }

        var value = Primary();
        while (Is(".") || Is("[") || Is("(") && value is NameSyntax)
        {
            value = Postfix(start, value);
            Grow();
        }

        return value;
    }

    private ExpressionSyntax Postfix(int start, ExpressionSyntax target)
    {
        if (Take("."))
        {
            var member = Name(keywordsToo: true);
            return new MemberSyntax(From(start), target, member);
        }

        var open = token.Start;
        if (!Take("["))
        {
            return Call(start, (NameSyntax)target, null);
        }

        var first = Expression();
        if (target is NameSyntax callee && (Is(",") || Is("..")))
        {
            return Call(start, callee, Interval(open, first));
        }

        Expect("]", "Close the index with ']'.");
        return new IndexSyntax(From(start), target, first);
    }

    private IntervalSyntax Interval(int open, ExpressionSyntax low)
    {
        const string Help = "An interval is written [0, 5], [0, 5s] or [0, 5 by clk].";
        Expect(",", Help);
        var high = Expression();
        var clock = Take("by") ? Expression() : null;
        Expect("]", Help);
        return new(From(open), low, high, clock);
    }

    private ExpressionSyntax Call(int start, NameSyntax callee, IntervalSyntax? interval)
    {
        Expect("(", $"Put the operand in brackets: {callee.Name}[a, b](p).");
        var arguments = Separated(
            ")",
            () =>
            {
                var name = ahead is { Kind: TokenKind.Symbol, Text: "=" } ? Name(keywordsToo: true) : null;
                _ = name is not null && Take("=");
                return new ArgumentSyntax(name, Expression());
            }
        );
        List<ForSyntax> clauses = [];
        while (arguments is [{ Name: null }] && interval is null && Take("for"))
        {
            const string Help = "Write 'for i in 0..N'.";
            var variable = Name(keywordsToo: false);
            Expect("in", Help);
            var from = Expression();
            Expect("..", Help);
            clauses.Add(new(variable, from, Expression()));
            Grow();
        }

        Expect(")", $"Close the call of '{callee.Name}' with ')'.");
        return clauses.Count > 0
            ? new ComprehensionSyntax(From(start), callee, arguments[0].Value, clauses)
            : new CallSyntax(From(start), callee, interval, arguments);
    }

    private ExpressionSyntax Primary()
    {
        var start = token.Start;
        if (Take("("))
        {
            var inner = Expression();
            Expect(")", "Close the bracket with ')'.");
            return inner;
        }

        if (Take("["))
        {
            var items = Separated("]", () => Expression());
            Expect("]", "Close the array with ']'.");
            return new ListSyntax(From(start), items);
        }

        if (token.Kind is TokenKind.Symbol or TokenKind.End)
        {
            throw Unexpected("a value", "Write a name, a number or an expression here.");
        }

        var first = Advance();
        return first.Kind switch
        {
            TokenKind.Literal => new LiteralSyntax(From(start), first.Value),
            TokenKind.Text => new TextSyntax(From(start), first.Text),
            _ => new NameSyntax(From(start), first.Text),
        };
    }

    private List<T> Separated<T>(string close, Func<T> item)
    {
        List<T> items = [];
        while (!Is(close) && (items.Count == 0 || Take(",")) && !Is(close))
        {
            items.Add(item());
        }

        return items;
    }

    private NameSyntax Name(bool keywordsToo)
    {
        if (token.Kind != TokenKind.Name && !(keywordsToo && token.Kind != TokenKind.Text && Lexer.IsName(token.Text)))
        {
            throw Unexpected("a name", "A name is letters, digits and '_'.");
        }

        var name = Advance();
        return new(From(name.Start), name.Text);
    }

    private void Grow()
    {
        if (++height > Limits.ExpressionHeight)
        {
            throw TooDeep($"chains more than {Limits.ExpressionHeight} operators");
        }
    }

    private SyntaxException TooDeep(string how) =>
        new(token.Start, token.End, $"this expression {how}", "Name some of its parts as streams.");

    private SyntaxException Unexpected(string wanted, string help) =>
        new(
            token.Start,
            token.End,
            $"expected {wanted}, but found {(token.Kind == TokenKind.End ? "the end of the expression" : $"'{source.Text[token.Start..token.End]}'")}",
            token.Text switch
            {
                "=" => "Write '==' to compare.",
                "us" or "ms" or "s" or "min" or "h" => "Write a duration with no space, as in 3s.",
                "AND" or "OR" or "NOT" or "IMPLIES" => $"Write '{token.Text.ToLowerInvariant()}'.",
                "," when nesting == 0 => "Write a decimal with a point, as in 1.5.",
                _ => help,
            }
        );

    private void Expect(string symbol, string help)
    {
        if (!Take(symbol))
        {
            throw Unexpected($"'{symbol}'", help);
        }
    }

    private bool Is(string symbol) => token.Kind == TokenKind.Symbol && token.Text == symbol;

    private bool Take(string symbol) => Is(symbol) && Advance().Kind == TokenKind.Symbol;

    private Token Advance()
    {
        var taken = token;
        (lastEnd, token, ahead) = (taken.End, ahead, lexer.Next());
        return taken;
    }

    private SourceSpan From(int start) => source.SpanOf(start, lastEnd);
}
