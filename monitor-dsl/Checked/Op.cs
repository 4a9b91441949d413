namespace FlightMonitor.Dsl.Checked;

/// <summary>An operation without memory. Its operands have one type, but for a shift's count.</summary>
internal enum Op
{
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Complement,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Abs,
    Sign,
    Min,
    Max,
    IsNaN,
    IsFinite,

    // From here on, each is the function of that name in C's math.h, on doubles.
    Floor,
    Ceil,
    Round,
    Sqrt,
    Exp,
    Log,
    Log10,
    Pow,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

internal static class Ops
{
    public static bool IsLogical(this Op op) => op <= Op.Iff;

    public static bool IsComparison(this Op op) => op is >= Op.Equal and <= Op.GreaterOrEqual;

    public static bool IsLibraryFunction(this Op op) => op >= Op.Floor;

    public static bool GivesBool(this Op op) => op <= Op.GreaterOrEqual || op is Op.IsNaN or Op.IsFinite;

    /// <summary>The operator or function as a spec writes it.</summary>
    public static string Spelling(this Op op) =>
        op switch
        {
            Op.Equal => "==",
            Op.NotEqual => "!=",
            Op.Less => "<",
            Op.LessOrEqual => "<=",
            Op.Greater => ">",
            Op.GreaterOrEqual => ">=",
            Op.Negate or Op.Subtract => "-",
            Op.Add => "+",
            Op.Multiply => "*",
            Op.Divide => "/",
            Op.Remainder => "%",
            Op.Complement => "~",
            Op.BitAnd => "&",
            Op.BitOr => "|",
            Op.BitXor => "^",
            Op.ShiftLeft => "<<",
            Op.ShiftRight => ">>",
            _ => op.ToString().ToLowerInvariant(),
        };
}
