using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

// Functions and casts.
internal sealed partial record Binder
{
    private static readonly Dictionary<string, Op> NumericFunctions = Enum.GetValues<Op>()
        .Where(op => op >= Op.Abs)
        .ToDictionary(op => op.Spelling());

    private static readonly Dictionary<string, string> OtherFunctions = new()
    {
        ["clamp"] = "x, low, high",
        ["seconds"] = "d",
        ["length"] = "array",
        ["contains"] = "field, \"text\"",
        ["fresh"] = "input",
        ["seen"] = "input",
        ["age"] = "input",
        ["last"] = "output",
        ["initially"] = "first, later",
        ["drop"] = "n, s",
        ["restart"] = "e, when",
        ["activate"] = "e, when, before",
    };

    private static IEnumerable<string> Functions =>
        [.. NumericFunctions.Keys, .. OtherFunctions.Keys, .. TemporalOps.Keys, .. Joins.Keys, "with"];

    /// <summary>A cast as a binding makes it: between scalars, element by element, or field by field by name.</summary>
    public Expr CastParts(Expr value, DataType type)
    {
        switch (value.Type, type)
        {
            case var _ when value is Unknown || value.Type == type:
                return value;
            case (ScalarType, ScalarType):
                return Conversions.Force(value, type);
            case (ArrayType from, ArrayType to) when from.Length == to.Length:
                return Conversions.OverElements(value, null, element => CastParts(element, to.Element));
            case (StructType from, StructType to) when to.Fields.All(field => from.Find(field.Name) is not null):
                var parts = to
                    .Fields.Select(field => CastParts(new FieldOf(value, from.Find(field.Name)!, value.Span), field.Type))
                    .ToList();
                return Unknown.Among(parts) ?? (Expr)new Compound(type, parts, value.Span);
            default:
                var help =
                    value.Type is TextType
                        ? "Test text, as in contains(text, \"EKF\")."
                        : "An array needs the same length, and a struct the same field names.";
                return type == Unknown.NoType ? new Unknown(value.Span) : Error(value.Span, $"{value.Type} cannot be cast to {type}", help);
        }
    }

    private NodeDeclaration? FindNode(string name) => Module.Nodes.GetValueOrDefault(name) ?? Session.Library.Nodes.GetValueOrDefault(name);

    private Expr BindCall(CallSyntax call, SourceSpan span)
    {
        var name = call.Callee.Name;
        var node = Module.Nodes.GetValueOrDefault(name);
        if (node is null && TemporalOps.TryGetValue(name, out var temporal))
        {
            return BindTemporalCall(temporal, call, span);
        }

        if (call.Interval is { } interval)
        {
            var near = Spelling.Suggest(name, TemporalOps.Keys);
            return Error(near is null ? interval.Span : call.Callee.Span, $"'{name}' takes no interval", near ?? "Remove the interval.");
        }

        return node is not null ? node.Call(call, this, span)
            : name == "with" ? BindWith(call, span)
            : NumericFunctions.TryGetValue(name, out var op) ? BindNumericCall(op, call, span)
            : OtherFunctions.TryGetValue(name, out var usage)
                ? Takes(call, usage) ? BindOtherCall(call, span)
                    : new Unknown(span)
            : Module.Types.Find(name, call.Callee.Span) is { } type ? BindCast(type.Type, call, span)
            : FindNode(name) is { } library ? library.Call(call, this, span)
            : Joins.ContainsKey(name) ? Error(span, $"'{name}' needs a range", $"Write {name}(a[i] for i in 0..N).")
            : NoFunction(call);
    }

    private Unknown NoFunction(CallSyntax call)
    {
        call.Arguments.Where(argument => argument.Value is not TextSyntax).ToList().ForEach(argument => Bind(argument.Value));
        var known = Functions.Concat(Module.Nodes.Keys).Concat(Session.Library.Nodes.Keys).Concat(Module.Types.Names);
        return Error(
            call.Callee.Span,
            $"no function or node is named '{call.Callee.Name}'",
            Spelling.Suggest(call.Callee.Name, known) ?? "Declare it under nodes."
        );
    }

