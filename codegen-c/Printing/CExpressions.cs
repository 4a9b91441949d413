using System.Text;
using FlightMonitor.CodegenC.Naming;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Steps;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.CodegenC.Printing;

/// <summary>Prints the values of one function. Every operand that has an operator of its own is bracketed.</summary>
internal sealed class CExpressions(CUnit unit, Func<Local, string> nameOf)
{
    private CNames Names => unit.Names;

    private CHelpers Helpers => unit.Helpers;

    /// <summary>The pointers in scope, each to a place that is printed through it.</summary>
    public List<(Place Place, string Name)> Pointers { get; } = [];

    /// <summary>The value where it stands alone: assigned, returned, or as a condition.</summary>
    public string Whole(Value value) => Print(value).Text;

    /// <summary>The value as the operand of an operator.</summary>
    public string Operand(Value value) => Print(value) is var (text, hasOperator) && hasOperator ? $"({text})" : text;

    /// <summary>A constant array or struct as an initialiser.</summary>
    public string Initialiser(Expr constant) =>
        constant is Constant leaf
            ? Number(leaf.Value)
            : $"{{{string.Join(", ", constant.Operands.Where(part => part.Type.LeafCount > 0).Select(Initialiser).DefaultIfEmpty("0"))}}}";

    public string AddressOf(Place place) => PointerTo(place) ?? $"&{Whole(place)}";

    // What a compiler can tell of a value from the types alone.
    private static IntegerRange Evident(Value value) =>
        value switch
        {
            Literal literal => new(literal.Number.Integer, literal.Number.Integer),
            Conversion { Operand.Scalar.IsFloating: false } cast
                when Evident(cast.Operand) is var inner && inner.IsWithin(IntegerRange.Of(cast.Scalar)) => inner,
            _ => IntegerRange.Of(value.Scalar),
        };

    private static Value Uncast(Value value) => value is Conversion cast ? Uncast(cast.Operand) : value;

    private static bool HasNarrowSigned(Value value) =>
        value.Type is ScalarType { IsSigned: true, Bits: < 32 } || value is not Place && value.Parts.Any(HasNarrowSigned);

    // Such a cast leaves a gap in the middle of its type's range.
    private static bool WidensSigned(Value value) =>
        value is Conversion { Scalar: var to, Operand: var operand }
        && (to is { IsSigned: false, IsIntegral: true } && operand.Scalar.IsSigned || WidensSigned(operand));

    // A spec may compare what is always equal or never out of range, which is no fault of the generated code.
    private static bool DrawsWarning(Op op, Value left, Value right)
    {
        if (left.Scalar.IsFloating)
        {
            return false;
        }

        var (a, b) = (Evident(left), Evident(right));
        var isForegone = op switch
        {
            Op.Equal or Op.NotEqual => a.Greatest < b.Least || b.Greatest < a.Least,
            Op.Less or Op.GreaterOrEqual => a.Greatest < b.Least || a.Least >= b.Greatest,
            _ => b.Greatest < a.Least || b.Least >= a.Greatest,
        };
        var testsFlag =
            Uncast(left) is Compute { Op: Op.BitAnd, Left: Place or PacketRead, Right: Literal { Number.Bits: not 0 } }
            && right is Literal { Number.Bits: 0 }
            && op is Op.Equal or Op.NotEqual;
        return isForegone
            || WidensSigned(left)
            || WidensSigned(right)
            || Uncast(left) == Uncast(right)
            || !testsFlag && (MayFold(left) || MayFold(right));

        static bool MayFold(Value side) =>
            Uncast(side) is Compute { Site: null, Op: >= Op.Negate and <= Op.ShiftRight } sum
                && (
                    sum.Op is not (Op.Add or Op.Subtract)
                    || sum is { Op: Op.Subtract, Left: Literal }
                    || sum.Parts.Any(part => Uncast(part) is Compute)
                    || Uncast(sum.Left) == Uncast(sum.Right!)
                )
            || Uncast(side) is Choice { Scalar.Kind: not ScalarKind.Bool };
    }

    private (string Text, bool HasOperator) Print(Value value)
    {
        unit.UsesFloats |= value.Type is ScalarType { IsFloating: true };
        return value switch
        {
            Literal { Name: { } name } literal when literal.Type is not EnumType => (
                $"{Number(literal.Number)} /* {CWriter.Commentary(name)} */",
                false
            ),
            Literal literal => (Number(literal.Number), false),
            RoomSize size => (Names.Room(size.Room), false),
            Place place when PointerTo(place) is { } pointer => ($"*{pointer}", true),
            Member member when PointerTo(member.Owner) is { } pointer => (
                $"{pointer}->{Names.Member(member.Owner.Type, member.Name)}",
                false
            ),
            Member member => ($"{Operand(member.Owner)}.{Names.Member(member.Owner.Type, member.Name)}", false),
            Element element => ($"{Operand(element.Owner)}[{Whole(element.Index)}]", false),
            Local local => (nameOf(local), false),
            Table table => (TableName(table), false),
            Choice choice => Narrowed(choice, $"{Operand(choice.Condition)} ? {Operand(choice.Then)} : {Operand(choice.Else)}"),
            Faulting { Site.Index: < 0 } fault => Print(fault.Instead),
            Faulting fault => ($"({Helpers.Fault()}(state, {fault.Site.Index}u), {Cast(fault.Scalar, fault.Instead)})", false),
            Conversion conversion => Convert(conversion.Operand, conversion.Scalar),
            PacketRead read => ($"{Helpers.Read(read.Scalar, read.Order)}(&packet[{Whole(read.Offset)}])", false),
            PacketText test => (TextTest(test), false),
            _ => Print((Compute)value),
        };
    }

