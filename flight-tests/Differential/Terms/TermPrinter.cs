namespace FlightMonitor.Tests.Differential.Terms;

/// <summary>Spells a term with no more parentheses than the table of precedence asks for, so that the parser is tested too.</summary>
internal static class TermPrinter
{
    private const int Tightest = 20;

    public static string Print(Term term, int least = 0) => Spell(term) is var (text, level) && level < least ? $"({text})" : text;

    /// <summary>A value as an expression of exactly its sort.</summary>
    public static string Constant(Value value) =>
        value.Sort.Family switch
        {
            Family.Array => $"[{string.Join(", ", value.Parts.Select(Constant))}]",
            Family.Struct => Fields(value.Sort, value.Parts.Select(Constant)),
            _ => value.Sort.IsNumber ? $"{value.Sort.Name}({Literal(value)})" : Literal(value),
        };

    public static string Literal(Value value) =>
        value.Sort.Family switch
        {
            Family.Enum => $"Mode.{value}",
            Family.Duration => Duration((long)value.Whole),
            Family.Real => $"{value}".AsSpan().ContainsAny('.', 'E') ? $"{value}".Replace('E', 'e') : $"{value}.0",
            _ => value.Whole > 9 && value.Whole % 4 == 3 ? $"0x{(ulong)value.Whole:X}" : $"{value}",
        };

    public static string Duration(long us) =>
        us % 1_000_000 == 0 ? $"{us / 1_000_000}s"
        : us % 1000 == 0 ? $"{us / 1000}ms"
        : $"{us}us";

    private static (string Text, int Level) Spell(Term term)
    {
        var args = term.Args;
        return term.Op switch
        {
            "WIDEN" => Spell(args[0]),
            "LITERAL" or "CONSTANT" when term.Name != "" => (term.Name, Tightest),
            "FOLDED" => ($"({term.Name})", Tightest),
            "NAME" or "INDEX" => (term.Name, Tightest),
            "INPUT" => (Slot(term), Tightest),
            "fresh" or "seen" or "age" => ($"{term.Op}({Slot(term)})", Tightest),
            "step" or "time" or "at_end" => (term.Op, Tightest),
            "LITERAL" => (Literal(term.Value!), 14),
            "CONSTANT" => (Constant(term.Value!), term.Sort == Sort.Duration ? 14 : Tightest),
            "CAST" => ($"{term.Sort.Name}({Print(args[0])})", Tightest),
            "CALL" => ($"{term.Name}({List(args)})", Tightest),
            "BUILD" => (term.Sort.Family == Family.Array ? $"[{List(args)}]" : Fields(term.Sort, args.Select(arg => Print(arg))), Tightest),
            "FIELD" => ($"{Print(args[0], Tightest)}.f{term.Number}", Tightest),
            "ELEMENT" => ($"{Print(args[0], Tightest)}[{Print(args[1])}]", Tightest),
            "with" when term.Number >= 0 => ($"with({Print(args[0])}, f{term.Number} = {Print(args[1])})", Tightest),
            "drop" => ($"drop({term.Number}, {Print(args[0])})", Tightest),
            "held" => ($"held({Print(args[0])}, {Bound(term.Window!, term.Window!.From)})", Tightest),
            "if" => ($"if {Print(args[0], 1)} then {Print(args[1], 1)} else {Print(args[2])}", 0),
            "++" => ($"[{List(args.Skip(1))}] ++ {Print(args[0], 1)}", 1),
            "fby" => Infix(1, 2, 1),
            "implies" or "iff" => Infix(2, 3, 2),
            "or" or "xor" => Infix(3, 3, 4),
            "and" => Infix(4, 4, 5),
            "since" when Interval(term) == "" && Print(args[1], 6)[0] == '[' => ($"{Print(args[0], 6)} since ({Print(args[1])})", 5),
            "since" or "until" or "release" => Infix(5, 6, 6),
            "not" => ($"not {Print(args[0], 6)}", 6),
            "==" or "!=" or "<" or "<=" or ">" or ">=" => Infix(7, 8, 8),
            "BETWEEN" => ($"{Print(args[0], 8)} <= {Print(args[1], 8)} < {Print(args[2], 8)}", 7),
            "in" => ($"{Print(args[0], 8)} in [{List(args.Skip(1))}]", 7),
            "|" => Infix(8, 8, 9),
            "^" => Infix(9, 9, 10),
            "&" => Infix(10, 10, 11),
            "<<" or ">>" => Infix(11, 11, 12),
            "+" or "-" => Infix(12, 12, 13),
            "*" or "/" or "%" => Infix(13, 13, 14),
            "NEGATE" => ($"-{Print(args[0], 15)}", 14),
            "~" => ($"~{Print(args[0], 14)}", 14),
            _ when term.Loops.Count > 0 => ($"{term.Op}({Print(args[0])}{string.Concat(term.Loops.Select(Clause))})", Tightest),
            _ => ($"{Word(term)}{Interval(term)}({List(term.Window is null ? args : args.Take(1))})", Tightest),
        };

        (string, int) Infix(int level, int left, int right) =>
            ($"{Print(args[0], left)} {Word(term)}{Interval(term)} {Print(args[1], right)}", level);
    }

    private static string Word(Term term) => term.Name == "" ? term.Op : term.Name;

    private static string Clause(Loop loop) => $" for {loop.Index} in {loop.From}..{loop.ToIndex ?? $"{loop.To}"}";

    private static string Slot(Term term) => term.Args.Count > 0 ? $"{term.Name}[{Print(term.Args[0])}]" : term.Name;

    private static string List(IEnumerable<Term> terms) => string.Join(", ", terms.Select(term => Print(term)));

    private static string Fields(Sort sort, IEnumerable<string> parts) =>
        $"{sort.Name}({string.Join(", ", parts.Select((part, i) => $"f{i} = {part}"))})";

    private static string Bound(Window window, long? bound) =>
        bound is null ? "inf"
        : window.Measure == Measure.Time ? Duration(bound.Value)
        : $"{bound}";

    private static string Stretch(Window window) =>
        window.Stretch is not { } index ? ""
        : window.Measure == Measure.Time ? $" + {index} * 100ms"
        : $" + {index}";

    private static string Interval(Term term) =>
        term.Window switch
        {
            null or { Measure: Measure.Steps, From: 0, To: null } => "",
            var window =>
                $"[{Bound(window, window.From)}, {Bound(window, window.To)}{Stretch(window)}{(window.Measure == Measure.Clock ? $" by {Print(term.Args[^1])}" : "")}]",
        };
}
