using FlightMonitor.CodegenC.Naming;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>The small static functions that make each operation total in C. Only those that a monitor uses are printed.</summary>
internal sealed class CHelpers(CUnit unit)
{
    private readonly OrderedDictionary<string, string> definitions = [];

    /// <summary>Each after those that it calls.</summary>
    public IEnumerable<string> Definitions => definitions.Values;

    private CNames Names => unit.Names;

    private string Site => $"{Names.State} *state, uint32_t site";

    public string Fault() =>
        Define(
            "fault",
            "Counts a fault. The header lists the sites.",
            "void",
            Site,
            () =>
                """
                if (state->faults < UINT32_MAX)
                {
                    state->faults++;
                }
                if (state->faults_at[site] < UINT32_MAX)
                {
                    state->faults_at[site]++;
                }
                """
        );

    /// <summary>
    /// An operation that can fault. If <paramref name="counts"/>, it takes the state and a site first. A divisor is guarded by its
    /// sign, because a static analyser's intervals cannot leave out a 0 in their middle.
    /// </summary>
    public string Checked(Op op, ScalarType type, bool counts)
    {
        var (t, u, least) = (Stored(type), $"uint{type.Bits}_t", $"INT{type.Bits}_MIN");
        var (purpose, fails, result) = op switch
        {
            Op.Add => ("a + b", $"(b > 0) ? (a > (INT{type.Bits}_MAX - b)) : (a < ({least} - b))", $"({t})(({u})a + ({u})b)"),
            Op.Subtract => ("a - b", $"(b < 0) ? (a > (INT{type.Bits}_MAX + b)) : (a < ({least} + b))", $"({t})(({u})a - ({u})b)"),
            Op.Multiply when type.Bits == 32 => (
                "a * b",
                "(((int64_t)a * b) < INT32_MIN) || (((int64_t)a * b) > INT32_MAX)",
                $"({t})(({u})a * ({u})b)"
            ),
            Op.Multiply => (
                "a * b",
                $"((a > 0) || (a < -1)) ? ((({t})(({u})a * ({u})b) / a) != b) : ((a == -1) && (b == {least}))",
                $"({t})(({u})a * ({u})b)"
            ),
            Op.Negate => ("-a", $"a == {least}", $"({t})(0u - ({u})a)"),
            Op.Abs => ("The size of a", $"a == {least}", $"(a < 0) ? ({t})(0u - ({u})a) : a"),
            Op.Divide when type.IsSigned => (
                "a / b",
                $"(b == 0) || ((b == -1) && (a == {least}))",
                $"((b > 0) || (b < -1)) ? (a / b) : ((b == 0) ? 0 : ({t})(0u - ({u})a))"
            ),
            Op.Divide => ("a / b", "b == 0u", "(b == 0u) ? 0u : (a / b)"),
            _ => ("a % b", "b == 0", type.IsSigned ? "((b > 0) || (b < -1)) ? (a % b) : 0" : "(b == 0u) ? 0u : (a % b)"),
        };
        var operands = op is Op.Negate or Op.Abs ? $"{t} a" : $"{t} a, {t} b";
        return Define(
            $"{(counts ? "" : "uncounted_")}{Suffixed(op, type)}",
            $"{purpose}, {(op is Op.Divide or Op.Remainder ? "or 0 if b is" : "wrapped")}.",
            t,
            counts ? $"{Site}, {operands}" : operands,
            () => (counts ? $"if ({fails})\n{{\n    {Fault()}(state, site);\n}}\n" : "") + $"return {result};"
        );
    }

    /// <summary>An operation that cannot fault, and that no C operator does safely or without a warning.</summary>
    public string Total(Op op, ScalarType type)
    {
        var (t, u) = (Stored(type), type.Bits == 64 ? "uint64_t" : "uint32_t");
        var orNaN = type.IsFloating ? " || (a != a)" : "";
        var (purpose, operands, result) = op switch
        {
            Op.Min => ($"The lesser{(type.IsFloating ? ", or NaN if either is" : "")}.", $"{t} a, {t} b", $"((a <= b){orNaN}) ? a : b"),
            Op.Max => ($"The greater{(type.IsFloating ? ", or NaN if either is" : "")}.", $"{t} a, {t} b", $"((a >= b){orNaN}) ? a : b"),
            Op.Abs => ("The size of a, which is not the least value.", $"{t} a", "(a < 0) ? -a : a"),
            Op.Sign => (
                "1, -1, or a itself.",
                $"{t} a",
                type.IsSigned || type.IsFloating ? $"(a > 0) ? ({t})1 : ((a < 0) ? ({t})-1 : a)" : $"(a > 0u) ? ({t})1 : a"
            ),
            Op.Complement => ("Every bit turned over.", $"{t} a", $"({t})~a"),
            Op.IsNaN => ("Only NaN differs from itself.", $"{t} a", "a != a"),
            Op.IsFinite => ("An infinity less itself is NaN.", $"{t} a", $"(a - a) == ({t})0"),
            Op.ShiftLeft => (
                "a << n, or 0 if n is out of range.",
                $"{t} a, uint64_t n",
                $"(n < {type.Bits}u) ? ({t})(({u})a << n) : ({t})0"
            ),
            Op.ShiftRight when type.IsSigned => (
                "a >> n, filling with the sign.",
                $"{t} a, uint64_t n",
                $"({t})((n < {type.Bits}u) ? ((a < 0) ? ~(~a >> n) : (a >> n)) : ((a < 0) ? -1 : 0))"
            ),
            Op.ShiftRight => (
                "a >> n, or 0 if n is out of range.",
                $"{t} a, uint64_t n",
                $"({t})((n < {type.Bits}u) ? (({u})a >> n) : 0u)"
            ),
            _ => ("A comparison whose result a compiler might foresee, and warn of.", $"{t} a, {t} b", $"a {op.Spelling()} b"),
        };
        return Define(
            $"{(op == Op.Abs ? "safe_" : "")}{Suffixed(op, type)}",
            purpose,
            op.GivesBool() ? "bool" : t,
            operands,
            () => $"return {result};"
        );
    }

