using FlightMonitor.CodegenC.Printing;

namespace FlightMonitor.CodegenC.Files;

/// <summary>Prints NAME.c: what it demands of the compiler, its tables and helpers, and its functions.</summary>
internal sealed class SourceFileWriter(CUnit unit)
{
    private const string RefuseFastMath = """
        #if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
        #error "A monitor needs IEEE 754 arithmetic, or it may miss a NaN: compile this file without -ffast-math and its parts."
        #endif
        """;

    private const string ExactFloats = """
        /* Each operation rounds once, to its own type, as it does in a replay and in a proof. */
        #include <float.h>
        #if defined(FLT_EVAL_METHOD) && (FLT_EVAL_METHOD != 0) && (FLT_EVAL_METHOD != 16)
        #error "Floats are computed with extra precision here. On 32-bit x86, add -msse2 -mfpmath=sse."
        #endif
        #if defined(__clang__)
        #pragma STDC FP_CONTRACT OFF
        #elif defined(__GNUC__) && (defined(__FP_FAST_FMA) || defined(__FP_FAST_FMAF))
        #pragma GCC optimize("fp-contract=off")
        #endif
        """;

    public string Write()
    {
        // The functions are printed first, since that finds the tables, helpers and headers that they need.
        var functions = new CWriter();
        unit.Functions.ForEach(function => new FunctionWriter(unit, function, functions).Write());
        new ShapeWriter(unit, functions).Define();
        var tables = new CWriter();
        foreach (var (table, name) in unit.Tables)
        {
            tables.Gap();
            tables.Line(
                $"static const {unit.Types.Declaration(table.Type, name)} = {new CExpressions(unit, _ => "").Initialiser(table.Content)};"
            );
        }

        unit.Types.Use(unit.Program.Storage.State.Type);
        var output = new CWriter();
        output.Comment(HeaderWriter.Origin(unit.Program));
        string[] parts =
        [
            RefuseFastMath,
            unit.UsesFloats ? ExactFloats : "",
            $"#include \"{unit.Names.HeaderFile}\"\n\n{(unit.UsesMathLibrary ? "#include <math.h>\n" : "")}#include <stddef.h>\n#include <string.h>",
            Assertions(),
            tables.ToString(),
            .. unit.Helpers.Definitions,
            functions.ToString(),
        ];
        output.Lines(string.Join("\n\n", parts.Where(part => part.Length > 0).Select(part => part.TrimEnd('\n'))));
        return output.ToString();
    }

    private string Assertions()
    {
        var output = new CWriter();
        output.Comment("What C leaves to the compiler and this code relies on. Each of these fails to compile if it does not hold.");
        Assert("int_has_32_bits", "sizeof(int) == 4u");
        Assert("casts_wrap", "((int8_t)0x80u == INT8_MIN) && ((int32_t)0xFFFFFFFFu == -1)");
        if (unit.UsesFloats)
        {
            Assert("floats_are_ieee", "(FLT_MANT_DIG == 24) && (DBL_MANT_DIG == 53)");
        }

        foreach (
            var (room, name) in unit.Types.Rooms.Distinct().Where(room => room.CanRunOut).Select(room => (room, unit.Names.Room(room)))
        )
        {
            Assert($"{room.Name}_room_is_a_power_of_two", $"({name} >= 2u) && (({name} & ({name} - 1u)) == 0u)", room);
        }

        return output.ToString();

        void Assert(string name, string condition, object? key = null) =>
            output.Line($"typedef char {unit.Names.Global(name, (name, key))}[({condition}) ? 1 : -1];");
    }
}
