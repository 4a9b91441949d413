using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Dsl.Yaml;

namespace FlightMonitor.Dsl.Checking;

/// <summary>Resolves the names of an expression and gives it its type. The other parts of this class each take one family of expressions.</summary>
internal sealed partial record Binder(Module Module, Scope Scope, DiagnosticBag Diagnostics)
{
    /// <summary>Inside a library node, the user's call, which stands for every place there.</summary>
    public SourceSpan? CallSite { get; init; }

    /// <summary>The calls being checked, outermost first.</summary>
    public IReadOnlyList<NodeDeclaration> Calls { get; init; } = [];

    /// <summary>Whether a node is being checked with no call, so that a parameter may yet turn out to be a constant.</summary>
    public bool LacksArguments { get; init; }

    /// <summary>The loops around the expression, outermost first.</summary>
    public IReadOnlyList<LoopVariable> Loops { get; init; } = [];

    /// <summary>Whether a condition around the expression may keep it from being computed.</summary>
    public bool IsGuarded { get; init; }

    private Session Session => Module.Session;

    /// <summary>The conjunction of two conditions, either of which may be absent.</summary>
    public static Expr? Both(Expr? a, Expr? b) =>
        a is null || b is null ? a ?? b : Unknown.Among(a, b) ?? (Expr)new Operation(Op.And, ScalarType.Bool, b.Span, a, b);

    public Unknown Error(SourceSpan span, string message, string help)
    {
        Diagnostics.Error(CallSite ?? span, CallSite is null ? message : $"in this call of a library node, {message}", help);
        return new(span);
    }

    public Expr Bind(YamlValue value) => Bind(Module.Parse(value));

    public Expr Bind(ExpressionSyntax syntax)
    {
        var span = CallSite ?? syntax.Span;
        Session.CountTerm(span);
        var bound = syntax switch
        {
            LiteralSyntax { Value.Type.IsInteger: true } literal => Conversions.Literal(literal.Value.Integer, span)!,
            LiteralSyntax literal => new Constant(literal.Value, span) { IsUntyped = literal.Value.Type.IsFloating },
            TextSyntax => Error(
                span,
                "text can only be tested against a text field, in a binding",
                "Remove the quotes if this is an expression."
            ),
            NameSyntax name => BindName(name.Name, span),
            PrefixSyntax prefix => BindPrefix(prefix, span),
            InfixSyntax infix => BindInfix(infix, span),
            ComparisonSyntax comparison => BindComparison(comparison, span),
            IfSyntax choice => BindIf(choice, span),
            MemberSyntax member => BindMember(member, span),
            IndexSyntax index => BindIndex(index, span),
            ListSyntax list => ArrayOf([.. list.Items.Select(Bind)], span),
            CallSyntax call => BindCall(call, span),
            ComprehensionSyntax all => BindComprehension(all, span),
            _ => new Unknown(span),
        };
        return bound.IsFuture && !CanWait(bound)
            ? RequirePresent(bound.Operands.FirstOrDefault(operand => operand.IsFuture) ?? bound)
            : bound;
    }

    /// <summary>A Boolean that does not depend on the future.</summary>
    public Expr BindCondition(YamlValue value, string what) => RequirePresent(RequireBool(Bind(value), what));

    /// <summary>A constant, of the given type if there is one.</summary>
    public Expr BindConstant(YamlValue value, DataType? type, string what) =>
        Fold(type is null ? Bind(value) : Convert(Bind(value), type), what);

    /// <summary>A constant integer within bounds, or null after an error.</summary>
    public long? BindCount(ExpressionSyntax syntax, string what, long least, long most) => Count(Bind(syntax), what, least, most);

    /// <summary>The value of an expression that must be constant.</summary>
    public Expr Fold(Expr expr, string what)
    {
        if ((expr is Unknown ? expr : new Evaluator().Evaluate(expr)) is { } value)
        {
            return value;
        }

        Session.ConstantsMissed++;
        var parts = expr.Flatten();
        return LacksArguments ? new Unknown(expr.Span)
            : parts.OfType<TunableRef>().FirstOrDefault() is { } tunable
                ? Error(
                    tunable.Span,
                    $"{what} cannot depend on '{tunable.Tunable.Name}', which is tunable",
                    "Use a constant that is not tunable, or a stream."
                )
            : parts.TrueForAll(part => part.Operands.Count > 0 || part is Constant)
                ? Error(expr.Span, $"{what} has no constant value", "Remove the delay, overflow, division by zero or bad index in it.")
            : Error(
                expr.Span,
                $"{what} must be a constant",
                Calls.Count > 0 ? "Give the node a constant for it." : "Use only literals and constants in it."
            );
    }