    private string? PointerTo(Place place) =>
        place is Root root ? CUnit.RootName(root.Kind)
        : place.Type is RecordType ? Pointers.FindLast(pointer => pointer.Place == place).Name
        : null;

    private string Number(Scalar value)
    {
        unit.UsesMathLibrary |= value.Type.IsFloating && !double.IsFinite(value.Real);
        if (value.Type is EnumType named && named.NameOf(value.Bits) is { } entry)
        {
            unit.Types.Use(named);
            return Names.Entry(named, entry);
        }

        return value.Type.Kind == ScalarKind.Bool ? value.ToString()
            : value.Type.IsFloating ? CLiterals.Real(value)
            : CLiterals.Integer(value);
    }

    private string TableName(Table table) =>
        unit.Tables.TryGetValue(table, out var name)
            ? name
            : unit.Tables[table] = Names.Global(string.Concat(table.Name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_')), table);

    private string TextTest(PacketText test)
    {
        var bytes = Encoding.UTF8.GetBytes(test.Text);
        var escaped = string.Concat(
            bytes.Select(b =>
                char.IsAsciiLetterOrDigit((char)b) || b == '_' ? $"{(char)b}" : $"\\{System.Convert.ToString(b, 8).PadLeft(3, '0')}"
            )
        );
        return $"{Helpers.TextMatches()}(&packet[{Whole(test.Offset)}], {test.Length}u, (const uint8_t *)\"{escaped}\", {bytes.Length}u, {(test.IsWhole ? "true" : "false")})";
    }

    private string Cast(ScalarType type, Value operand) => $"({unit.Types.NameOf(type)}){Operand(operand)}";

    // C computes on narrow integers as int, so the result is cast back.
    private (string, bool) Narrowed(Value value, string text) =>
        value.Scalar is { IsIntegral: true, Bits: < 32 } && value is not Choice { Then: Literal, Else: Literal }
            ? ($"({unit.Types.NameOf(value.Type)})({text})", false)
            : (text, true);

    private (string, bool) Convert(Value operand, ScalarType type) =>
        type switch
        {
            { Kind: ScalarKind.Bool } => Print(Code.Test(operand, Op.NotEqual, 0)),
            { IsIntegral: true } when operand.Scalar.IsFloating => (
                $"{Helpers.Saturate(type)}({Whole(Code.As(operand, ScalarType.Double))})",
                false
            ),
            { Kind: ScalarKind.UInt32 } when HasNarrowSigned(operand) => (
                $"{Helpers.Wrap()}({Whole(Code.As(operand, ScalarType.Int64))})",
                false
            ),
            _ => (Cast(type, operand), false),
        };

    private (string, bool) Print(Compute compute)
    {
        var (op, type, left, right) = (compute.Op, compute.Left.Scalar, compute.Left, compute.Right);
        var isUnsigned = type is { IsIntegral: true, IsSigned: false };
        switch (op)
        {
            case var _ when compute.Site is { Index: var site }:
                return (Call(Helpers.Checked(op, type, counts: site >= 0), site >= 0 ? $"state, {site}u, " : ""), false);
            case Op.Not:
                return ($"!{Operand(left)}", true);
            case Op.And or Op.Or:
                return ($"{Link(left)} {(op == Op.And ? "&&" : "||")} {Link(right!)}", true);
            case Op.Negate:
                return (isUnsigned ? $"0u - {Operand(left)}" : $"-{Operand(left)}", true);
            case Op.Complement when type.Bits >= 32 && left is Place:
                return ($"~{Operand(left)}", true);

            case Op.Abs
            or Op.Remainder when type.IsFloating:
            case >= Op.Floor:
                unit.UsesMathLibrary = true;
                return (
                    Call(
                        (
                            op == Op.Abs ? "fabs"
                            : op == Op.Remainder ? "fmod"
                            : op.Spelling()
                        ) + (type.Kind == ScalarKind.Float ? "f" : "")
                    ),
                    false
                );
            case Op.ShiftLeft
            or Op.ShiftRight
                when !isUnsigned || right is not Literal count || count.Number.Integer < 0 || count.Number.Integer >= type.Bits:
                return ($"{Helpers.Total(op, type)}({Whole(left)}, {Whole(Code.As(right!, ScalarType.UInt64))})", false);
            case Op.Complement or >= Op.Abs:
            case <= Op.GreaterOrEqual when DrawsWarning(op, left, right!):
                return (Call(Helpers.Total(op, type)), false);
            default:
                return Narrowed(compute, $"{Operand(left)} {op.Spelling()} {Operand(right!)}");
        }

        string Call(string function, string first = "") => $"{function}({first}{string.Join(", ", compute.Parts.Select(Whole))})";

        string Link(Value side) => side is Compute { Op: var inner } && (inner == op || inner == Op.Not) ? Whole(side) : Operand(side);
    }
}
