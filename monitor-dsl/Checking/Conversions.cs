using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

/// <summary>How values change type without a cast: a literal takes the type of what it meets, and other values widen.</summary>
internal static class Conversions
{
    /// <summary>An integer literal, in the first of <c>int32</c>, <c>int64</c> and <c>uint64</c> that holds it.</summary>
    public static Constant? Literal(Int128 value, SourceSpan span, string? name = null) =>
        new[] { ScalarType.Int32, ScalarType.Int64, ScalarType.UInt64 }.FirstOrDefault(type => IntegerRange.Of(type).Contains(value))
            is { } type
            ? new(Scalar.OfInteger(type, value), span) { IsUntyped = true, Name = name }
            : null;

    /// <summary>Whether every value that it can have comes from a literal.</summary>
    public static bool IsFlexible(Expr expr) =>
        expr switch
        {
            Constant constant => constant.IsUntyped,
            LoopRef or Operation => IsLoopArithmetic(expr),
            _ => ValueOperands(expr) is { Length: > 0 } values && values.All(i => IsFlexible(expr.Operands[i])),
        };

    /// <summary>A flexible expression at another type, or null if it is not flexible or does not fit.</summary>
    public static Expr? Retype(Expr expr, DataType type, bool staysUntyped = false)
    {
        switch (expr, type)
        {
            case (Constant { IsUntyped: true } literal, ScalarType { IsNumber: true } number):
                return Fits(literal.Value, number)
                    ? new Constant(Arithmetic.Cast(literal.Value, number), expr.Span) { IsUntyped = staysUntyped, Name = literal.Name }
                    : null;
            case (LoopRef or Operation, ScalarType { IsNumber: true } number) when IsLoopArithmetic(expr):
                var exact = number.IsFloating ? new IntegerRange(-(1 << 24), 1 << 24) : IntegerRange.Of(number);
                return IntegerRange.Of(expr).IsWithin(exact) ? Force(expr, number) : null;
        }

        var inner = expr switch
        {
            Compound or Comprehension => type is ArrayType array && array.Length == (expr.Type as ArrayType)?.Length ? array.Element : null,
            ElementOf element => new ArrayType(type, ((ArrayType)element.Target.Type).Length),
            _ => type,
        };
        var operands = expr.Operands.ToArray();
        var values = inner is null ? [] : ValueOperands(expr);
        foreach (var i in values)
        {
            if (Retype(operands[i], inner!, staysUntyped) is not { } changed)
            {
                return null;
            }

            operands[i] = changed;
        }

        return values.Length == 0
            ? null
            : expr switch
            {
                Compound compound => new Compound(type, operands, expr.Span) { Name = compound.Name },
                Comprehension all => new Comprehension(null, all.Loops, operands[0], type, expr.Span),
                _ => expr.With(operands),
            };
    }

    /// <summary>The expression at a declared type, or null if that takes a cast.</summary>
    public static Expr? To(Expr expr, DataType type) =>
        Retype(expr, type)
        ?? (Wider(expr.Type, type) == type ? Force(expr, type) : null)
        ?? (expr is Compound { Type: ArrayType from } && type is ArrayType to && from.Length == to.Length ? Parts(expr, to) : null);

    /// <summary>Operands brought to one type, or null if there is none that holds them all.</summary>
    public static List<Expr>? Together(IReadOnlyList<Expr> operands)
    {
        List<Expr> typed = [],
            literals = [];
        foreach (var operand in operands)
        {
            (IsFlexible(operand) ? literals : typed).Add(operand);
        }

        var allFlexible = typed.Count == 0;
        DataType? type = null;
        for (var i = 0; i < operands.Count; i++)
        {
            var flexible = i >= typed.Count;
            var operand = flexible ? literals[i - typed.Count] : typed[i];
            type =
                type is null || type == operand.Type ? operand.Type
                : flexible && Retype(operand, type) is not null ? type
                : flexible && operand.Type == ScalarType.Double && type is ScalarType { IsInteger: true } ? ScalarType.Double
                : allFlexible && operands.All(other => Retype(other, operand.Type) is not null) ? operand.Type
                : Wider(type, operand.Type);
            if (type is null)
            {
                return null;
            }
        }

        return
        [
            .. operands.Select(operand => operand.Type == type ? operand : Retype(operand, type!, allFlexible) ?? Force(operand, type!)),
        ];
    }

