using System.Text.RegularExpressions;

namespace FlightMonitor.CodegenC.Naming;

/// <summary>The names that C, C++ and their libraries have taken.</summary>
internal static partial class ReservedNames
{
    // Keywords, and macros without arguments: these break even a struct's member.
    private static readonly HashSet<string> Words = Split(
        "auto break case char const continue default do double else enum extern float for goto if inline int long register restrict return "
            + "short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof typeof_unqual alignas alignof "
            + "constexpr nullptr static_assert thread_local bool true false class delete explicit export friend mutable namespace new operator "
            + "private protected public template this throw try catch typeid typename using virtual and and_eq bitand bitor compl not not_eq or "
            + "or_eq xor xor_eq concept requires decltype noexcept consteval constinit wchar_t dynamic_cast const_cast static_cast reinterpret_cast "
            + "co_await co_return co_yield char8_t char16_t char32_t NULL NAN INFINITY MAXFLOAT EOF BUFSIZ DECIMAL_DIG BYTE_ORDER BIG_ENDIAN "
            + "LITTLE_ENDIAN PDP_ENDIAN EDOM ERANGE EILSEQ errno stdin stdout stderr math_errhandling unix linux i386 powerpc PPC sparc mips sun"
    );

    // What math.h and string.h declare, with their float and long double forms, and what compilers know without a header.
    private static readonly HashSet<string> MathFunctions = Split(
        "acos asin atan atan2 cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 exp10 expm1 frexp ilogb ldexp log log10 log1p log2 logb "
            + "modf scalb scalbn scalbln cbrt fabs hypot pow sqrt erf erfc lgamma tgamma gamma ceil floor nearbyint rint lrint llrint round lround "
            + "llround trunc fmod remainder remquo copysign nan nextafter nexttoward fdim fmax fmin fma j0 j1 jn y0 y1 yn drem finite significand "
            + "isnan isinf cabs carg cimag conj creal"
    );

    private static readonly HashSet<string> OtherFunctions = Split(
        "main isfinite isnormal signbit fpclassify signgam index rindex bcopy bzero bcmp ffs memcpy memmove memset memcmp memchr strcpy strncpy "
            + "strcat strncat strcmp strncmp strchr strrchr strstr strlen strtok strspn strcspn strpbrk strerror strdup strsep abs labs llabs abort "
            + "exit free malloc calloc realloc alloca printf fprintf sprintf snprintf scanf puts putchar fork offsetof"
    );

    public static bool BreaksMember(string name) => Words.Contains(name) || MacroOrType().IsMatch(name);

    public static bool BreaksGlobal(string name) =>
        BreaksMember(name)
        || name[0] == '_'
        || OtherFunctions.Contains(name)
        || MathFunctions.Contains(name)
        || name[^1] is 'f' or 'l' && MathFunctions.Contains(name[..^1]);

    private static HashSet<string> Split(string words) => [.. words.Split(' ')];

    [GeneratedRegex(
        @"^(_[A-Z_].*|U?INT\w*_(MIN|MAX|C|WIDTH)|(SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH)|(FLT|DBL|LDBL|FP|MATH)_[A-Z0-9_]+"
            + @"|HUGE(_VAL[FL]?)?|M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_[24]|[12]_PI|2_SQRTPI|SQRT2|SQRT1_2)|(u?int\w*|size|ptrdiff|float|double|locale)_t)$"
    )]
    private static partial Regex MacroOrType();
}