    public string Saturate(ScalarType type)
    {
        var (t, limit) = (Stored(type), $"{(type.IsSigned ? "" : "U")}INT{type.Bits}");
        return Define(
            $"to_{type.Kind.ToString().ToLowerInvariant()}",
            "Truncates and saturates; NaN gives 0.",
            t,
            "double x",
            () =>
                $$"""
                if (x != x)
                {
                    return 0;
                }
                if ((x > {{type.Least}}.0) && (x < {{type.Greatest + 1}}.0))
                {
                    return ({{t}})x;
                }
                return (x > 0.0) ? ({{t}}){{limit}}_MAX : ({{t}}){{(type.IsSigned ? $"{limit}_MIN" : "0u")}};
                """
        );
    }

    /// <summary>GCC looks through such a cast of a narrow signed value in a sum, and then warns of a conversion that is not there.</summary>
    public string Wrap() => Define("wrap_uint32", "x modulo 2 to the 32nd.", "uint32_t", "int64_t x", () => "return (uint32_t)x;");

    public string Read(ScalarType type, ByteOrder order)
    {
        var (t, size) = (Stored(type), type.WireSize);
        var isNative = order == ByteOrder.Native || size == 1;
        var bits = size == 8 ? "uint64_t" : "uint32_t";
        var bytes = Enumerable.Range(0, size).Select(i => $"(({bits})at[{i}] << {8 * (order == ByteOrder.Big ? size - 1 - i : i)})");
        return Define(
            $"read_{type.Kind}{(isNative ? "" : $"_{order}")}".ToLowerInvariant(),
            $"A {type} at any address, in {(isNative ? "this machine's" : $"{order.ToString().ToLowerInvariant()}-endian")} byte order.",
            t,
            "const uint8_t *at",
            () =>
                (
                    isNative
                        ? ""
                        : $"const uint{type.Bits}_t bits = (uint{type.Bits}_t)({string.Join("\n    | ", bytes.Chunk(4).Select(line => string.Join(" | ", line)))});\n"
                ) + $"{t} value;\n\n(void)memcpy(&value, {(isNative ? "at" : "&bits")}, sizeof value);\nreturn value;"
        );
    }

    public string TextMatches() =>
        Define(
            "text_matches",
            "Whether a text field, which ends at a zero or at its size, is or contains the wanted bytes.",
            "bool",
            "const uint8_t *text, size_t size, const uint8_t *wanted, size_t count, bool whole",
            () =>
                """
                size_t length = 0u;
                bool found = false;

                while ((length < size) && (text[length] != 0u))
                {
                    length++;
                }
                for (size_t start = 0u; (start + count) <= length; start++)
                {
                    size_t same = 0u;

                    for (size_t at = start; (at < size) && (same < count) && (text[at] == wanted[same]); at++)
                    {
                        same++;
                    }
                    found = found || (same == count);
                }
                return found && (!whole || (length == count));
                """
        );

    private static string Stored(ScalarType type) => type.IsIntegral ? CNames.Stored(type) : type.Name;

    private static string Suffixed(Op op, ScalarType type) =>
        string.Concat(
                op.ToString().Replace("NaN", "Nan", StringComparison.Ordinal).Select((c, i) => i > 0 && char.IsUpper(c) ? $"_{c}" : $"{c}")
            )
            .ToLowerInvariant() + $"_{type.Kind.ToString().ToLowerInvariant()}";

    private string Define(string wanted, string purpose, string result, string parameters, Func<string> body)
    {
        var name = Names.Global(wanted, (typeof(CHelpers), wanted));
        if (!definitions.ContainsKey(name))
        {
            var lines = body().Split('\n').Select(line => line.Length == 0 ? "" : $"    {line}");
            definitions[name] = $"/* {purpose} */\nstatic inline {result} {name}({parameters})\n{{\n{string.Join('\n', lines)}\n}}";
        }

        return name;
    }
}