    private bool Takes(CallSyntax call, string parameters)
    {
        var count = parameters.Split(',').Length;
        var fits = call.Arguments.Count == count && call.Arguments.All(argument => argument.Name is null);
        if (!fits)
        {
            Error(
                call.Span,
                $"'{call.Callee.Name}' takes {count} unnamed argument{(count == 1 ? "" : "s")}",
                $"Write {call.Callee.Name}({parameters})."
            );
        }

        return fits;
    }

    private Expr BindNumericCall(Op op, CallSyntax call, SourceSpan span)
    {
        var takesMany = op is Op.Min or Op.Max && call.Arguments.Count is > 2 and <= Limits.ExpressionHeight;
        if (
            !takesMany
            && !Takes(
                call,
                op switch
                {
                    Op.Min or Op.Max or Op.Pow => "a, b",
                    Op.Atan2 => "y, x",
                    _ => "x",
                }
            )
        )
        {
            return new Unknown(span);
        }

        Expr[] operands = [.. call.Arguments.Select(argument => Bind(argument.Value))];
        return takesMany ? operands.Aggregate((a, b) => Numeric(op, span, a, b)) : Numeric(op, span, operands);
    }

    private Expr BindCast(DataType type, CallSyntax call, SourceSpan span)
    {
        if (type is StructType record && call.Arguments is not [{ Name: null }] && type != Unknown.NoType)
        {
            return StructOf(record, call.Arguments, null, span);
        }

        return (type == Unknown.NoType || !Takes(call, "x") ? new Unknown(span) : Bind(call.Arguments[0].Value)) switch
        {
            Unknown unknown => Convert(unknown, type),
            Constant constant when type is ScalarType scalar => new Constant(Arithmetic.Cast(constant.Value, scalar), span),
            { Type: ScalarType } value when type is ScalarType scalar => new Cast(value, scalar, span),
            var value => CastParts(value, type),
        };
    }

    private Expr BindOtherCall(CallSyntax call, SourceSpan span)
    {
        var name = call.Callee.Name;
        if (name == "contains")
        {
            return call.Arguments[1].Value is TextSyntax text
                ? TextTestOf(call.Arguments[0].Value, text, isWhole: false, span)
                : Error(call.Arguments[1].Value.Span, "'contains' looks for quoted text", "Write contains(text, \"EKF\").");
        }

        List<Expr> arguments = [.. call.Arguments.Select(argument => Bind(argument.Value))];
        var first = arguments[0];
        switch (name)
        {
            case "clamp":
                return Numeric(Op.Min, span, Numeric(Op.Max, span, first, arguments[1]), arguments[2]);
            case "seconds":
                var duration = Convert(first, ScalarType.Duration);
                var million = new Constant(Scalar.OfReal(ScalarType.Double, 1e6), span);
                return duration is Unknown ? duration : Numeric(Op.Divide, span, Conversions.Force(duration, ScalarType.Double), million);
            case "initially" or "drop" or "restart" or "activate":
                return BindMemoryCall(name, arguments, span);
            case var _ when first is Unknown:
                return first;
            case "length":
                return first.Type is ArrayType array
                    ? Conversions.Literal(array.Length, span)!
                    : Error(first.Span, $"this is {first.Type}, not an array", "Give it an array.");
            case "last":
                return first is OutputRef { IsLast: false } output
                    ? new OutputRef(output.Output, isLast: true, span)
                    : Error(first.Span, "'last' takes the name of a machine's output", "For any other stream, write 'first fby x'.");
            default:
                Session.FirstAge ??= name == "age" ? span : null;
                return FactOf(Enum.Parse<InputFactKind>(name, ignoreCase: true), first, span)
                    ?? Error(first.Span, $"'{name}' takes the name of an input", "Name the input that this value comes from.");
        }
    }

    // A part of an input is as fresh as the whole, but each vehicle's slot has its own facts.
    private static Expr? FactOf(InputFactKind kind, Expr part, SourceSpan span) =>
        part switch
        {
            InputRef whole => new InputFact(kind, whole.Input, span),
            ElementOf { Target: InputRef { Input.PerVehicle: true } fleet } slot => new ElementOf(
                new InputFact(kind, fleet.Input, span),
                slot.Index,
                span
            ),
            FieldOf or ElementOf => FactOf(kind, part.Operands[0], span),
            _ => null,
        };
}