    /// <summary>The smallest type that holds every value of both exactly.</summary>
    public static DataType? Wider(DataType a, DataType b) =>
        (a, b) switch
        {
            _ when a == b => a,
            (ScalarType { IsNumber: true } x, ScalarType { IsNumber: true } y) => ScalarType.Numbers.FirstOrDefault(t =>
                Holds(t, x) && Holds(t, y)
            ),
            (ArrayType x, ArrayType y) when x.Length == y.Length && Wider(x.Element, y.Element) is { } element => new ArrayType(
                element,
                x.Length
            ),
            _ => null,
        };

    /// <summary>A cast between scalars, or between arrays of them element by element.</summary>
    public static Expr Force(Expr expr, DataType type) =>
        (expr, type) switch
        {
            _ when expr.Type == type => expr,
            (Constant constant, ScalarType scalar) => new Constant(Arithmetic.Cast(constant.Value, scalar), expr.Span)
            {
                Name = constant.Name,
            },
            (_, ScalarType scalar) => new Cast(expr, scalar, expr.Span),
            (Compound, ArrayType array) => new Compound(type, [.. expr.Operands.Select(part => Force(part, array.Element))], expr.Span),
            _ => OverElements(expr, null, element => Force(element, ((ArrayType)type).Element)),
        };

    /// <summary>A loop over an array's elements, whose results are joined or make another array.</summary>
    public static Expr OverElements(Expr array, Op? join, Func<Expr, Expr> each)
    {
        var (span, length) = (array.Span, ((ArrayType)array.Type).Length);
        var loop = new LoopVariable("i", Literal(0, span)!, Literal(length, span)!, 0, length - 1) { IsImplied = true };
        var body = each(new ElementOf(array, new LoopRef(loop, span), span));
        return body is Unknown
            ? body
            : new Comprehension(join, [loop], body, join is null ? new ArrayType(body.Type, length) : body.Type, body.Span);
    }

    private static Compound? Parts(Expr array, ArrayType type)
    {
        var parts = array.Operands.Select(part => To(part, type.Element)).OfType<Expr>().ToList();
        return parts.Count == type.Length ? new(type, parts, array.Span) : null;
    }

    private static bool Holds(ScalarType wide, ScalarType narrow) =>
        wide.IsFloating
            ? narrow.IsFloating
                ? wide.Bits >= narrow.Bits
                : wide.Bits > narrow.Bits
            : !narrow.IsFloating && IntegerRange.Of(narrow).IsWithin(IntegerRange.Of(wide));

    private static bool Fits(Scalar literal, ScalarType type) =>
        (literal.Type.IsFloating, type.IsFloating) switch
        {
            (true, false) => false,
            (true, true) => double.IsFinite(Arithmetic.Cast(literal, type).Real) == double.IsFinite(literal.Real),
            (false, true) => (Int128)Arithmetic.Cast(literal, type).Real == literal.Integer,
            _ => IntegerRange.Of(type).Contains(literal.Integer),
        };

    // A loop's variable stands for a literal at each turn.
    private static bool IsLoopArithmetic(Expr expr) =>
        expr.Type == ScalarType.Int32
        && expr switch
        {
            Operation => expr.Operands.All(operand => operand is Constant { IsUntyped: true } || IsLoopArithmetic(operand)),
            _ => expr is LoopRef,
        };

    // The operands whose value the expression passes on unchanged.
    private static int[] ValueOperands(Expr expr) =>
        expr switch
        {
            Conditional => [1, 2],
            Delay or Initially => [0, 1],
            ElementOf or Comprehension { Join: null } => [0],
            Compound { Type: ArrayType array } => [.. Enumerable.Range(0, array.Length)],
            _ => [],
        };
}