    public Expr Convert(Expr expr, DataType type) =>
        type == Unknown.NoType ? new Unknown(expr.Span)
        : expr is Unknown unknown
            ? unknown.IsPending ? Evaluator.Zero(type, expr.Span)
                : expr
        : Conversions.To(expr, type)
            ?? Error(
                expr.Span,
                expr is Constant { IsUntyped: true } literal
                    ? $"{literal.Value} does not fit {type}"
                    : $"this is {expr.Type}, and {type} is needed",
                type == ScalarType.Duration ? "Give a duration its unit, as in 3s."
                    : type == ScalarType.Bool ? "Compare it with something, as in 'x != 0'."
                    : type is ScalarType && expr.Type is ScalarType ? $"Write {type}(...) to cast it, or change the declared type."
                    : "Change the value or the declared type."
            );

    public Expr RequireBool(Expr expr, string what) =>
        expr switch
        {
            Unknown { IsPending: true } => new Constant(Scalar.Of(false), expr.Span),
            _ when expr is Unknown || expr.Type == ScalarType.Bool => expr,
            _ => Error(expr.Span, $"{what} needs a bool, and this is {expr.Type}", "Compare it with something, as in 'x != 0'."),
        };

    public Expr RequirePresent(Expr expr) =>
        !expr.IsFuture
            ? expr
            : Error(
                expr.Span,
                "this depends on the future, so it is not known yet where it is used",
                "A future value may feed only Boolean and temporal operators, on the way to a trigger. Say it with a past operator."
            );

    /// <summary>Reports anything in an expression that has memory or changes from step to step.</summary>
    public bool RequireStateless(Expr expr, string what, Func<Expr, bool>? allowed = null)
    {
        var found = Statelessness.FirstOffender(expr, allowed ?? (_ => false));
        if (found is not null)
        {
            Error(found.Span, $"{what} has no memory and reads no stream, input or time", "Move this part into a stream.");
        }

        return found is null;
    }

    /// <summary>Takes a declaration's <c>unit</c> and <c>text</c>.</summary>
    public T Describe<T>(T declaration, YamlMap form)
        where T : Declaration
    {
        declaration.Unit = Diagnostics.Text(form["unit"], "a unit") ?? declaration.Unit;
        declaration.Text = Diagnostics.Text(form["text"], "'text'");
        return declaration;
    }

    private static bool CanWait(Expr expr) =>
        expr switch
        {
            Operation operation => operation.Op.IsLogical() || operation.Op is Op.Equal or Op.NotEqual,
            Temporal temporal => temporal.Op is < TemporalOp.SumOver or > TemporalOp.CountOver,
            Conditional => expr.Type == ScalarType.Bool,
            _ => expr is StreamRef or NodeCall,
        };

    private long? Count(Expr expr, string what, long least, long most)
    {
        var value = Fold(expr, what);
        if (value is Constant { Value.Type.IsInteger: true } count && new IntegerRange(least, most).Contains(count.Value.Integer))
        {
            return count.Value.Bits;
        }

        if (value is not Unknown)
        {
            Error(
                expr.Span,
                $"{what} cannot be {(value as Constant)?.Value.ToString() ?? value.Type.Name}",
                $"Give an integer from {least} to {most}."
            );
        }

        return null;
    }

    private Expr BindName(string name, SourceSpan span)
    {
        if (Scope.Find(name) is { } symbol)
        {
            return symbol.Use?.Invoke(span)
                ?? Error(span, $"'{name}' is {symbol.Kind}, which has no value", "Name its condition as a stream, and use that.");
        }

        Session.UsesAtEnd |= name == "at_end";
        return name switch
        {
            "step" => new BuiltIn(BuiltInKind.Step, span),
            "time" => new BuiltIn(BuiltInKind.Time, span),
            "at_end" => new BuiltIn(BuiltInKind.AtEnd, span),
            "inf" => new Constant(Scalar.OfReal(ScalarType.Double, double.PositiveInfinity), span) { IsUntyped = true },
            "nan" => new Constant(Scalar.OfReal(ScalarType.Double, double.NaN), span) { IsUntyped = true },
            _ when Session.Library.Scope.Find(name) is { Use: { } use } => use(span),
            _ when Session.Dialect.Value?.FindEnumEntry(name) is { } entry => Conversions.Literal(entry, span, name)!,
            _ when Functions.Contains(name) || FindNode(name) is not null => Error(
                span,
                $"'{name}' is a function",
                $"Call it: {name}(...)."
            ),
            _ => Error(span, $"nothing is named '{name}'", SuggestName(name) ?? "Declare it under inputs, streams or constants."),
        };
    }

    private string? SuggestName(string name) =>
        Spelling.Suggest(name, Scope.Names.Concat(["step", "time", "at_end"]))
        ?? (name.Any(char.IsLower) ? null : Spelling.Suggest(name, Session.Dialect.Value?.EnumEntryNames ?? []));
}
